import { DateTime } from 'luxon';
import { phone, textedNumbers } from '../../support/data';
import { useStack } from '../support/stack';
import { node, pick, rowsWorkflow, step, to } from '../support/workflows';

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
