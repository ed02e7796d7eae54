import { setTimeout as sleep } from 'node:timers/promises';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { phone, requestsTo } from '../../support/data';
import { useStack } from '../support/stack';
import {
  executionsOf,
  listExecutions,
  NEWEST,
  node,
  rowsWorkflow,
  runRows,
  sendStep,
  step,
} from '../support/workflows';

const stack = useStack();
const { fails, switchedOff } = TEST_NUMBERS;
const rowsFor = (...numbers) => numbers.map((to) => ({ to }));
const getDelivery = (options) =>
  step('sms', 'getDelivery', { options }, { ...NEWEST, name: 'Delivery' });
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
      sendStep({}, NEWEST),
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

test("a Wait node's resume URL works as a Callback URL", async () => {
  const { sandbox, api } = stack;
  sandbox.settings.jobStepMs = 0;
  const workflow = await rowsWorkflow(stack, [
    sendStep({ options: { callbackUrl: '={{ $execution.resumeUrl }}' } }, NEWEST),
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
    sendStep({}, NEWEST),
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
