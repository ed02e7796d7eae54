import { DateTime } from 'luxon';
import { sleep } from 'n8n-workflow';
import { readExample } from '../../../scripts/n8n/examples';
import { phone, textedNumbers } from '../../support/data';
import { useStack } from '../support/stack';
import {
  executionsOf,
  node,
  pick,
  rowsWorkflow,
  runByHand,
  step,
  to,
  VERSION_4,
} from '../support/workflows';

const stack = useStack();
beforeEach(() => (stack.sandbox.settings.jobStepMs = 20));

const inHours = (hours) => DateTime.utc().startOf('minute').plus({ hours }).toISO();
const booking = (index, hours, more) => ({ to: phone(index), start: inHours(hours), ...more });
const statusesOf = (items) => items.map((json) => json.status ?? json.details.status);

function reminders(parameters, settings) {
  const remind = step(
    'sms',
    'sendReminders',
    {
      sender: pick('FernCafe'),
      to: '={{ $json.to }}',
      message: 'See you.',
      eventTime: '={{ $json.start }}',
      leadTime: '1 day',
      sendingHours: '00:00-24:00',
      ...parameters,
    },
    { typeVersion: 3, ...settings },
  );
  const next = node(
    'Next',
    'n8n-nodes-base.set',
    {
      mode: 'raw',
      jsonOutput: "={{ { reminded: $('Rows').item.json.to } }}",
    },
    { typeVersion: 3.4 },
  );
  return rowsWorkflow(stack, [remind, next], { connections: { Step: { main: [to('Next')] } } });
}

test("with n8n's own memory, the next node gets each reminder once, and the second output the rest", async () => {
  const workflow = await reminders();
  const rows = [
    booking(0, -5),
    booking(1, 1000),
    { to: phone(2), start: { dateTime: inHours(5), timeZone: 'Europe/Paris' } },
    { to: phone(3), start: 'TBC' },
  ];
  const first = await workflow.run(rows);
  expect(first.output('Next')).toEqual([{ reminded: phone(2) }]);
  expect(statusesOf(first.output('Step', 1))).toEqual(['past', 'not_due', 'skipped']);
  expect(first.runData.Step[0].hints.map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      expect.stringContaining('Row 4 gets no reminder'),
      expect.stringMatching(/^Not due yet: 1\. The next is due on /),
    ]),
  );

  const second = await workflow.run(rows);
  expect([second.status, second.runData.Next]).toEqual(['success', undefined]);
  const moved = await workflow.run([booking(2, 7)]);
  expect(moved.output('Next')).toEqual([{ reminded: phone(2) }]);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(2), phone(2)]);
});

test('under Stop Workflow, an expression that fails stops the run once it is due, after the others went', async () => {
  const workflow = await reminders({ message: '=See you on {{ $json.day.toDateTime() }}.' });
  const good = booking(1, 5, { day: '2027-01-15' });
  const early = await workflow.run([booking(0, 100, { day: 'soon' })]);
  expect(early.output('Step', 1)).toMatchObject([
    { status: 'not_due', warning: expect.stringContaining('the expression failed') },
  ]);

  const due = await workflow.run([booking(0, 5, { day: 'soon' }), good]);
  expect(due.error.message).toMatch(/^Row 1: Message: the expression failed.*1 rejected, 1 sent/);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(1)]);
});

test('with no credits the run fails, and the reminder goes once some are bought', async () => {
  const workflow = await reminders();
  const rows = [booking(0, 5)];
  stack.sandbox.settings.credits = 0;
  expect((await workflow.run(rows)).error.message).toMatch(/^Row 1: .*credits/);
  stack.sandbox.settings.credits = 10;
  expect((await workflow.run(rows)).output('Next')).toEqual([{ reminded: phone(0) }]);
  expect(stack.sandbox.settings.credits).toBe(9);
});

test.each([
  ['continueErrorOutput', [['sent'], ['not_due'], ['rejected']]],
  ['continueRegularOutput', [['sent'], ['rejected', 'not_due'], []]],
])('under %s, a failure is never among the sent', async (onError, expected) => {
  const workflow = await reminders({}, { onError });
  const run = await workflow.run([booking(0, 5, { to: 'none' }), booking(1, 5), booking(2, 100)]);
  expect([0, 1, 2].map((branch) => statusesOf(run.output('Step', branch)))).toEqual(expected);
});

