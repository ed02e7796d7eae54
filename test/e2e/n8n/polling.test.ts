import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { LIST_ID, phone, requestsTo, SENDER_ID } from '../../support/data';
import { useStack } from '../support/stack';
import { clientFor, pollTrigger, storedState } from '../support/triggers';
import { executionsOf, pick, runByHand, turnOn } from '../support/workflows';

const stack = useStack();

// n8n polls once a minute at most, so one story takes every trigger through each case.
test('every event fires once, through restarts, a failed poll and a test run', async () => {
  const { sandbox, api } = stack;
  const client = clientFor(sandbox);
  const list = sandbox.store.lists.get(LIST_ID);
  const [{ id: campaignId }] = sandbox.store.visibleCampaigns();
  const sendOne = async (to) => {
    const { jobId } = await client.sms.send({
      phoneNumbers: [to],
      message: 'Hi',
      senderId: SENDER_ID,
    });
    sandbox.advance(5);
    return jobId;
  };
  const history = await sendOne(TEST_NUMBERS.fails);
  list.item('crm-2').unsubscribed = true;

  const triggers = {
    newJob: {},
    jobStatusChanged: { statuses: ['completed', 'failed'] },
    jobCompleted: { campaignId: pick(campaignId) },
    jobFailed: {},
    messageFailed: {},
    newContact: { listId: pick(LIST_ID) },
    contactUnsubscribed: { listId: pick(LIST_ID) },
  };
  const ids = {};
  for (const [event, parameters] of Object.entries(triggers)) {
    ids[event] = await turnOn(stack, [pollTrigger(event, parameters)]);
    expect(await waitFor('the baseline', () => storedState(stack, ids[event]))).toMatchObject({
      version: 1,
    });
  }
  ids.noDirect = await turnOn(stack, [pollTrigger('newJob', { skipDirectSends: true })]);
  await waitFor('the baseline', () => storedState(stack, ids.noDirect));
  const fired = async (event, count) => {
    const live = async () =>
      (await executionsOf(api, ids[event], 0)).flatMap((run) => run.output('Trigger'));
    return waitFor(
      `${count} of ${event}`,
      async () => (await live()).length >= count && live(),
      200_000,
    );
  };

  // Killed right after activation; the jobs start and end while n8n is down.
  let completed, failed;
  await stack.restart(async () => {
    completed = (await client.jobs.schedule(campaignId)).jobId;
    sandbox.advance(5);
    sandbox.settings.credits = 0;
    failed = (await client.jobs.schedule(campaignId)).jobId;
    sandbox.advance(5);
    sandbox.settings.credits = 100;
    await client.syncContacts([{ listId: LIST_ID, customId: 'crm-9', phoneNumber: phone(9) }]);
  }, 'SIGKILL');

  expect(await fired('jobCompleted', 1)).toMatchObject([
    { jobId: completed, campaignName: 'Welcome', deliveredCount: 2 },
  ]);
  expect(await fired('jobFailed', 1)).toMatchObject([
    { jobId: failed, failureReason: 'Insufficient credits' },
  ]);
  expect(await fired('messageFailed', 1)).toMatchObject([
    { jobId: completed, phoneNumber: TEST_NUMBERS.fails },
  ]);
  expect(await fired('newContact', 1)).toMatchObject([{ customId: 'crm-9' }]);
  expect(await fired('contactUnsubscribed', 1)).toMatchObject([{ customId: 'crm-4' }]);
  await fired('newJob', 2);
  await fired('jobStatusChanged', 2);

  // Restarted between polls. Then a finished job changes, and one round of polls fails.
  await stack.restart(() => void (sandbox.store.jobs.get(completed).updated += 60_000));
  sandbox.requests = [];
  sandbox.faults.add({ kind: 'html', endpoint: 'GET campaignjob', times: 1e6 });
  const late = await sendOne(TEST_NUMBERS.fails);
  await waitFor('the failing polls', () => requestsTo(sandbox, 'GET campaignjob').length >= 5);
  sandbox.faults.clear();

  const jobIds = async (event, count) => (await fired(event, count)).map(({ jobId }) => jobId);
  expect(await jobIds('newJob', 3)).toEqual([completed, failed, late]);
  expect(await jobIds('jobStatusChanged', 3)).toEqual([completed, failed, late]);
  expect(await jobIds('messageFailed', 2)).toEqual([completed, late]);
  expect(
    requestsTo(sandbox, 'GET failedmessages/{id}').filter(({ url }) => !url.includes(`/${late}?`)),
  ).toEqual([]);
  for (const event of ['jobCompleted', 'jobFailed', 'newContact', 'contactUnsubscribed']) {
    expect(await fired(event, 1)).toHaveLength(1);
  }
  expect(await jobIds('newJob', 3)).not.toContain(history);
  expect(await jobIds('noDirect', 2)).toEqual([completed, failed]);

  // A test run shows a real example, and leaves the state alone.
  const before = await storedState(stack, ids.jobFailed);
  const { executionId } = await runByHand(api, ids.jobFailed, 'Trigger');
  const byHand = (await executionsOf(api, ids.jobFailed, 2)).find(({ id }) => id === executionId);
  expect(byHand.output('Trigger')).toMatchObject([{ jobId: failed }]);
  expect(await storedState(stack, ids.jobFailed)).toEqual(before);

  // What happens while a workflow is off is history too.
  await api.call('POST', `/workflows/${ids.newContact}/deactivate`, {});
  await client.syncContacts([{ listId: LIST_ID, customId: 'crm-10', phoneNumber: phone(10) }]);
  await api.activate(ids.newContact);
  await waitFor(
    'the new baseline',
    async () => (await storedState(stack, ids.newContact)).memory.length === 6,
  );
  expect(await fired('newContact', 1)).toHaveLength(1);
});
