import { phone, requestsTo } from '../../support/data';
import { startServer } from '../../support/servers';
import { useStack } from '../support/stack';
import { node, pick, runRows, sendStep, to, VERSION_4, VERSION_5 } from '../support/workflows';

const stack = useStack();

/** Stands in for the language model: it asks for the same text `calls` times, one after another. */
function startModel(calls) {
  return startServer(({ body }) => {
    const { messages, tools } = JSON.parse(body);
    const done = messages.filter(({ role }) => role === 'tool').length;
    const args = JSON.stringify({ to: `${phone(0)}, ${phone(1)}`, text: 'Your table is ready' });
    const call = {
      id: `call_${done}`,
      type: 'function',
      function: { name: tools[0].function.name, arguments: args },
    };
    const message = done < calls ? { content: null, tool_calls: [call] } : { content: 'Done' };
    return {
      id: `reply-${done}`,
      choices: [{ index: 0, message: { role: 'assistant', ...message } }],
    };
  });
}

/** Gives the last request to the model. */
async function talk(typeVersion, calls, toolSettings, parameters) {
  const model = await startModel(calls);
  const openAiApi = await stack.api.saveCredential(
    'Model',
    { apiKey: 'none', url: model.url },
    'openAiApi',
  );
  const nodes = [
    node(
      'Agent',
      '@n8n/n8n-nodes-langchain.agent',
      { promptType: 'define', text: 'Text them' },
      { typeVersion },
    ),
    node(
      'Model',
      '@n8n/n8n-nodes-langchain.lmChatOpenAi',
      { model: 'gpt-4o' },
      { credentials: { openAiApi } },
    ),
    sendStep(
      { to: "={{ $fromAI('to') }}", message: "={{ $fromAI('text') }}", ...parameters },
      { type: 'n8n-nodes-sentlyplus.sentlyPlusTool', ...toolSettings },
    ),
  ];
  const connections = {
    Model: { ai_languageModel: [to('Agent', 'ai_languageModel')] },
    Step: { ai_tool: [to('Agent', 'ai_tool')] },
  };
  const run = await runRows(stack, nodes, undefined, { connections }).finally(model.close);
  expect(run.error).toBeUndefined();
  return JSON.parse(model.requests.at(-1).body);
}

const runAgent = async (...given) =>
  (await talk(...given)).messages
    .filter(({ role }) => role === 'tool')
    .map(({ content }) => content);

describe.each([2.2, 3])('as a tool of AI Agent %s', (version) => {
  test('a second call is a new send', async () => {
    const answers = await runAgent(version, 2);

    expect(answers).toEqual([expect.stringContaining('"sent"'), expect.stringContaining('"sent"')]);
    expect(stack.sandbox.store.texts.map(({ to, message }) => `${to} ${message}`)).toEqual(
      [0, 1, 0, 1].map((index) => `${phone(index)} Your table is ready`),
    );
  });

  const NOTICE = { purpose: 'notice', options: { checkCredits: false } };
  const MANUAL = { descriptionType: 'manual', toolDescription: 'Texts a guest' };

  test.each([
    [VERSION_5, NOTICE, /^Sends a real text message, .* do not try another way\.$/],
    [VERSION_5, { ...NOTICE, toolDescription: 'Texts a guest' }, /^Texts a guest$/],
    [VERSION_4, {}, /^Send SMS in SentlyPlus$/],
    [VERSION_4, MANUAL, /^Texts a guest$/],
  ])('%j with %j describes itself as %s', async (node, parameters, words) => {
    const { tools } = await talk(version, 0, node, parameters);
    expect(tools[0].function.description).toMatch(words);
  });

  test('the model is told why a text did not go, and not how to lift the safeguard', async () => {
    const [, repeat] = await runAgent(version, 2, VERSION_5, NOTICE);
    const [tooMany] = await runAgent(
      version,
      1,
      { ...VERSION_5, onError: 'continueRegularOutput' },
      {
        ...NOTICE,
        safeguards: { maxRecipients: 1 },
      },
    );

    expect([repeat, tooMany]).toEqual([
      expect.stringContaining('Repeat Window'),
      expect.stringContaining('the limit is 1'),
    ]);
    expect(repeat + tooMany).not.toMatch(/anyway|to 0|raise/);
  });

  test('after an alert that went to some, the model reads who got it', async () => {
    const alert = { ...NOTICE, purpose: 'alert', to: `${phone(0)}, Sue` };
    const [answer] = await runAgent(version, 1, VERSION_5, alert);

    expect(answer).toContain(phone(0));
    expect(answer).toMatch(/Do not text again those|"status":"sent"/);
  });

  test('the model hears of a reminder that is not due, though a tool has no second output', async () => {
    const parameters = {
      ...{ resource: 'sms', operation: 'sendReminders', sender: pick('FernCafe') },
      ...{ to: "={{ $fromAI('to') }}", message: "={{ $fromAI('text') }}" },
      ...{ eventTime: '2099-01-15', leadTime: '1 day' },
    };
    expect(await runAgent(version, 1, { parameters })).toEqual([
      expect.stringContaining('"not_due"'),
    ]);
  });

  test('Retry On Fail repeats no unknown send, and the call after it is new', async () => {
    stack.sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms', afterWork: true });
    const answers = await runAgent(version, 2, {
      retryOnFail: true,
      maxTries: 3,
      waitBetweenTries: 10,
    });

    expect(answers).toEqual([
      expect.stringContaining('It is unknown whether'),
      expect.stringContaining('"sent"'),
    ]);
    expect(requestsTo(stack.sandbox, 'POST sms')).toHaveLength(2);
  });
});
