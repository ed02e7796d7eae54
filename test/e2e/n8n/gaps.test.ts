import { phone } from '../../support/data';
import { EVERYDAY_TEXTS, expectNoSilentGap, recordsOf } from '../../support/everyday-texts';
import { useStack } from '../support/stack';
import { node, pick, rowsWorkflow, runRows, sendStep, step, to } from '../support/workflows';
import { VERSION_4, VERSION_5 } from '../support/workflows';

const stack = useStack();
const messages = () => stack.sandbox.store.texts.map(({ message }) => message);

/** The sandbox's jobs stand still here, and the real clock may say night. */
const AT_ONCE = { checkCredits: false, sendingHours: 'any' };

const send = (purpose, message, options, more) =>
  sendStep({ purpose, message, options: { ...AT_ONCE, ...options } }, { ...VERSION_5, ...more });

describe('sixty everyday texts', () => {
  let count = 0;
  const records = EVERYDAY_TEXTS.map((text) =>
    recordsOf(text).map((record) => ({ ...record, to: phone(count++) })),
  );
  let run;
  let received;

  // One run has a branch for each text.
  beforeAll(async () => {
    stack.sandbox.settings.jobStepMs = 0;
    const branches = EVERYDAY_TEXTS.map(({ purpose, message }, index) => [
      node(`Form ${index}`, 'n8n-nodes-base.splitOut', { fieldToSplitOut: `text${index}` }),
      send(
        purpose,
        `=${message.replaceAll("$('Form')", `$$('Form ${index}')`)}`,
        { unsubscribeLink: false },
        { name: `Step ${index}`, onError: 'continueRegularOutput' },
      ),
    ]);
    const connections = {
      Start: { main: [branches.flatMap(([form]) => to(form.name))] },
      ...Object.fromEntries(branches.map(([form, one]) => [form.name, { main: [to(one.name)] }])),
    };
    const nodes = [node('Start', 'n8n-nodes-base.noOp', {}), ...branches.flat()];
    const row = records.map((rows, index) => [
      `text${index}`,
      rows.map(({ data, to: number }) => ({ ...data, to: number })),
    ]);
    run = await (await rowsWorkflow(stack, nodes, { connections })).run([Object.fromEntries(row)]);
    received = new Map(stack.sandbox.store.texts.map((text) => [text.to, text.message]));
  });

  test('are sixty', () => expect(EVERYDAY_TEXTS).toHaveLength(60));

  test.each(EVERYDAY_TEXTS.map((text, index) => [text.message, text, index]))(
    '%j never goes with a gap in silence',
    (_message, text, index) => {
      const results = run.output(`Step ${index}`).map((json) => json.details ?? json);
      const [whole] = records[index];
      expect(results).toHaveLength(records[index].length);
      for (const record of records[index]) {
        const result = results.find(({ phoneNumber }) => phoneNumber === record.to);
        expectNoSilentGap(text, record, result, received.get(record.to), received.get(whole.to));
      }
    },
  );
});

const JOB = {
  ...{ to: phone(0), "What's the address?": '', hours: 3, rate: null, first: 'Ana', last: '' },
  answers: [{ ref: 'size', text: 'Large' }],
};

test.each([
  [String.raw`To {{ $json['What\'s the address?'] }}.`, `"What's the address?" is empty`],
  ['Total ${{ $json.hours * $json.rate }}.', '"rate" is empty'],
  ["To {{ $json.answers.find(a => a.ref === 'to' || a.ref === 'addr').text }}.", 'is empty'],
  ["To {{ $json.answers.filter(a => a.ref === 'to')[0].text }}.", 'is empty'],
  ['{{ `Your rate is ${$json.rate} an hour` }}', '"rate" is empty'],
  ['Call {{ $vars.phone }}.', 'is empty'],
])('%s has a gap', async (message, words) => {
  const { error } = await runRows(stack, send('notice', `=${message}`), [JOB]);
  expect(error.message.replaceAll('&#39;', "'")).toContain(words);
  expect(messages()).toEqual([]);
});

