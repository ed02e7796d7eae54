import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { phone, times } from '../../support/data';
import { startServer } from '../../support/servers';
import { useStack } from '../support/stack';
import {
  chain,
  executionsOf,
  VERSION_3,
  node,
  pick,
  rowsWorkflow,
  sendStep,
  to,
} from '../support/workflows';

// n8n is slow to start, so every workflow here is under way at one kill. Each has its own words.

const stack = useStack();
const rows = (count) => times(count, (index) => ({ to: phone(index) }));
const textsOf = (name, texts = stack.sandbox.store.texts) =>
  texts.filter(({ message }) => message.startsWith(`${name}:`));

/** It never gets a report, so a wait for it outlasts the others' set-up. */
const SILENT = TEST_NUMBERS.switchedOff;

/** Over long before n8n is back. */
const SHORT_WINDOW = { repeatWindowMinutes: 0.01 };

const send = (name, safeguards = SHORT_WINDOW, words = 'Hello') =>
  sendStep({ message: `=${name}: ${words}`, options: { concurrency: 1 }, safeguards }, VERSION_3);

let crm;
/** Answers `answered` times, and then not until n8n has been killed. */
const laterStep = (name, answered = 0) =>
  node(
    'Later',
    'n8n-nodes-base.httpRequest',
    { url: `${crm.url}/${name}/${answered}` },
    { typeVersion: 4.2, executeOnce: true },
  );

const inLoop = (batchSize, step, later) =>
  rowsWorkflow(
    stack,
    [node('Loop', 'n8n-nodes-base.splitInBatches', { batchSize }, { typeVersion: 3 }), step, later],
    {
      connections: {
        Loop: { main: [[], to('Step')] },
        Step: { main: [to('Later')] },
        Later: { main: [to('Loop')] },
      },
    },
  );

async function inSubWorkflow(step) {
  const start = node(
    'Start',
    'n8n-nodes-base.executeWorkflowTrigger',
    { inputSource: 'passthrough' },
    { typeVersion: 1.1 },
  );
  const nodes = [start, step];
  const { id } = await stack.api.createWorkflow(
    { name: 'Inner', nodes, connections: chain(nodes) },
    stack.credential,
  );
  await stack.api.activate(id);
  const caller = node('Call', 'n8n-nodes-base.executeWorkflow', { workflowId: id });
  return { ...(await rowsWorkflow(stack, [caller])), id };
}

const ROUNDS = times(4, (round) => ({ to: phone(0), round }));

const AFTER_SEND = {
  later: (name) => [rowsWorkflow(stack, [send(name), laterStep(name)]), rows(50)],
  laterWithList(name) {
    const rememberIn = pick(stack.sandbox.store.addList('Memory').id);
    const step = send(name, { ...SHORT_WINDOW, rememberIn });
    return [rowsWorkflow(stack, [step, laterStep(name)]), rows(5)];
  },
  loop: (name) => [inLoop(5, send(name), laterStep(name, 1)), rows(15)],
  rounds: (name) => [
    inLoop(1, send(name, SHORT_WINDOW, '{{ $json.round }}'), laterStep(name, 1)),
    ROUNDS,
  ],
};

const DURING_SEND = {
  again: (name) => rowsWorkflow(stack, [send(name, {})]),
  noWindow: (name) => rowsWorkflow(stack, [send(name, { repeatWindowMinutes: 0 })]),
  order: (name) =>
    rowsWorkflow(stack, [send(name), node('Earlier', 'n8n-nodes-base.noOp', {})], {
      connections: { Rows: { main: [to('Earlier')] }, Earlier: { main: [to('Step')] } },
    }),
  executionKey: (name) =>
    rowsWorkflow(stack, [send(name, { ...SHORT_WINDOW, sendOnceKey: '={{ $execution.id }}' })]),
  inner: (name) => inSubWorkflow(send(name)),
};

const workflows = {};
let beforeCrash;

