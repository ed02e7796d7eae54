import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor } from '../../../scripts/lib/shell';
import { countBy, LIST_ID, phone, requestsTo, textedNumbers, times } from '../../support/data';
import { useStack } from '../support/stack';
import {
  executionsOf,
  listExecutions,
  node,
  pick,
  rowsWorkflow,
  runRows,
  sendStep,
  step,
  to,
} from '../support/workflows';

const stack = useStack();
const rows = (count) => times(count, (index) => ({ to: phone(index) }));
const RETRY = { retryOnFail: true, maxTries: 3, waitBetweenTries: 10 };
const IN_TURN = { options: { concurrency: 1 } };
const fault = (kind, more) => stack.sandbox.faults.add({ kind, endpoint: 'POST sms', ...more });

describe.each([
  ['Stop Workflow', 'stopWorkflow'],
  ['Continue', 'continueRegularOutput'],
  ['Continue with the error output', 'continueErrorOutput'],
])('Retry On Fail under %s', (_name, onError) => {
  test('a later try sends only what was certainly not sent', async () => {
    // Four 429s outlast the retries of one request, so the node's own try fails.
    fault('rateLimit', { skip: 1, times: 4 });
    const message = '=Code {{ $json.to.slice(0, 3) }}';
    const run = await runRows(
      stack,
      sendStep({ ...IN_TURN, message }, { ...RETRY, onError }),
      rows(300),
    );

    expect(requestsTo(stack.sandbox, 'POST sms')).toHaveLength(7);
    expect(textedNumbers(stack.sandbox)).toEqual(times(300, phone));
    expect(run.items().map(({ json, pairedItem }) => [pairedItem.item, json.status])).toEqual(
      times(300, (index) => [index, 'sent']),
    );
  });

  test('recipients with an unknown outcome are reported, and not sent again', async () => {
    fault('drop', { afterWork: true });
    const run = await runRows(stack, sendStep(IN_TURN, { ...RETRY, onError }), rows(300));

    const texted = textedNumbers(stack.sandbox);
    expect(new Set(texted).size).toBe(texted.length);
    if (onError === 'stopWorkflow') {
      expect(run.error.message).toMatch(/unknown whether.*Look for a job.*100 unknown, 200 sent/);
      expect(run.error.description).toMatch(/^These counts include what earlier tries did/);
      expect(run.error.description).toMatch(
        /Unknown \(100\): rows 1-100 .*\nSent \(200\): rows 101-300/,
      );
    } else {
      const all = [...run.output(), ...run.output('Step', 1)].map((json) => json.details ?? json);
      expect(countBy(all, 'status')).toEqual({ sent: 200, unknown: 100 });
    }
    expect(texted).toHaveLength(300);
  });

  test('a campaign is scheduled once', async () => {
    stack.sandbox.faults.add({
      kind: 'serverError',
      endpoint: 'POST campaignjob',
      afterWork: true,
    });
    const parameters = { listId: pick(LIST_ID), sender: pick('FernCafe'), message: 'Hi' };
    const run = await runRows(
      stack,
      step('campaign', 'sendToList', parameters, { ...RETRY, onError }),
      rows(3),
    );

    expect(stack.sandbox.store.jobs.size).toBe(1);
    expect(requestsTo(stack.sandbox, 'POST campaign')).toHaveLength(1);
    expect(run.raw).toContain('It is unknown whether the request went through');
  });
});

test('a run that stops part-way says who was sent, who was not and who is unknown', async () => {
  fault('internalError', { skip: 1 });
  const run = await runRows(stack, sendStep(IN_TURN), rows(250));

  expect(run.error.message).toContain('100 sent, 100 unknown, 50 not sent');
  expect(run.error.description).not.toContain('earlier tries');
  expect(run.error.description).toContain(
    `Not sent (50): rows 201-250 (${phone(200)}, ${phone(201)}`,
  );
  expect(textedNumbers(stack.sandbox)).toEqual(times(100, phone));
});

test('retrying a failed execution from the executions list sends only the rest', async () => {
  fault('rateLimit', { skip: 1, times: 4 });
  const workflow = await rowsWorkflow(stack, [sendStep(IN_TURN)]);
  const failed = await workflow.run(rows(250));
  expect(failed.error.message).toContain('100 sent, 150 not sent');

  await stack.api.call('POST', `/executions/${failed.id}/retry`, { loadWorkflow: true });
  const [, retried] = await executionsOf(stack.api, workflow.id, 2);
  expect(countBy(retried.output(), 'status')).toEqual({ sent: 250 });
  expect(textedNumbers(stack.sandbox)).toEqual(times(250, phone));
});

test("a loop's next round is a new send, also after a round that failed", async () => {
  fault('drop', { afterWork: true });
  const loop = node('Loop', 'n8n-nodes-base.splitInBatches', { batchSize: 1 }, { typeVersion: 3 });
  const send = sendStep({}, { ...RETRY, onError: 'continueRegularOutput' });
  const run = await runRows(
    stack,
    [loop, send],
    times(3, () => ({ to: phone(0) })),
    {
      connections: { Loop: { main: [[], to('Step')] }, Step: { main: [to('Loop')] } },
    },
  );

  expect(run.output().map((json) => (json.details ?? json).status)).toEqual([
    'unknown',
    'sent',
    'sent',
  ]);
  expect(stack.sandbox.store.texts).toHaveLength(3);
});

test('cancelling an execution stops further batches', async () => {
  const { sandbox, api } = stack;
  sandbox.settings.latencyMs = 300;
  const workflow = await rowsWorkflow(stack, [sendStep(IN_TURN, RETRY)]);
  await workflow.start(rows(5_000));
  await waitFor('the second batch', () => sandbox.store.texts.length >= 200);

  const [{ id }] = await listExecutions(api, workflow.id);
  await api.call('POST', `/executions/${id}/stop`);
  await sleep(400);
  const atCancel = sandbox.store.texts.length;
  await sleep(2_000);
  expect(sandbox.store.texts).toHaveLength(atCancel);
  expect(atCancel).toBeLessThan(5_000);
});

test('a request that is never answered times out as unknown', async () => {
  fault('hang', { afterWork: true });
  const run = await runRows(stack, sendStep({}, RETRY), rows(1));

  expect(run.error.message).toMatch(/did not answer in time\. It is unknown/);
  expect(stack.sandbox.store.texts).toHaveLength(1);
});