test.each([
  ['notice', "Hi {{ $json.first + ' ' + $json.last }}, done.", 'Hi Ana, done.'],
  ['notice', "A{{ '\\n' }}B{{ $json.answers.filter(a => a.late).join() }}", 'A\nB'],
  ['alert', 'Bill {{ $json.first }} ${{ $json.hours * $json.rate }} now', 'Bill Ana $ now'],
  ['alert', "Call {{ $json.first + ': ' + $json.last }} now", 'Call Ana: now'],
])('the %s %s goes', async (purpose, message, text) => {
  const [{ warning }] = (await runRows(stack, send(purpose, `=${message}`), [JOB])).output();
  expect([messages(), warning !== null]).toEqual([[text], purpose === 'alert']);
});

const CODE = '=Your code is {{ $json.code }}.';
const NO_CODE = [{ to: phone(0), code: null }];

test('When a Field Is Empty overrides the Purpose, and version 4 is as it was', async () => {
  const refused = await runRows(stack, send('alert', CODE, { whenEmpty: 'refuse' }), NO_CODE);
  expect(refused.error.message).toMatch(/"code" is empty.*When a Field Is Empty to Send/);
  expect(messages()).toEqual([]);

  const sent = await runRows(stack, send('notice', CODE, { whenEmpty: 'send' }), NO_CODE);
  expect(sent.output()).toMatchObject([{ status: 'sent', warningCodes: ['bad_message'] }]);
  await runRows(stack, sendStep({ message: CODE, options: AT_ONCE }, VERSION_4), NO_CODE);
  expect(messages()).toEqual(['Your code is .', 'Your code is .']);
});

test('an expression that was typed in Fixed mode is refused', async () => {
  const { error } = await runRows(stack, send('notice', 'Hi {{ $json.name }}'), NO_CODE);
  expect(error.message).toMatch(/from Fixed to Expression/);
  expect(messages()).toEqual([]);
});

test('a confirmation tells its date, with or without a name', async () => {
  const message = '=Hi {{ $json.name }}, see you on *|Date|* at *|Time|*.';
  const rows = ['Ana', null].map((name, index) => ({
    ...{ to: phone(index), name },
    start: '2027-01-15T07:30:00Z',
  }));
  await runRows(stack, send('notice', message, { eventTime: '={{ $json.start }}' }), rows, {
    settings: { timezone: 'Australia/Sydney' },
  });
  expect(messages().sort()).toEqual([
    'Hi Ana, see you on Friday 15 January at 6:30 pm.',
    'Hi, see you on Friday 15 January at 6:30 pm.',
  ]);
});

const FROM = { sender: pick('FernCafe'), to: '={{ $json.to }}', options: AT_ONCE };
const GUEST = '=Hi {{ $json.name }}, table {{ $json.table }} is yours.';
const hoursAhead = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

test.each([
  ['sendReminders', { message: GUEST, eventTime: hoursAhead(3), leadTime: ['1 day'] }],
  ['sendOnChange', { message: GUEST, about: 'table', state: 'ready' }],
  [
    'sendFollowUps',
    { followUps: { followUp: [{ after: '0 days', message: GUEST }] }, eventTime: hoursAhead(-1) },
  ],
])('%s closes a name up and refuses another gap, until it is filled', async (operation, own) => {
  const more = { ...VERSION_5, onError: 'continueRegularOutput' };
  const workflow = await rowsWorkflow(stack, [
    step('sms', operation, { purpose: 'notice', ...FROM, ...own }, more),
  ]);
  const rows = (table) => [
    { to: phone(0), table: 4 },
    { to: phone(1), name: 'Kim', table },
  ];
  expect((await workflow.run(rows(''))).raw).toMatch(/table\W+ is empty/);
  expect(messages()).toEqual(['Hi, table 4 is yours.']);
  await workflow.run(rows(5));
  expect(messages()).toEqual(['Hi, table 4 is yours.', 'Hi Kim, table 5 is yours.']);
});
