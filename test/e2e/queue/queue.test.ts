import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { progress, waitFor } from '../../../scripts/lib/shell';
import { credentialFor } from '../../../scripts/lib/stack';
import {
  countBy,
  LIST_ID,
  phone,
  requestsTo,
  textedNumbers,
  times,
  writesIn,
} from '../../support/data';
import { redisCredential, startRedis } from '../../support/redis';
import { useStack } from '../support/stack';
import { listenForDeliveries, pollTrigger } from '../support/triggers';
import {
  AUTO_MAP,
  callWebhook,
  executionsOf,
  isOver,
  listExecutions,
  readExecution,
  VERSION_3,
  VERSION_5,
  node,
  pick,
  rowsWorkflow,
  runRows,
  sendStep,
  step,
  turnOn,
} from '../support/workflows';
import { startServices } from './services';
import { keyedWorkflow, overlapThenRepeat, people, resultsIn, startWorker } from './stack';

let services, redis, withRedis;
const workers = [];

afterAll(() => Promise.all(workers.map((worker) => worker.stop())));
const stack = useStack(async () => ({ env: (services = await startServices()).env }));
afterAll(() => Promise.all([services?.stop(), redis?.stop()]));

const addWorker = async () => workers.push(await startWorker(stack, services));

beforeAll(() => Promise.all(times(2, addWorker)));

const jobsDoneBy = ({ logFile }) =>
  readFileSync(logFile, 'utf8').split('Worker finished execution').length - 1;