beforeAll(async () => {
  const { sandbox } = stack;
  const waiting = new Set();
  crm = await startServer(({ url }) => {
    const [, name, answered] = url.split('/');
    const calls = crm.requests.filter((request) => request.url === url).length;
    if (beforeCrash || calls <= Number(answered)) return {};
    waiting.add(name);
    return undefined;
  });
  for (const [name, make] of Object.entries(AFTER_SEND)) {
    const [made, input] = make(name);
    await (workflows[name] = await made).start(input);
    await waitFor(`the later step of ${name}`, () => waiting.has(name));
  }
  const waits = sendStep({ message: 'waits: Hello', options: { waitSeconds: 300 } }, VERSION_3);
  await (workflows.waits = await rowsWorkflow(stack, [waits])).start([{ to: SILENT }]);
  const isFollowed = ({ endpoint }) => endpoint === 'GET campaignjob/{id}';
  await waitFor('the wait for delivery', () => sandbox.requests.some(isFollowed));
  // A request that hangs times out after 30 seconds, so these are all made first.
  for (const [name, make] of Object.entries(DURING_SEND)) workflows[name] = await make(name);
  for (const name of Object.keys(DURING_SEND)) {
    sandbox.faults.add({ kind: 'hang', endpoint: 'POST sms', skip: 1, afterWork: true });
    await workflows[name].start(rows(250));
    await waitFor(`the second batch of ${name}`, () => textsOf(name).length === 200);
  }
  await stack.restart(() => (beforeCrash = [...sandbox.store.texts]), 'SIGKILL');
});
afterAll(() => crm.close());

const allTextsOf = (name) => [...textsOf(name, beforeCrash), ...textsOf(name)];
const numbersOf = (name) =>
  allTextsOf(name)
    .map((text) => text.to)
    .sort();

/** Clicks Retry on the crashed execution twice, and gives the first retry. */
async function retry(name) {
  const { id } = workflows[name];
  const [crashed] = await executionsOf(stack.api, id);
  expect(crashed.status).toBe('crashed');
  let runs;
  for (const count of [2, 3]) {
    await stack.api.call('POST', `/executions/${crashed.id}/retry`, { loadWorkflow: true });
    runs = await executionsOf(stack.api, id, count);
  }
  return runs[1];
}

describe('n8n crashes in a step after Send, and Retry is clicked after the window', () => {
  test.each([
    ['in a straight workflow', 'later', 50],
    ['with a Remember In list', 'laterWithList', 5],
    ['inside Loop Over Items', 'loop', 15],
  ])('%s', async (_how, name, people) => {
    const { status } = await retry(name);
    expect(numbersOf(name)).toEqual(times(people, phone));
    expect(status).toBe('success');
  });

  test('in a loop that texts one person in every round', async () => {
    await retry('rounds');
    expect(allTextsOf('rounds').map(({ message }) => message)).toEqual(
      ROUNDS.map(({ round }) => `rounds: ${round}`),
    );
  });
});

test('n8n crashes during Wait for Delivery, and the retry gives a delivery for the fallback', async () => {
  expect((await retry('waits')).output()).toMatchObject([
    { status: 'skipped', delivery: 'unknown' },
  ]);
  expect(numbersOf('waits')).toEqual([SILENT]);
});

describe('n8n crashes during Send', () => {
  function expectOnlyTheRest(name, { error }) {
    expect(numbersOf(name)).toEqual(times(250, phone));
    expect(error.message).toContain('100 skipped, 100 unknown, 50 sent');
    expect(error.description).toContain('Unknown (100): rows 101-200');
  }

  test('and the same rows come again within the window', async () => {
    await workflows.again.start(rows(250));
    expectOnlyTheRest('again', (await executionsOf(stack.api, workflows.again.id, 2))[1]);
  });

  test.each([
    ['with no window', 'noWindow'],
    ["when an earlier step stands later in the workflow's nodes", 'order'],
    ["with the execution's ID as the key", 'executionKey'],
    ['on a sub-workflow', 'inner'],
  ])('and Retry is clicked %s', async (_how, name) => {
    expectOnlyTheRest(name, await retry(name));
  });
});
