import { addSampleMonitors, MONITORS } from '../../../sandbox/monitors';
import { waitFor } from '../../../scripts/lib/shell';
import { readExample } from '../../../scripts/n8n/examples';
import { countBy, phone, times, writesIn } from '../../support/data';
import { liveTexts } from '../../support/simulated-host';
import { useStack } from '../support/stack';
import {
  executionsOf,
  listExecutions,
  pick,
  postJson,
  rowsWorkflow,
  step,
  VERSION_5,
} from '../support/workflows';

const stack = useStack();

beforeEach(() => void (stack.sandbox.settings.jobStepMs = 20));

const heard = () => liveTexts(stack.sandbox).map(({ to, message }) => `${to} ${message}`);

async function publish(workflow) {
  const { id } = await stack.api.createWorkflow(workflow, stack.credential);
  await stack.api.activate(id);
  return id;
}

const changeStep = (parameters, more) =>
  step(
    'sms',
    'sendOnChange',
    {
      ...{ sender: pick('FernCafe'), to: phone(0), message: '=Now {{ $json.state }}' },
      ...{ about: '={{ $json.id }}', state: '={{ $json.state }}', ...parameters },
    },
    { ...VERSION_5, ...more },
  );

test.each(['monitor-alerts', 'booking-updates'])(
  'the example %s has three nodes at most, and no expression but dragged fields',
  (name) => {
    const nodes = readExample(name, stack).nodes.filter(({ type }) => !type.endsWith('stickyNote'));
    const expressions = JSON.stringify(nodes).match(/\{\{.*?\}\}/g);

    expect(nodes.length).toBeLessThanOrEqual(3);
    expect(expressions.filter((one) => !/^\{\{ \$json(\.\w+)+ \}\}$/.test(one))).toEqual([]);
  },
);

test('the monitor polls, and texts two staff once when it goes down and once when it is back', async () => {
  const { api, sandbox } = stack;
  addSampleMonitors(sandbox.crm);
  const workflow = readExample('monitor-alerts', stack);
  workflow.nodes[1].parameters.rule.interval = [{ field: 'seconds', secondsInterval: 2 }];
  const id = await publish(workflow);
  async function threePolls() {
    const ended = async () => (await listExecutions(api, id)).filter((one) => one.stoppedAt).length;
    const before = await ended();
    await waitFor('three polls', async () => (await ended()) >= before + 3);
  }

  await threePolls();
  expect(writesIn(sandbox)).toEqual([]);
  for (const status of ['down', 'up']) {
    sandbox.crm.save(MONITORS, { id: 'shop', status });
    await threePolls();
  }
  sandbox.requests = [];
  await threePolls();
  await api.call('POST', `/workflows/${id}/deactivate`, {});

  const runs = await executionsOf(api, id);
  expect(countBy(runs, 'status')).toEqual({ success: runs.length });
  expect(writesIn(sandbox)).toEqual([]);
  expect(heard()).toEqual(
    ['down', 'up'].flatMap((status) =>
      ['+61491570159', '+61491571491'].map((to) => `${to} The web shop is ${status}.`),
    ),
  );
});

test('a booking that moves and moves back is told each time, though each webhook comes three times at once', async () => {
  const { api, n8n, sandbox } = stack;
  sandbox.settings.latencyMs = 50;
  const id = await publish(readExample('booking-updates', stack));
  const days = ['Saturday 7 pm', 'Friday 7 pm', 'Saturday 7 pm'];
  for (const [round, when] of days.entries()) {
    const booking = { id: 1042, mobile: '0491 570 110', when, status: 'confirmed' };
    await Promise.all(times(3, () => postJson(`${n8n.url}/webhook/booking-changed`, booking)));
    await executionsOf(api, id, 3 * (round + 1));
  }

  const results = (await executionsOf(api, id, 9)).flatMap((run) => run.output('Tell Client'));
  expect(countBy(results, 'status')).toEqual({ sent: 3, skipped: 6 });
  expect(heard()).toEqual(
    days.map((when) => `+61491570110 Your Fern Cafe booking for ${when} is confirmed.`),
  );
});

test('false and 0 are states, a missing one is told, and each node has its own things', async () => {
  const NORMAL = { options: { normalState: 'false' } };
  const [one, other] = [
    await rowsWorkflow(stack, [changeStep(NORMAL)]),
    await rowsWorkflow(stack, [changeStep(NORMAL)]),
  ];
  const results = [];
  for (const state of [false, 0, 0, null, false])
    results.push(...(await one.run([{ id: 'door', state }])).output());
  results.push(...(await other.run([{ id: 'door', state: false }])).output());

  expect(results.map(({ state, status }) => `${state} ${status}`)).toEqual([
    ...['false skipped', '0 sent', '0 skipped', ' sent', 'false sent', 'false skipped'],
  ]);
});

test('an About with an empty part is refused, as it would name every booking', async () => {
  const workflow = await rowsWorkflow(stack, [changeStep({ about: '=booking {{ $json.id }}' })]);
  const { error } = await workflow.run([
    { id: 1, state: 'paid' },
    { id: null, state: 'paid' },
  ]);
  expect(error.message).toMatch(/^Row 2: About: a mapped part.*1 sent, 1 rejected/);
});

test('Retry sends a state that had no credits, but not after a newer one was told', async () => {
  const { api, sandbox } = stack;
  const workflow = await rowsWorkflow(stack, [changeStep({ purpose: 'notice' })]);
  const rows = (first, second) => [
    { id: 'a', state: first },
    { id: 'b', state: second },
  ];
  sandbox.settings.credits = 0;
  const failed = await workflow.run(rows('a Friday', 'b Friday'));
  sandbox.settings.credits = 100;
  await workflow.run(rows('a Sunday').slice(0, 1));
  await api.call('POST', `/executions/${failed.id}/retry`, { loadWorkflow: true });

  const retried = (await executionsOf(api, workflow.id, 3)).at(-1);
  expect(failed.error.message).toMatch(/too few credits/);
  expect(retried.output().map(({ reasonCode }) => reasonCode)).toEqual(['too_late', null]);
  expect(heard()).toEqual([`${phone(0)} Now a Sunday`, `${phone(0)} Now b Friday`]);
});