/** A form in front of a send in the newest version. Gives its ID, and a way to fill it in. */
async function formWorkflow(safeguards, credential = stack.credential) {
  const path = randomUUID();
  const form = node(
    'Form',
    'n8n-nodes-base.formTrigger',
    { formTitle: 'Join', formFields: { values: [{ fieldLabel: 'to' }] }, options: { path } },
    { typeVersion: 2.2, webhookId: path },
  );
  const send = sendStep(
    { safeguards },
    { ...VERSION_3, onError: 'continueRegularOutput', credentials: { sentlyPlusApi: credential } },
  );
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

const statusesIn = (executions) => countBy(resultsIn(executions), 'status');

/** Posts 200 forms twice each, across a token expiry. Gives the count of each status. */
async function postTwice({ id, submit }) {
  const { sandbox } = stack;
  const before = workers.map(jobsDoneBy);
  sandbox.settings.latencyMs = 50;
  sandbox.faults.add({ kind: 'expireToken', endpoint: 'POST sms', skip: 80 });

  const replies = await Promise.all(times(400, (index) => submit(phone(Math.floor(index / 2)))));
  const statuses = statusesIn(await executionsOf(stack.api, id, 400, 600_000));
  progress(`Outcomes of 400 posts: ${JSON.stringify(statuses)}`);

  expect(countBy(replies, 'status')).toEqual({ 200: 400 });
  expect([...new Set(textedNumbers(sandbox))]).toEqual(times(200, phone));
  expect(
    requestsTo(sandbox, 'POST sms').filter(({ succeeded }) => !succeeded).length,
  ).toBeGreaterThan(0);
  expect(workers.filter((one, index) => jobsDoneBy(one) === before[index])).toEqual([]);
  return statuses;
}

// n8n's store has no lock that workers share, so the manual states a gap for it.
test.each([
  ["n8n's database", 2],
  ['a list', 0],
])(
  'with the memory in %s, 200 forms posted twice over two workers and a token expiry give at most %i doubles',
  async (place, gap) => {
    const { store } = stack.sandbox;
    await postTwice(
      await formWorkflow(
        place === 'a list' ? { rememberIn: pick(store.addList('Memory').id) } : {},
      ),
    );
    expect(store.texts.length - 200).toBeLessThanOrEqual(gap);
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

describe('with Redis and three workers', () => {
  beforeAll(async () => {
    await addWorker();
    redis = await startRedis();
    const data = { ...credentialFor(stack.sandbox), ...redisCredential(redis.settings) };
    withRedis = await stack.api.saveCredential('With Redis', data);
  });

  const expectOneTextEach = (count) =>
    expect(textedNumbers(stack.sandbox)).toEqual(times(count, phone));
  const workflowWith = (parameters) =>
    keyedWorkflow(stack, { credential: withRedis, ...parameters });
  beforeEach(() => void (stack.sandbox.settings.latencyMs = 50));

  /** Gives a promise that the run's third request has reached the service, which never answers it. */
  function hangThirdRequest() {
    stack.sandbox.faults.add({ kind: 'hang', endpoint: 'POST sms', skip: 2, afterWork: true });
    return waitFor('the third request', () => stack.sandbox.store.texts.length === 300);
  }

  test('200 forms posted twice give one text each, and none is unknown', async () => {
    expect(await postTwice(await formWorkflow({}, withRedis))).toEqual({ sent: 200, skipped: 200 });
    expectOneTextEach(200);
  });

  test('six runs at once of different people erase no key', async () => {
    const before = workers.map(jobsDoneBy);
    const { first, repeat } = await overlapThenRepeat(stack, { credential: withRedis });

    expect(countBy(first, 'status')).toEqual({ sent: 900 });
    expect(countBy(repeat, 'status')).toEqual({ skipped: 900 });
    expectOneTextEach(900);
    expect(workers.filter((one, index) => jobsDoneBy(one) > before[index]).length).toBeGreaterThan(
      1,
    );
  });

  test('six copies of one run text each person once', async () => {
    const results = await (await workflowWith()).runAtOnce(...times(6, () => people(0, 150)));
    expect(countBy(results.flat(), 'status')).toEqual({ sent: 150, skipped: 750 });
    expectOneTextEach(150);
  });

  test('three copies of one webhook at once give one text on each change', async () => {
    const send = step(
      'sms',
      'sendOnChange',
      { sender: pick('FernCafe'), to: phone(0), about: 'B-1', message: '={{ $json.day }}' },
      { ...VERSION_5, credentials: { sentlyPlusApi: withRedis } },
    );
    const workflow = await rowsWorkflow(stack, [send]);
    const before = workers.map(jobsDoneBy);
    const days = times(6, (round) => (round % 2 ? 'Friday' : 'Saturday'));
    stack.sandbox.settings.jobStepMs = 20;
    for (const [round, day] of days.entries()) {
      await Promise.all(times(3, () => workflow.start([{ day }])));
      await executionsOf(stack.api, workflow.id, 3 * (round + 1));
    }

    expect(statusesIn(await executionsOf(stack.api, workflow.id))).toEqual({
      sent: 6,
      skipped: 12,
    });
    expect(stack.sandbox.store.texts.map(({ message }) => message)).toEqual(days);
    expect(workers.filter((one, index) => jobsDoneBy(one) > before[index])).toHaveLength(3);
  });

  test('a Daily Limit of 200 gives 200', async () => {
    const { runAtOnce } = await workflowWith({ safeguards: { dailyLimit: 200 } });
    const results = await runAtOnce(...times(6, (run) => people(150 * run, 150)));
    expect(countBy(results.flat(), 'status')).toEqual({ sent: 200, not_sent: 700 });
    expect(stack.sandbox.store.texts).toHaveLength(200);
  });

  test('a restart of Redis in mid-run doubles nobody', async () => {
    const { sandbox } = stack;
    const { runAtOnce } = await workflowWith({ options: { concurrency: 1 } });
    sandbox.settings.latencyMs = 300;
    const running = runAtOnce(people(0, 1_000));
    await waitFor('the first texts', () => sandbox.store.texts.length >= 200);
    await redis.restart(() => expect(sandbox.store.texts.length).toBeLessThan(1_000));
    await running;
    const [repeat] = await runAtOnce(people(0, 1_000));

    expect(countBy(repeat, 'status').unknown).toBeUndefined();
    expectOneTextEach(1_000);
  });

  // Last, as it leaves two workers.
  test('a worker that is killed in mid-run doubles nobody', async () => {
    const { id, start } = await workflowWith({ options: { concurrency: 1 } });
    const hung = hangThirdRequest();
    await start(people(0, 500));
    await hung;
    const [cutOff] = await listExecutions(stack.api, id);
    const isItsWorker = ({ logFile }) =>
      readFileSync(logFile, 'utf8').includes(`Worker started execution ${cutOff.id} `);
    await workers.find(isItsWorker).stop('SIGKILL');
    await start(people(0, 500));
    const repeat = await waitFor('the repeat', async () =>
      (await listExecutions(stack.api, id)).slice(1).find(isOver),
    );

    expect(statusesIn([await readExecution(stack.api, repeat.id)])).toEqual({
      skipped: 200,
      unknown: 100,
      sent: 200,
    });
    expectOneTextEach(500);
  });
});
