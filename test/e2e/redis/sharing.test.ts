import { setUp } from '../../support/core';
import { phone, textedNumbers, times } from '../../support/data';
import { hostStore } from '../../support/host-store';
import { people, statuses, stepsOf, tally } from '../../support/redis-steps';
import { useRedis, withRedis } from '../../support/with-redis';

const servers = useRedis();
const KEY = { sendOnceKey: 'welcome' };
const SHARE = { shareWithAllSteps: true };
const newStep = () => ({ store: hostStore() });

function connect(world = setUp()) {
  return { ...stepsOf(withRedis(world, servers.webdis.settings)), before: stepsOf(world) };
}

test("keys are each step's own, unless it shares; then its own still hold, either way", async () => {
  const { send } = connect();
  const [one, other, copy] = times(3, () => ({ store: hostStore() }));
  const shared = { ...KEY, to: people(0, 2), shareWithAllSteps: true };
  expect(statuses(await send(KEY, one))).toEqual(['sent']);
  expect(statuses(await send(KEY, other))).toEqual(['sent']);

  expect(statuses(await send(shared, one))).toEqual(['skipped', 'sent']);
  expect(statuses(await send({ ...shared, to: phone(1) }, copy))).toEqual(['skipped']);
  expect(statuses(await send({ ...KEY, to: phone(1) }))).toEqual(['skipped']);
  expect(statuses(await send({ ...KEY, to: phone(1) }, one))).toEqual(['skipped']);
  expect(statuses(await send({ ...KEY, to: phone(1) }, other))).toEqual(['sent']);
});

describe.each([
  ['Redis', (steps) => steps, {}],
  ["n8n's database", (steps) => steps.before, {}],
  ['its part of the automatic list', (steps) => steps.before, { hasAutomaticList: true }],
])('a step that had its keys in %s', (place, earlier, options) => {
  const row = { ...KEY, to: people(0, 50) };

  test('shares those that it meets, so its copy and a Zap text nobody again', async () => {
    const steps = connect();
    const [step, copy] = [newStep(), newStep()].map((one) => ({ ...one, ...options }));
    const [{ jobId }] = (await earlier(steps).send(row, step)).results;
    expect(tally(await steps.send({ ...row, ...SHARE }, step))).toEqual({ skipped: 50 });

    const report = await steps.send({ ...row, ...SHARE, to: people(0, 51) }, copy);
    expect(tally(report)).toEqual({ skipped: 50, sent: 1 });
    expect(report.results[0].jobId).toBe(place === "n8n's database" ? null : jobId);
    expect(tally(await steps.send(row))).toEqual({ skipped: 50 });
    expect(textedNumbers(steps.sandbox)).toEqual(people(0, 51));
  });

  test('shares nothing in a preview, or with the switch off', async () => {
    const steps = connect();
    const step = { ...newStep(), ...options };
    await earlier(steps).send(row, step);
    await steps.preview({ ...row, ...SHARE }, step);
    await steps.send(row, step);
    expect(tally(await steps.send(row))).toEqual({ sent: 50 });
  });
});

test('a copy still knows what it has skipped once its switch is off', async () => {
  const { send } = connect();
  const copy = newStep();
  await send({ ...KEY, ...SHARE }, newStep());
  await send({ ...KEY, ...SHARE }, copy);
  expect(statuses(await send(KEY, copy))).toEqual(['skipped']);
});

test.each([
  ['Redis', (steps) => steps],
  ["n8n's database", (steps) => steps.before],
])(
  'a key of %s that a full Redis cannot share is not passed over in silence',
  async (_, earlier) => {
    const [steps, step] = [connect(), newStep()];
    await earlier(steps).send(KEY, step);
    await servers.webdis.command('CONFIG', 'SET', 'maxmemory', '1');
    const { results } = await steps
      .send({ ...KEY, ...SHARE }, step)
      .finally(() => servers.webdis.command('CONFIG', 'SET', 'maxmemory', '0'));

    expect(results[0].warning ?? results[0].reason).toContain('Redis is full');
    expect((await steps.send({ ...KEY, ...SHARE }, step)).results).toMatchObject([
      { status: 'skipped', warning: null },
    ]);
    expect(statuses(await steps.send({ ...KEY, ...SHARE }, newStep()))).toEqual(['skipped']);
  },
);

test('a step of version 4 hands its keys on to one of version 5', async () => {
  const { send, before } = connect();
  const old = { ...newStep(), rulesVersion: 4 };
  await before.send({ ...KEY, repeatWindowMinutes: 10 }, old);
  await send({ ...KEY, ...SHARE, repeatWindowMinutes: 10 }, old);
  const row = { ...KEY, ...SHARE, purpose: 'notice', checkCredits: false, to: people(0, 2) };
  expect(statuses(await send(row, { ...newStep(), rulesVersion: 5 }))).toEqual(['skipped', 'sent']);
});

test('a shared key whose job then fails for credits is free for every step', async () => {
  const { send, sandbox } = connect(setUp({ credits: 0 }));
  const [step, copy] = [newStep(), newStep()];
  await send(KEY, step);
  await send({ ...KEY, ...SHARE }, step);
  sandbox.advance(5);
  sandbox.settings.credits = 10;

  expect(statuses(await send({ ...KEY, ...SHARE }, copy))).toEqual(['sent']);
  expect(statuses(await send({ ...KEY, ...SHARE }, step))).toEqual(['skipped']);
});

test('a text in doubt is shared as one in doubt', async () => {
  const { send, sandbox, clock } = connect();
  const step = newStep();
  sandbox.faults.add({ kind: 'drop', afterWork: true, endpoint: 'POST sms' });
  expect(statuses(await send(KEY, step))).toEqual(['unknown']);
  clock.now += 3_600_000;
  await send({ ...KEY, ...SHARE }, step);

  expect(statuses(await send({ ...KEY, ...SHARE }, newStep()))).toEqual(['unknown']);
  expect(sandbox.store.texts).toHaveLength(1);
});

test.each([
  ['Redis', (steps) => steps],
  ['the automatic list', (steps) => steps.before],
])('a cap that is shared from %s ends when it would have', async (_, earlier) => {
  const steps = connect();
  const { send, clock } = steps;
  const [step, copy] = times(2, () => ({ ...newStep(), hasAutomaticList: true }));
  const capped = { atMostEvery: '10 days', ...SHARE };
  await earlier(steps).send({ ...capped, shareWithAllSteps: false }, step);
  clock.now += 9 * 86_400_000;
  await send(capped, step);
  expect(statuses(await send(capped, copy))).toEqual(['skipped']);
  clock.now += 2 * 86_400_000;
  expect(statuses(await send(capped, copy))).toEqual(['sent']);
});

test('a step that shares honours what Zaps stored before Redis', async () => {
  const { send, before } = connect();
  await before.send(KEY, { hasAutomaticList: true });
  expect(statuses(await send({ ...KEY, ...SHARE }, newStep()))).toEqual(['skipped']);
  expect(statuses(await send(KEY, newStep()))).toEqual(['sent']);
});

test('beside Remember In it warns, unless it has a count to share', async () => {
  const { send, sandbox } = connect();
  const row = { ...KEY, ...SHARE, rememberIn: sandbox.store.addList('Memory').id };
  const { results } = await send([row, { ...row, to: phone(1), dailyLimit: 5 }], newStep());

  expect(statuses({ results })).toEqual(['sent', 'sent']);
  expect(results[0].warning).toMatch(/Share With All Steps: this does nothing beside Remember In/);
  expect(results[1].warning).toBeFalsy();
});
