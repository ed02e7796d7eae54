import { DateTime } from 'luxon';
import {
  countBy,
  LIST_ID,
  phone,
  requestsTo,
  textedNumbers,
  times,
  writesIn,
} from '../../support/data';
import { useStack } from '../support/stack';
import { clientFor } from '../support/triggers';
import { AUTO_MAP, VERSION_3, pick, runRows, sendStep, step } from '../support/workflows';

const stack = useStack();
const rows = (count) => times(count, (index) => ({ to: phone(index) }));
const CONTINUE = { onError: 'continueErrorOutput' };

test('250 rows make 3 send requests and one token request, each output paired with its row', async () => {
  const run = await runRows(stack, sendStep(), rows(250));

  expect(requestsTo(stack.sandbox, 'POST sms')).toHaveLength(3);
  expect(requestsTo(stack.sandbox, 'POST token')).toHaveLength(1);
  const byNumber = new Map(stack.sandbox.store.texts.map((text) => [text.to, text]));
  expect(run.items()).toEqual(
    times(250, (index) => ({
      pairedItem: { item: index },
      json: expect.objectContaining({
        status: 'sent',
        phoneNumber: phone(index),
        smsId: byNumber.get(phone(index)).itemId,
        jobId: byNumber.get(phone(index)).jobId,
        segments: 1,
        encoding: 'GSM-7',
      }),
    })),
  );
  expect(run.output().filter((json) => 'error' in json)).toEqual([]);
});

test('a token that expires mid-run is renewed once, and loses and repeats nothing', async () => {
  stack.sandbox.settings.latencyMs = 20;
  stack.sandbox.faults.add({ kind: 'expireToken', endpoint: 'POST sms', skip: 3 });
  const run = await runRows(stack, sendStep(), rows(1_200));

  expect(countBy(run.output(), 'status')).toEqual({ sent: 1_200 });
  expect(textedNumbers(stack.sandbox)).toEqual(times(1_200, phone));
  expect(requestsTo(stack.sandbox, 'POST token')).toHaveLength(1);
});

test('with Stop Workflow, a bad row is found before anything is sent', async () => {
  const run = await runRows(stack, sendStep(), [...rows(150), { to: '6.14916E+10' }]);

  expect(run.error.message).toMatch(
    /^Row 151: To: "6.14916E\+10" has lost digits.*Nothing was sent/,
  );
  expect(run.error.context.itemIndex).toBe(150);
  expect(writesIn(stack.sandbox)).toEqual([]);
});

test('with Continue, bad rows leave by the error output with their input, and the rest go on', async () => {
  const input = [
    { to: phone(0) },
    { to: 'n/a', name: 'Kim' },
    { name: 'No Number' },
    { to: `${phone(1)}; ${phone(0)}` },
  ];
  const run = await runRows(stack, sendStep({}, CONTINUE), input);

  expect(run.items().map(({ json, pairedItem }) => [pairedItem.item, json.status])).toEqual([
    [0, 'sent'],
    [3, 'sent'],
    [3, 'skipped'],
  ]);
  expect(run.items('Step', 1)).toMatchObject([
    {
      pairedItem: { item: 1 },
      json: { name: 'Kim', error: expect.stringContaining('"n/a" is not a phone') },
    },
    {
      pairedItem: { item: 2 },
      json: { name: 'No Number', details: { row: 3, status: 'rejected' } },
    },
  ]);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0), phone(1)]);
});

test('an expression that fails costs its own row only', async () => {
  const message = "={{ $json.bad ? $('Missing').item.json.x : 'Fine' }}";
  const run = await runRows(stack, sendStep({ message }, CONTINUE), [
    { to: phone(0), bad: true },
    { to: phone(1) },
  ]);

  expect(run.output('Step', 1)[0].error).toMatch(/^Message: the expression failed/);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(1)]);
});

test("a plain field gives what n8n's own evaluator gives", async () => {
  const texts = [
    4821,
    'Tea + cake & more',
    'Hi {{name}}',
    '={{ 1 + 1 }}',
    ' "a"\n🍰 ',
    0,
    true,
    null,
    ['a'],
    { a: 1 },
  ];
  const input = texts.map((text, index) => ({ to: phone(index), 'the text': text }));
  const outcomes = [];
  for (const message of ["={{ $json['the text'] }}", "={{ ($json['the text']) }}"]) {
    const run = await runRows(
      stack,
      sendStep({ message }, { onError: 'continueRegularOutput' }),
      input,
    );
    outcomes.push(run.output().map((json) => json.error ?? json.message));
  }

  expect(outcomes[0]).toEqual(outcomes[1]);
  expect(
    stack.sandbox.store.texts
      .slice(0, 6)
      .map(({ message }) => message)
      .sort(),
  ).toEqual(texts.slice(0, 6).map(String).sort());
});

