import { setTimeout as sleep } from 'node:timers/promises';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { readExample } from '../../../scripts/n8n/examples';
import { countBy, phone, requestsTo } from '../../support/data';
import { useStack } from '../support/stack';
import {
  executionsOf,
  listExecutions,
  VERSION_3,
  node,
  pick,
  rowsWorkflow,
  runByHand,
  runRows,
  sendStep,
  step,
} from '../support/workflows';

const stack = useStack();
const { fails, switchedOff } = TEST_NUMBERS;
const rowsFor = (...numbers) => numbers.map((to) => ({ to }));
const getDelivery = (options) =>
  step('sms', 'getDelivery', { options }, { ...VERSION_3, name: 'Delivery' });
const waitNode = (parameters) =>
  node('Wait', 'n8n-nodes-base.wait', parameters, {
    typeVersion: 1.1,
    webhookId: crypto.randomUUID(),
  });

beforeEach(() => void (stack.sandbox.settings.jobStepMs = 20));

test('Get Delivery needs no mapping after a send and a Wait node, and lets a skipped row through', async () => {
  const run = await runRows(
    stack,
    [
      sendStep({}, VERSION_3),
      waitNode({ amount: 0.1, unit: 'seconds' }),
      getDelivery({ waitSeconds: 60 }),
    ],
    rowsFor(phone(1), fails, phone(1)),
  );

  expect(run.status).toBe('success');
  expect(run.items('Delivery')).toMatchObject([
    { json: { phoneNumber: phone(1), delivery: 'delivered' }, pairedItem: { item: 0 } },
    { json: { phoneNumber: fails, delivery: 'failed' }, pairedItem: { item: 1 } },
    { json: { status: 'skipped', delivery: null }, pairedItem: { item: 2 } },
  ]);
});

test('a repeat that a memory list skips stays skipped, so its fallback does not run again', async () => {
  const rememberIn = pick(stack.sandbox.store.addList('Memory').id);
  const workflow = await rowsWorkflow(stack, [
    sendStep({ safeguards: { sendOnceKey: 'order-1', rememberIn } }, VERSION_3),
    getDelivery({ waitSeconds: 60 }),
  ]);
  const [first] = (await workflow.run(rowsFor(fails))).output('Delivery');
  const again = await workflow.run(rowsFor(fails));

  expect(first).toMatchObject({ status: 'checked', delivery: 'failed' });
  expect(again.output()).toMatchObject([{ status: 'skipped', jobId: first.jobId }]);
  expect(again.output('Delivery')).toMatchObject([{ status: 'skipped', delivery: null }]);
});

test("a Wait node's resume URL works as a Callback URL", async () => {
  const { sandbox, api } = stack;
  sandbox.settings.jobStepMs = 0;
  const workflow = await rowsWorkflow(stack, [
    sendStep({ options: { callbackUrl: '={{ $execution.resumeUrl }}' } }, VERSION_3),
    waitNode({ resume: 'webhook', options: {} }),
  ]);
  const hasStatus = async (wanted) =>
    (await listExecutions(api, workflow.id))[0]?.status === wanted;
  await workflow.start(rowsFor(phone(2)));
  await waitFor('the Wait node', () => hasStatus('waiting'));
  sandbox.advance(4);
  await waitFor('the callback', () => sandbox.callbacks.log.at(-1).outcome !== 'pending');

  expect(sandbox.callbacks.log.at(-1).outcome).toBe(200);
  await waitFor('the end', () => hasStatus('success'));
});

test('stopping the execution ends the wait', async () => {
  const { sandbox, api } = stack;
  const looks = () => requestsTo(sandbox, 'GET campaignjob/{id}').length;
  const workflow = await rowsWorkflow(stack, [
    sendStep({}, VERSION_3),
    getDelivery({ waitSeconds: 600 }),
  ]);
  await workflow.start(rowsFor(switchedOff));
  await waitFor('the wait', () => looks() >= 2);
  const [{ id }] = await listExecutions(api, workflow.id);
  await api.call('POST', `/executions/${id}/stop`);
  const atStop = looks();

  expect(await executionsOf(api, workflow.id)).toMatchObject([{ status: 'canceled' }]);
  // Long enough for two more looks, of which one may have been under way.
  await sleep(8_000);
  expect(looks()).toBeLessThanOrEqual(atStop + 1);
  expect(sandbox.store.texts).toHaveLength(1);
});

test('an empty account fails a send that waits, and with credits the same keyed rows go, once', async () => {
  const { sandbox } = stack;
  const safeguards = { sendOnceKey: '=order-{{ $json.to }}', dailyLimit: 2 };
  const workflow = await rowsWorkflow(stack, [
    sendStep({ options: { waitSeconds: 60 }, safeguards }, VERSION_3),
  ]);
  const rows = rowsFor(phone(3), phone(4));
  sandbox.settings.credits = 0;
  const unpaid = await workflow.run(rows);
  expect(unpaid.status).toBe('error');
  expect(unpaid.error.message).toMatch(/too few credits\. Buy credits.*2 not sent/);

  sandbox.settings.credits = 10;
  expect(countBy((await workflow.run(rows)).output(), 'delivery')).toEqual({ delivered: 2 });
  expect(countBy((await workflow.run(rows)).output(), 'status')).toEqual({ skipped: 2 });
  expect(countBy(sandbox.store.texts, 'status')).toEqual({ cancelled: 2, delivered: 2 });
});

test('the fallback example texts two people, and asks for a call only for the one whose text fails', async () => {
  const { sandbox, api, credential } = stack;
  const example = readExample('sms-with-fallback', stack);
  const { id } = await api.createWorkflow(example, credential);
  await runByHand(api, id, 'Start by Hand');
  const [first] = await executionsOf(api, id);

  expect(example.nodes.length).toBeLessThanOrEqual(5);
  expect(first.status).toBe('success');
  expect(countBy(sandbox.store.texts, 'status')).toEqual({ delivered: 1, failed: 1 });
  expect(requestsTo(sandbox, 'POST sms').map(({ body }) => body.callbackUrl)).toEqual([
    undefined,
    undefined,
  ]);
  expect(sandbox.crm.tables.get('tasks')).toMatchObject([{ task: expect.stringContaining(fails) }]);

  // A second click texts nobody again, and a skipped text is no reason to call.
  await runByHand(api, id, 'Start by Hand');
  const [, second] = await executionsOf(api, id, 2);
  expect(second.output('Send SMS').map(({ status }) => status)).toEqual(['skipped', 'skipped']);
  expect(second.output('Add Call Task')).toEqual([]);
});
