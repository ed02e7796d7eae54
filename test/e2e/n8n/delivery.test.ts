import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { phone, requestsTo, SENDER_ID, times } from '../../support/data';
import { useStack } from '../support/stack';
import { clientFor, deliveryTrigger, listenForDeliveries } from '../support/triggers';
import {
  callWebhook,
  executionsOf,
  isOver,
  listExecutions,
  pick,
  runByHand,
  runRows,
  sendStep,
  turnOn,
} from '../support/workflows';

const stack = useStack();
const eventsOf = async (id, count) =>
  (await executionsOf(stack.api, id, count, 600_000)).flatMap((run) => run.output('Trigger'));
const callbacksAnswered = () =>
  waitFor('the callbacks', () =>
    stack.sandbox.callbacks.log.every(({ outcome }) => outcome !== 'pending'),
  );

test('a send leads to callbacks, which start the workflow with the matching smsId', async () => {
  const { id, url } = await listenForDeliveries(stack, { options: { includeRecipient: true } });
  // The sandbox adds its own part with a second "?".
  const send = sendStep({ options: { callbackUrl: `${url}?from=test` } });
  const sent = (
    await runRows(stack, send, [{ to: phone(0) }, { to: TEST_NUMBERS.fails }])
  ).output();
  stack.sandbox.advance(5);
  await callbacksAnswered();

  const events = await eventsOf(id, 2);
  expect(events.sort((a, b) => a.status.localeCompare(b.status))).toMatchObject(
    sent.map(({ smsId, jobId, phoneNumber }, index) => ({
      smsId,
      jobId,
      phoneNumber,
      status: ['delivered', 'failed'][index],
    })),
  );
  // The two "sent" reports were filtered, and acknowledged all the same.
  expect(stack.sandbox.callbacks.log.map(({ outcome }) => outcome)).toEqual([200, 200, 200, 200]);
});

test('a reference comes back unchanged, and alters nothing else', async () => {
  const { id, url } = await listenForDeliveries(stack);
  const references = [
    'A&B ?jobid=9&status=2 +1 100% %41 🍰 ',
    '?smsid=X',
    'a[b]=c#d',
    '0042',
    null,
  ];
  const rows = references.map((reference, index) => ({
    to: phone(index),
    url: reference ? `${url}?reference=${encodeURIComponent(reference)}&sently=1` : url,
  }));
  const send = sendStep({ options: { callbackUrl: '={{ $json.url }}' } });
  const sent = (await runRows(stack, send, rows)).output();
  stack.sandbox.advance(5);

  expect((await eventsOf(id, 5)).sort((a, b) => a.jobId - b.jobId)).toMatchObject(
    sent
      .map(({ smsId, jobId }, index) => ({
        smsId,
        jobId,
        status: 'delivered',
        reference: references[index],
      }))
      .sort((a, b) => a.jobId - b.jobId),
  );
});

test("a campaign's events have the exact IDs, and two that differ in case are two events", async () => {
  const { sandbox } = stack;
  const { id, url } = await listenForDeliveries(stack, { statuses: ['delivered'] });
  const client = clientFor(sandbox);
  sandbox.settings.caseSensitiveIds = true;
  const list = sandbox.store.addList('Leads');
  for (const [index, customId] of ['003Ab', '003aB', '003Xy'].entries())
    list.add(new Map([[list.mobile, phone(index)]]), customId);
  const campaignId = await client.campaigns.create({
    name: 'To leads',
    message: 'Hi',
    listId: list.id,
    senderId: SENDER_ID,
    callbackUrl: url,
    unsubscribeLink: true,
    header: true,
  });
  const { jobId } = await client.jobs.schedule(campaignId);
  sandbox.advance(5);
  await callbacksAnswered();
  await fetch(`${url}?jobid=${jobId}&status=3&smsid=003AB`);

  const events = await eventsOf(id, 3);
  expect(events.map(({ eventId, exactCustomId }) => [eventId, exactCustomId]).sort()).toEqual([
    [`${jobId}-003ab-delivered`, null],
    [`${jobId}-003ab-delivered-2`, null],
    [`${jobId}-003xy-delivered`, '003Xy'],
  ]);
});

