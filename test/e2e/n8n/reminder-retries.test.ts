import { DateTime } from 'luxon';
import { phone, textedNumbers } from '../../support/data';
import { useStack } from '../support/stack';
import { pick, rowsWorkflow, runRows, step, executionsOf, VERSION_4 } from '../support/workflows';

const stack = useStack();
beforeEach(() => (stack.sandbox.settings.jobStepMs = 20));

const reminderStep = (leadTime, settings) =>
  step(
    'sms',
    'sendReminders',
    {
      sender: pick('FernCafe'),
      to: '={{ $json.to }}',
      message: '=See you, {{ $json.to }}.',
      eventTime: DateTime.utc().startOf('minute').plus({ hours: 5 }).toISO(),
      leadTime,
      sendingHours: '00:00-24:00',
      options: { concurrency: 1 },
    },
    settings,
  );

/** A request is tried four times within the step, so that many faults fail one try of one row. */
async function remindUnderContinue(faults) {
  const remind = reminderStep('1 day', {
    typeVersion: 3,
    onError: 'continueRegularOutput',
    retryOnFail: true,
    maxTries: 2,
    waitBetweenTries: 10,
  });
  stack.sandbox.faults.add({
    kind: 'authLayerError',
    endpoint: 'POST sms',
    skip: 1,
    times: faults,
  });
  const run = await runRows(stack, remind, [{ to: phone(0) }, { to: phone(1) }, { to: 'nobody' }]);
  return [0, 1].map((branch) =>
    run.output('Step', branch).map((json) => json.status ?? json.details.status),
  );
}

test('under plain Continue, Retry On Fail sends the reminder that the first try could not', async () => {
  expect(await remindUnderContinue(4)).toEqual([['sent', 'sent'], ['rejected']]);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0), phone(1)]);
});

test('a reminder that the last try could not send either is in Not Sent, and never in Sent', async () => {
  expect(await remindUnderContinue(8)).toEqual([['sent'], ['not_sent', 'rejected']]);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0)]);
});

test('a retried execution reminds nobody from its old bookings, and the next run does', async () => {
  const workflow = await rowsWorkflow(stack, [reminderStep(['1 day'], VERSION_4)]);
  const rows = [{ to: phone(0) }, { to: phone(1) }];
  stack.sandbox.faults.add({ kind: 'authLayerError', endpoint: 'POST sms', skip: 1, times: 4 });
  const failed = await workflow.run(rows);
  expect(failed.status).toBe('error');

  await stack.api.call('POST', `/executions/${failed.id}/retry`, { loadWorkflow: true });
  const [, retry] = await executionsOf(stack.api, workflow.id, 2);
  expect(retry.error.message).toMatch(/^Row 2: A retried execution sends no reminder/);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0)]);

  await workflow.start(rows);
  await executionsOf(stack.api, workflow.id, 3);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0), phone(1)]);
});