test('Retry On Fail passes on the reminders of both tries', async () => {
  const workflow = await reminders(
    { message: '=See you, {{ $json.to }}.', options: { concurrency: 1 } },
    { onError: 'continueErrorOutput', retryOnFail: true, maxTries: 2, waitBetweenTries: 10 },
  );
  stack.sandbox.faults.add({ kind: 'rateLimit', endpoint: 'POST sms', times: 4 });
  const run = await workflow.run([booking(0, 5), booking(1, 5)]);
  expect(run.output('Next')).toEqual([{ reminded: phone(0) }, { reminded: phone(1) }]);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0), phone(1)]);
});

test('the example sends one readable reminder for each late booking, from a sheet and from a calendar in UTC', async () => {
  const { api, credential, sandbox } = stack;
  /** The example as a user changes it: another source, and that source's fields dragged in. */
  async function exampleOn(table, dragged) {
    const workflow = readExample('appointment-reminders', stack);
    const [, source, remind, ...more] = workflow.nodes.filter(({ name }) => name !== 'Note');
    expect(more).toEqual([]);
    source.parameters.url = `${sandbox.url}/crm/${table}`;
    for (const [from, to] of Object.entries(dragged))
      for (const [name, value] of Object.entries(remind.parameters))
        if (typeof value === 'string')
          remind.parameters[name] = value.replace(`{{ $json.${from} }}`, to);
    return (await api.createWorkflow({ ...workflow, name: table }, credential)).id;
  }
  const ids = [
    await exampleOn('sheet', {
      start: '{{ $json.Date }} {{ $json.Time }}',
      name: '{{ $json.Name }}',
      mobile: '{{ $json.Mobile }}',
      status: '{{ $json.Status }}',
    }),
    await exampleOn('events', {}),
  ];
  let runs = 0;
  async function runBoth() {
    runs++;
    for (const id of ids) await runByHand(api, id, 'Schedule');
    for (const id of ids) expect((await executionsOf(api, id, runs)).at(-1).error).toBeUndefined();
    return sandbox.store.texts.map(({ message }) => message.replace(/day,/, 'day')).sort();
  }
  // The first run in a new n8n is slow, and must not use up the time until the second reminder.
  expect(await runBoth()).toEqual([]);

  const secondIsDue = DateTime.now().plus({ seconds: 25 }).startOf('second');
  const start = secondIsDue.plus({ hours: 2 }).setZone('Australia/Sydney').setLocale('en-US');
  for (const [id, Name, Mobile, Status] of [
    [1, 'Priya', '0491 570 110', 'Confirmed'],
    [2, 'Tom', '0491 570 313', 'Cancelled'],
  ]) {
    const [Date, Time] = [start.toFormat('d LLL yyyy'), start.toFormat('h:mm:ss a')];
    sandbox.crm.save('sheet', { id, Date, Time, Name, Mobile, Status });
  }
  for (const [id, name, mobile, status] of [
    [1, 'Mei', '+61491571266', 'confirmed'],
    [2, 'Sam', '+61491570158', 'cancelled'],
  ]) {
    const inUtc = { dateTime: start.toUTC().toISO(), timeZone: 'UTC' };
    sandbox.crm.save('events', { id, name, mobile, status, start: inUtc });
  }
  const when = `${start.toFormat('cccc d LLLL')} at ${start.toFormat('h:mm a').toLowerCase()}`;
  const [mei, priya] = ['Mei', 'Priya'].map(
    (name) => `Hi ${name}, see you at Fern Cafe on ${when}.`,
  );

  // The first reminder is overdue, and gives way to the second.
  expect(await runBoth()).toEqual([]);
  await sleep(secondIsDue.diffNow().toMillis());
  expect(await runBoth()).toEqual([mei, priya]);
  expect(await runBoth()).toEqual([mei, priya]);
});

test('version 4 refuses the tags while the workflow has no time zone', async () => {
  const workflow = await reminders({ message: 'On *|Date|*', leadTime: ['1 day'] }, VERSION_4);
  expect((await workflow.run([booking(0, 100)])).error.message).toMatch(
    /need a time zone\. This workflow has no time zone yet/,
  );
});