test('malformed, foreign and repeated callbacks start nothing, and a failed look-up costs no event', async () => {
  const { id, url } = await listenForDeliveries(stack, {
    options: { verifyJob: true, includeRecipient: true },
  });
  const [{ jobId }] = (await runRows(stack, sendStep(), [{ to: phone(0) }])).output();
  const statusOf = async (query) => (await fetch(`${url}?${query}`)).status;

  for (const query of [
    '',
    `jobid=${jobId}&status=3`,
    'jobid=x&status=3&smsid=A',
    'jobid=999999&status=3&smsid=A',
  ]) {
    expect(await statusOf(query)).toBe(400);
  }
  expect(await Promise.all(times(5, () => statusOf(`jobid=${jobId}&status=3&smsid=GONE`)))).toEqual(
    times(5, () => 200),
  );
  expect(await eventsOf(id, 1)).toMatchObject([
    {
      smsId: 'gone',
      jobVerified: true,
      phoneNumber: null,
      lookupProblem: expect.stringContaining('could not be looked up'),
    },
  ]);
});

test("attaching sets the campaign's URL, and neither a test listen nor turning off changes it", async () => {
  const { sandbox, api } = stack;
  const [campaign] = sandbox.store.visibleCampaigns();
  const { modified, callbackUrl, ...settings } = campaign;
  const trigger = deliveryTrigger({ source: 'campaign', campaignId: pick(campaign.id) });
  const id = await turnOn(stack, [trigger]);
  const liveUrl = await waitFor('the attachment', () => campaign.callbackUrl);
  expect(liveUrl).toBe(`${stack.n8n.url}/webhook/${trigger.webhookId}/delivery`);
  expect(campaign).toMatchObject(settings);

  await runByHand(api, id, 'Trigger');
  await callWebhook(`${liveUrl.replace('/webhook/', '/webhook-test/')}?jobid=1&status=3&smsid=A`);
  await executionsOf(api, id, 1);
  await runByHand(api, id, 'Trigger');
  await api.call('DELETE', `/test-webhook/${id}`);
  const report = (smsid) => callWebhook(`${liveUrl}?jobid=1&status=3&smsid=${smsid}`);
  for (const smsid of [1, 2]) {
    await report(smsid);
    await executionsOf(api, id, smsid + 1);
  }
  await stack.restart(() => {});
  expect(campaign.callbackUrl).toBe(liveUrl);
  // What fired before the restart is still known as a repeat.
  for (const smsid of [1, 2, 3]) await report(smsid);
  expect((await eventsOf(id, 4)).map(({ smsId }) => smsId)).toEqual(['a', '1', '2', '3']);
  expect(requestsTo(sandbox, 'PUT campaign')).toHaveLength(1);

  campaign.callbackUrl = 'https://example.com/another-workflow';
  await api.call('POST', `/workflows/${id}/deactivate`, {});
  await waitFor('the webhook to go', async () => (await fetch(liveUrl)).status === 404);
  expect(campaign.callbackUrl).toBe('https://example.com/another-workflow');
  await api.activate(id);
  await waitFor('the second attachment', () => campaign.callbackUrl === liveUrl);
  expect(requestsTo(sandbox, 'PUT campaign')).toHaveLength(2);
});

test('1,000 callbacks, 20 at a time, give 1,000 events', async () => {
  const { id, url } = await listenForDeliveries(stack);
  const smsIds = times(1_000, () => randomUUID());
  const limit = pLimit(20);
  const call = async (smsId) =>
    (await fetch(`${url}?jobid=7&status=3&smsid=${smsId.toUpperCase()}`)).status;
  const statuses = [];
  // n8n answers before it runs. On a slow machine, a backlog of hundreds times out in its SQLite.
  while (statuses.length < smsIds.length) {
    const round = smsIds.slice(statuses.length, statuses.length + 60);
    statuses.push(...(await Promise.all(round.map((smsId) => limit(call, smsId)))));
    await waitFor('the round', async () => (await listExecutions(stack.api, id)).every(isOver));
  }

  expect(new Set(statuses)).toEqual(new Set([200]));
  expect((await eventsOf(id, 1_000)).map(({ smsId }) => smsId).sort()).toEqual(smsIds.sort());
  expect(await listExecutions(stack.api, id)).toHaveLength(1_000);
});
