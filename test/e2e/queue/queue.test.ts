import { readFileSync } from 'node:fs';
import { freePort, waitFor } from '../../../scripts/lib/shell';
import { loadExamples, submitForm } from '../../../scripts/n8n/examples';
import { startN8n } from '../../../scripts/n8n/process';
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
import { listenForDeliveries, pollTrigger } from '../support/triggers';
import {
  AUTO_MAP,
  executionsOf,
  pick,
  rowsWorkflow,
  runRows,
  sendStep,
  step,
  turnOn,
} from '../support/workflows';
import { startServices } from './services';

let services;
const workers = [];

afterAll(() => Promise.all(workers.map((worker) => worker.stop())));
const stack = useStack(async () => ({ env: (services = await startServices()).env }));
afterAll(() => services?.stop());

beforeAll(async () => {
  for (let count = 0; count < 2; count++) {
    workers.push(
      await startN8n({
        userFolder: stack.userFolder,
        port: await freePort(),
        command: 'worker',
        env: services.env,
      }),
    );
  }
});

const jobsDoneBy = ({ logFile }) =>
  readFileSync(logFile, 'utf8').split('Worker finished execution').length - 1;

test('200 form submissions at once, over two workers and a token expiry, give exactly 200 texts', async () => {
  const { sandbox } = stack;
  const ids = await loadExamples(stack.api, stack.credential);
  sandbox.settings.latencyMs = 50;
  sandbox.faults.add({ kind: 'expireToken', endpoint: 'POST sms', skip: 80 });

  const replies = await Promise.all(
    times(200, (index) => submitForm(stack.n8n.url, `Guest ${index}`, phone(index))),
  );
  const executions = await executionsOf(stack.api, ids['form-to-sms'], 200);

  expect(countBy(replies, 'status')).toEqual({ 200: 200 });
  expect(countBy(executions, 'status')).toEqual({ success: 200 });
  expect(textedNumbers(sandbox)).toEqual(times(200, phone));
  expect(
    requestsTo(sandbox, 'POST sms').filter(({ succeeded }) => !succeeded).length,
  ).toBeGreaterThan(0);
  expect(Math.min(...workers.map(jobsDoneBy))).toBeGreaterThan(0);
});

test('Retry On Fail on a worker sends nothing twice', async () => {
  stack.sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms', afterWork: true });
  const send = sendStep(
    { options: { concurrency: 1 } },
    { retryOnFail: true, waitBetweenTries: 10 },
  );
  const run = await runRows(
    stack,
    send,
    times(250, (index) => ({ to: phone(index) })),
  );

  expect(run.error.message).toContain('100 unknown, 150 sent');
  expect(textedNumbers(stack.sandbox)).toEqual(times(250, phone));
});

test('a sync writes once', async () => {
  const workflow = await rowsWorkflow(stack, [
    step('contact', 'upsert', { listId: pick(LIST_ID), fields: AUTO_MAP }),
  ]);
  const rows = times(500, (index) => ({ phone: phone(index) }));

  expect(countBy((await workflow.run(rows)).output(), 'status')).toEqual({ created: 500 });
  expect(countBy((await workflow.run(rows)).output(), 'status')).toEqual({ unchanged: 500 });
  expect(writesIn(stack.sandbox)).toHaveLength(5);
});

test('both kinds of trigger fire once for a send', async () => {
  const { sandbox, api } = stack;
  const polling = await turnOn(stack, [pollTrigger('jobCompleted')]);
  const polls = () => requestsTo(sandbox, 'GET campaignjob').length;
  await waitFor('the baseline', () => polls() > 0);
  const delivery = await listenForDeliveries(stack);
  const [sent] = (
    await runRows(stack, sendStep({ options: { callbackUrl: delivery.url } }), [{ to: phone(0) }])
  ).output();
  sandbox.advance(5);

  await executionsOf(api, polling);
  const pollsAtFirstEvent = polls();
  await waitFor('another poll', () => polls() > pollsAtFirstEvent);
  const eventsOf = async (id) =>
    (await executionsOf(api, id)).flatMap((run) => run.output('Trigger'));
  expect(await eventsOf(delivery.id)).toMatchObject([{ smsId: sent.smsId, status: 'delivered' }]);
  expect(await eventsOf(polling)).toMatchObject([{ jobId: sent.jobId }]);
});
