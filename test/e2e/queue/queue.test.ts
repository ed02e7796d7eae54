import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { freePort, progress, waitFor } from '../../../scripts/lib/shell';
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
  callWebhook,
  executionsOf,
  VERSION_3,
  node,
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

/** A form in front of a send in the newest version. Gives its ID, and a way to fill it in. */
async function formWorkflow(safeguards) {
  const path = randomUUID();
  const form = node(
    'Form',
    'n8n-nodes-base.formTrigger',
    { formTitle: 'Join', formFields: { values: [{ fieldLabel: 'to' }] }, options: { path } },
    { typeVersion: 2.2, webhookId: path },
  );
  const send = sendStep({ safeguards }, { ...VERSION_3, onError: 'continueRegularOutput' });
  const id = await turnOn(stack, [form, send]);
  const url = `${stack.n8n.url}/form/${path}`;
  await callWebhook(url);
  function submit(to) {
    const body = new FormData();
    body.set('field-0', to);
    return fetch(url, { method: 'POST', body });
  }
  return { id, submit };
}

const statusesIn = (executions) =>
  countBy(
    executions.flatMap((run) => run.output().map((json) => json.details ?? json)),
    'status',
  );

// n8n's store has no lock that workers share, so the manual states a gap for it.
test.each([
  ["n8n's database", 2],
  ['a list', 0],
])(
  'with the memory in %s, 200 forms posted twice over two workers and a token expiry give at most %i doubles',
  async (place, gap) => {
    const { sandbox } = stack;
    const { id, submit } = await formWorkflow(
      place === 'a list' ? { rememberIn: pick(sandbox.store.addList('Memory').id) } : {},
    );
    sandbox.settings.latencyMs = 50;
    sandbox.faults.add({ kind: 'expireToken', endpoint: 'POST sms', skip: 80 });

    const replies = await Promise.all(times(400, (index) => submit(phone(Math.floor(index / 2)))));
    const executions = await executionsOf(stack.api, id, 400, 600_000);
    progress(`Outcomes of 400 posts: ${JSON.stringify(statusesIn(executions))}`);

    expect(countBy(replies, 'status')).toEqual({ 200: 400 });
    expect([...new Set(textedNumbers(sandbox))]).toEqual(times(200, phone));
    expect(sandbox.store.texts.length - 200).toBeLessThanOrEqual(gap);
    expect(
      requestsTo(sandbox, 'POST sms').filter(({ succeeded }) => !succeeded).length,
    ).toBeGreaterThan(0);
    expect(Math.min(...workers.map(jobsDoneBy))).toBeGreaterThan(0);
  },
);

test('two workers share one daily limit, within the same gap', async () => {
  const { id, submit } = await formWorkflow({ dailyLimit: 20 });
  await Promise.all(times(60, (index) => submit(phone(index))));
  progress(
    `Outcomes of 60 posts: ${JSON.stringify(statusesIn(await executionsOf(stack.api, id, 60)))}`,
  );

  expect(Math.abs(stack.sandbox.store.texts.length - 20)).toBeLessThanOrEqual(5);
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