test.each([
  '{{ PATH }}',
  'Hi {{ PATH }}, and {{PATH}}!\n$& 100% "ok"',
  ' {{ PATH }}',
  '{{ PATH }}{{ PATH }}',
  'a\\n {{ PATH }} {b}',
  'x.constructor {{ PATH }}',
])("a nested field in %j gives what n8n's own evaluator gives", async (template) => {
  const values = [
    'Zoë',
    '',
    ' ',
    0,
    -1.5,
    1e21,
    '{{ 1 + 1 }}',
    '$1',
    '2027-01-15',
    false,
    null,
    [7],
    {},
  ];
  const input = [...values.map((value) => ({ a: { 'b c': [{ d_1: value }] } })), { a: 'text' }, {}];
  const outcomes = [];
  // The brackets around the second keep it from the fast path.
  for (const path of ["$json.a['b c'][0].d_1", "($json.a['b c'][0].d_1)"]) {
    const parameters = { to: phone(0), message: `=${template.replaceAll('PATH', () => path)}` };
    const preview = sendStep(
      { ...parameters, operation: 'preview' },
      { onError: 'continueRegularOutput' },
    );
    outcomes.push(
      (await runRows(stack, preview, input)).output().map((json) => json.error ?? json.message),
    );
  }

  expect(outcomes[0]).toHaveLength(input.length);
  expect(outcomes[0]).toEqual(outcomes[1]);
});

test("a send time is read in the workflow's zone, or from a luxon expression, and never left to chance", async () => {
  const at = DateTime.now()
    .setZone('Australia/Sydney')
    .plus({ days: 2 })
    .set({ hour: 9 })
    .startOf('hour');
  const sendAt = '={{ $json.luxon ? DateTime.fromISO($json.luxon) : $json.at }}';
  const input = [
    { to: phone(0), at: at.toISO({ includeOffset: false }) },
    { to: phone(1), luxon: at.toISO() },
    { to: phone(2), at: '' },
    { to: phone(3), at: '03/04/2027' },
  ];
  const run = await runRows(stack, sendStep({ options: { sendAt } }, CONTINUE), input, {
    settings: { timezone: 'Australia/Sydney' },
  });

  expect(run.output().map(({ scheduledAt }) => scheduledAt)).toEqual(
    times(2, () => at.toUTC().toISO()),
  );
  expect(
    stack.sandbox.store.texts.map((text) => Math.round(Math.abs(text.sendAt - +at) / 10_000)),
  ).toEqual([0, 0]);
  expect(run.output('Step', 1).map(({ error }) => error)).toEqual([
    expect.stringContaining('the mapped field is empty'),
    expect.stringContaining('is ambiguous'),
  ]);
});

test('the options reach the service, and a test URL brings a warning', async () => {
  stack.sandbox.store.lists.get(LIST_ID).item('crm-2').unsubscribed = true;
  const callbackUrl = `${stack.n8n.url}/webhook-test/abc/delivery`;
  const options = {
    callbackUrl,
    description: 'Reminder',
    unsubscribeLink: true,
    replaceLookalikes: true,
    skipUnsubscribedIn: pick(LIST_ID),
  };
  const run = await runRows(
    stack,
    sendStep({ message: 'It’s on', defaultCountry: 'AU', options }),
    [{ to: ['0491 570 156', 491570157] }],
  );

  expect(run.output().map(({ status }) => status)).toEqual(['sent', 'skipped']);
  expect(requestsTo(stack.sandbox, 'POST sms')).toMatchObject([
    {
      body: {
        phoneNumbers: ['+61491570156'],
        message: "It's on",
        callbackUrl,
        description: 'Reminder',
        isUnsubscribeEnabled: true,
      },
    },
  ]);
  expect(run.runData.Step[0].hints.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^Skipped: 1\. Skip Unsubscribed In/),
    expect.stringMatching(/^1 of the 2 texts with this warning was sent: .*n8n test URL/),
  ]);
});

test.each([
  ['version 3 with a link', VERSION_3, { options: { unsubscribeLink: true } }, 'skipped'],
  [
    'version 3 with a link, and Never',
    VERSION_3,
    { options: { unsubscribeLink: true }, safeguards: { skipOptedOut: false } },
    'sent',
  ],
  ['version 3 with no link', VERSION_3, {}, 'sent'],
  ['version 2 with a link', { typeVersion: 2 }, { options: { unsubscribeLink: true } }, 'sent'],
])('after an opt-out, %s', async (_what, version, parameters, status) => {
  const { sandbox } = stack;
  await clientFor(sandbox).sendBulk([
    { to: phone(0), message: 'Offer', sender: 'FernCafe', unsubscribeLink: true },
  ]);
  sandbox.advance(5);
  expect(sandbox.optOut(sandbox.store.texts[0])).toBe(true);
  const run = await runRows(stack, sendStep(parameters, version), rows(1));

  expect(run.output()).toMatchObject([{ status }]);
  expect(sandbox.store.texts).toHaveLength(status === 'sent' ? 2 : 1);
});

test('version 3 rejects a landline whatever other safeguards are set, and takes a Custom ID Field from the main form', async () => {
  const send = sendStep({ safeguards: { maxRecipients: 5 } }, VERSION_3);
  const sent = await runRows(stack, send, [{ to: '+61255501234' }]);
  const sync = step(
    'contact',
    'upsert',
    { listId: pick(LIST_ID), fields: AUTO_MAP, customIdField: 'ref' },
    VERSION_3,
  );
  const synced = await runRows(stack, sync, [{ ref: 'guest-7', mobile: phone(7) }]);

  expect(sent.error.message).toContain('is a landline');
  expect(synced.output()).toMatchObject([{ status: 'created', customId: 'guest-7' }]);
});
