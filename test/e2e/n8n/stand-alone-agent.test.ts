import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { DateTime } from 'luxon';
import { RESOURCES } from '../../../nodes/SentlyPlus/actions';
import { contactsIn, LIST_ID, phone, requestsTo, textedNumbers } from '../../support/data';
import { startServer } from '../../support/servers';
import { useStack } from '../support/stack';
import { pick, sendStep, step, VERSION_4 } from '../support/workflows';

const stack = useStack({
  env: { NODE_OPTIONS: `--require "${join(__dirname, '../support/loopback-only.cjs')}"` },
});
beforeEach(() => (stack.sandbox.settings.jobStepMs = 20));

/** Stands in for the language model: it makes these calls, one after another. */
const startModel = (calls) =>
  startServer(({ url, body }, response) => {
    if (!url.endsWith('/chat/completions')) return void response.writeHead(404).end();
    const { messages, stream } = JSON.parse(body);
    if (!stream)
      return { choices: [{ index: 0, message: { role: 'assistant', content: 'Title' } }] };
    const done = messages.filter(({ role }) => role === 'tool').length;
    const [tool, input] = calls[done] ?? [];
    const call = { name: `tool${tool}`, arguments: JSON.stringify(input ?? {}) };
    const delta = calls[done]
      ? { tool_calls: [{ index: 0, id: `call_${done}`, type: 'function', function: call }] }
      : { content: 'Done' };
    const choice = { index: 0, delta, finish_reason: calls[done] ? 'tool_calls' : 'stop' };
    response.setHeader('content-type', 'text/event-stream');
    response.end(`data: ${JSON.stringify({ choices: [choice] })}\n\ndata: [DONE]\n\n`);
  });

/** Chats with a new Agent that has these steps as tools. Gives what its model heard from each call. */
async function chat(steps, calls) {
  const { api, credential } = stack;
  const model = await startModel(calls);
  const key = await api.saveCredential('Model', { apiKey: 'none', url: model.url }, 'openAiApi');
  const tools = steps.map(({ type, typeVersion, parameters }, index) => ({
    type: 'node',
    name: `tool${index}`,
    node: {
      nodeType: type,
      nodeTypeVersion: typeVersion,
      nodeParameters: parameters,
      credentials: { sentlyPlusApi: credential },
    },
  }));
  const name = randomUUID();
  const schema = { name, model: 'openai/gpt-4o', credential: key.id, instructions: 'Help.', tools };
  const agents = `/projects/${(await api.call('GET', '/projects/personal')).id}/agents/v2`;
  const { id } = await api.call('POST', agents, { name, schema });
  const reply = await fetch(`${api.url}/rest${agents}/${id}/chat`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', cookie: api.cookie, connection: 'close' },
    body: JSON.stringify({ message: 'Go on' }),
  });
  const said = await reply.text().finally(model.close);
  expect(said).toContain('Done');
  return JSON.parse(model.requests.findLast(({ body }) => body.includes('"tool_call_id"')).body)
    .messages.filter(({ role }) => role === 'tool')
    .map(({ content }) => content);
}

const TEXT = { to: "={{ $fromAI('to') }}", message: "={{ $fromAI('text') }}" };
const text = (index) => ({ to: phone(index), text: 'Your table is ready' });
const saying = (...words) => words.map((word) => expect.stringContaining(word));
const ALL_DAY = { sendingHours: '00:00-24:00' };

test('a text goes once within the Repeat Window, also from a later chat', async () => {
  const tools = [sendStep(TEXT, VERSION_4)];

  expect(
    await chat(tools, [
      [0, text(0)],
      [0, text(0)],
      [0, text(1)],
    ]),
  ).toEqual(saying('"sent"', '"skipped"', '"sent"'));
  expect(await chat(tools, [[0, text(1)]])).toEqual(saying('"skipped"'));
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0), phone(1)]);
});

test('with no Repeat Window, the model that tries again repeats no unknown send, but may repeat a good one', async () => {
  stack.sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms', afterWork: true });
  const calls = [2, 2, 3, 3].map((index) => [0, text(index)]);

  expect(await chat([sendStep(TEXT)], calls)).toEqual(
    saying('It is unknown whether', 'It is unknown whether', '"sent"', '"sent"'),
  );
  expect(requestsTo(stack.sandbox, 'POST sms')).toHaveLength(3);
});

test('a key, a Daily Limit and a reminder say that they need a lasting memory, and a list is one', async () => {
  const rememberIn = pick(stack.sandbox.store.addList('Memory').id);
  const booking = {
    ...TEXT,
    ...ALL_DAY,
    sender: pick('FernCafe'),
    eventTime: DateTime.utc().startOf('minute').plus({ hours: 5 }).toISO(),
    leadTime: '1 day',
  };
  const remind = (options) =>
    step('sms', 'sendReminders', { ...booking, options }, { typeVersion: 3 });
  const tools = [
    sendStep({ ...TEXT, options: { sendOnceKey: 'welcome' } }, VERSION_4),
    sendStep({ ...TEXT, options: { dailyLimit: 5 } }, VERSION_4),
    remind({}),
    sendStep({ ...TEXT, options: { sendOnceKey: 'welcome', rememberIn } }, VERSION_4),
    remind({ rememberIn }),
  ];
  const calls = [0, 1, 2, 3, 3, 4, 4].map((tool) => [tool, text(10 + tool)]);

  expect(await chat(tools, calls)).toEqual(
    saying('Redis', 'Redis', 'Redis', '"sent"', '"skipped"', '"sent"', '"skipped"'),
  );
  expect(textedNumbers(stack.sandbox)).toEqual([phone(13), phone(14)]);
});

test('a time with no zone says how an Agent gets one', async () => {
  const sendAt = DateTime.utc().plus({ days: 2 }).toFormat('yyyy-MM-dd 12:00');
  const tool = sendStep({ ...TEXT, options: { sendAt } }, VERSION_4);

  expect(await chat([tool], [[0, text(20)]])).toEqual(saying('GENERIC_TIMEZONE'));
});

test('contacts are saved and read', async () => {
  const listId = pick(LIST_ID);
  const value = { 'Custom ID': 'crm-9', 'Mobile phone number': TEXT.to };
  const fields = { mappingMode: 'defineBelow', value, matchingColumns: [], schema: [] };
  const tools = [
    step('contact', 'upsert', { listId, fields }, VERSION_4),
    step('contact', 'get', { listId, customId: pick('crm-9') }, VERSION_4),
  ];

  expect(await chat(tools, [[0, { to: phone(30) }], [1]])).toEqual(saying('"created"', phone(30)));
  expect(contactsIn(stack.sandbox)['crm-9']).toMatchObject({ 'Mobile phone number': phone(30) });
});

test('every operation, left empty, gives its result or asks for a field of its own', async () => {
  for (const { option, operations } of RESOURCES) {
    const tools = operations.map(({ value, versions = [4] }) =>
      step(option.value, value, {}, { typeVersion: versions.at(-1) }),
    );

    expect(
      await chat(
        tools,
        tools.map((_, index) => [index]),
      ),
    ).toEqual(tools.map(() => expect.stringMatching(/"success"|Row 1: [A-Z][\w ()]+: /)));
  }
});
