import { awaitDeliveries } from 'sentlyplus-core/hosted';
import { FAULT_ANSWERS } from '../../../sandbox/faults';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { NOW } from '../../support/core';
import { countBy, phone, times, writesIn } from '../../support/data';
import { sendJob, setUpLive } from '../../support/deliveries';

const { fails, unsubscribes, switchedOff } = TEST_NUMBERS;
const wait = (world, texts, seconds, until = 'delivery') =>
  awaitDeliveries(world.run(), texts, { seconds, until });
const waited = ({ clock }) => (clock.now - NOW) / 1000;

async function oneJobEach(world, numbers) {
  const texts = [];
  for (const number of numbers) texts.push(...(await sendJob(world, [number])));
  world.sandbox.requests = [];
  return texts;
}

test.each([true, false])(
  'it ends as soon as all is known (sentCountsReported %s)',
  async (sentCountsReported) => {
    const world = setUpLive({ sentCountsReported, hideDirectLists: true });
    const numbers = [phone(1), fails, unsubscribes];
    const texts = [...(await sendJob(world, numbers)), ...(await oneJobEach(world, numbers))];
    const each = [
      { delivery: 'delivered', optedOut: false },
      { delivery: 'failed', optedOut: false },
      { delivery: 'delivered', optedOut: true },
    ];

    expect(await wait(world, texts, 600)).toMatchObject([...each, ...each]);
    expect(waited(world)).toBeLessThan(5);
  },
);

test('a report that comes in the last second is seen', async () => {
  const whileAsleep = (world) => waited(world) >= 99.5 && world.sandbox.advance(5);
  const world = setUpLive({}, { whileAsleep });

  expect(await wait(world, await oneJobEach(world, [phone(1)]), 100)).toMatchObject([
    { delivery: 'delivered' },
  ]);
  expect(waited(world)).toBe(100);
});

test('an empty account gives not_sent, with the cause and the cure', async () => {
  const world = setUpLive({ credits: 1 });

  expect(await wait(world, await oneJobEach(world, times(2, phone)), 60)).toMatchObject([
    { delivery: 'delivered' },
    {
      delivery: 'not_sent',
      deliveryReason: expect.stringMatching(/too few credits\. Buy credits/),
    },
  ]);
});

test('until the start, it ends once the credits are checked', async () => {
  const world = setUpLive({ credits: 1 });
  const texts = await oneJobEach(world, [switchedOff, phone(1)]);

  expect(await wait(world, texts, 600, 'start')).toMatchObject([
    { delivery: 'pending' },
    { delivery: 'not_sent' },
  ]);
  expect(waited(world)).toBe(1);
});

test('a text for after the wait costs no request, and one for during the wait is followed', async () => {
  const world = setUpLive();
  const late = await sendJob(world, [phone(1)], new Date(NOW + 3_600_000));
  const soon = await sendJob(world, [phone(2)], new Date(NOW + 20_000));
  world.sandbox.requests = [];

  expect(await wait(world, late, 600)).toMatchObject([{ delivery: 'scheduled' }]);
  expect([world.sandbox.requests, waited(world)]).toEqual([[], 0]);
  expect(await wait(world, soon, 600)).toMatchObject([{ delivery: 'delivered' }]);
});

test('a job that disappears is unknown, never not_sent', async () => {
  const world = setUpLive({}, { whileAsleep: ({ sandbox }) => sandbox.clearDirectSends() });

  expect(await wait(world, await oneJobEach(world, [phone(1)]), 60)).toMatchObject([
    { delivery: 'unknown' },
  ]);
});

test.each(Object.keys(FAULT_ANSWERS))(
  'the fault %s leaves the text pending, and writes nothing',
  async (kind) => {
    const world = setUpLive({ credits: 0 });
    const texts = await oneJobEach(world, [phone(1)]);
    world.sandbox.faults.add({ kind, times: 1e6 });

    expect(await wait(world, texts, 60)).toMatchObject([
      {
        delivery: 'pending',
        deliveryReason: expect.stringContaining('could not be checked'),
        optedOut: null,
      },
    ]);
    expect(writesIn(world.sandbox)).toEqual([]);
    expect(waited(world)).toBeLessThanOrEqual(70);
  },
);

test('stopping the run ends the wait within a second', async () => {
  const stop = new AbortController();
  const whileAsleep = (world) => waited(world) >= 200 && stop.abort();
  const world = setUpLive({}, { runtime: { signal: stop.signal }, whileAsleep });

  expect(await wait(world, await oneJobEach(world, [phone(1)]), 600)).toMatchObject([
    { delivery: 'pending' },
  ]);
  expect(waited(world)).toBeLessThan(201);
});

test("it leaves time for a write before the host's deadline, even if the service hangs", async () => {
  const wrap = (transport) => async (request) => {
    if (!request.url.includes('campaignjob')) return transport(request);
    world.clock.now += request.timeoutMs;
    throw new Error('timeout');
  };
  const world = setUpLive({}, { runtime: { deadline: NOW + 26_000 }, wrap });

  expect(await wait(world, await oneJobEach(world, [phone(1)]), 600)).toMatchObject([
    { delivery: 'pending' },
  ]);
  await expect(sendJob(world, [phone(2)])).resolves.toHaveLength(1);
});

test.each([
  [false, 27],
  [true, 4_001],
])(
  'ten minutes for 1,000 one-person jobs with no report (unlisted: %s) take %i requests',
  async (hideDirectJobs, requests) => {
    const world = setUpLive({ hideDirectJobs }, { whileAsleep: () => undefined });
    const texts = await oneJobEach(world, times(1000, phone));

    expect(countBy(await wait(world, texts, 600), 'delivery')).toEqual({ pending: 1000 });
    expect(waited(world)).toBe(600);
    expect(world.sandbox.requests).toHaveLength(requests);
  },
);
