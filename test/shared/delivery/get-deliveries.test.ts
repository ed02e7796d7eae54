import { TEST_NUMBERS } from '../../../sandbox/settings';
import { NOW, setUp } from '../../support/core';
import { countBy, phone, times } from '../../support/data';
import { addList, sendCampaign, sendJob, setUpLive } from '../../support/deliveries';

const { fails, unsubscribes, switchedOff } = TEST_NUMBERS;
const ask = async ({ client }, rows, options) =>
  (await client.getDeliveries(rows, options)).results;
const deliveries = async (world, rows) => (await ask(world, rows)).map(({ delivery }) => delivery);

describe.each([true, false])('with sentCountsReported %s', (sentCountsReported) => {
  const start = (settings) => setUp({ sentCountsReported, ...settings });

  test("a send's results give each person's outcome, and a failed text is no problem", async () => {
    const world = start();
    const sent = await world.client.sendBulk(
      [phone(1), fails, unsubscribes, phone(1)].map((to) => ({
        to,
        message: 'Hi',
        sender: 'FernCafe',
      })),
    );
    expect(await deliveries(world, sent.results)).toEqual(['pending', 'pending', 'pending', null]);
    world.sandbox.advance(5);
    const { results, problem } = await world.client.getDeliveries(sent.results);

    expect(problem).toBeUndefined();
    expect(results).toMatchObject([
      { status: 'checked', phoneNumber: phone(1), delivery: 'delivered', optedOut: false },
      { status: 'checked', phoneNumber: fails, delivery: 'failed', optedOut: false },
      { status: 'checked', delivery: 'delivered', optedOut: true },
      { status: 'skipped', phoneNumber: phone(1), jobId: null, delivery: null },
    ]);
  });

  test('one phone that is off leaves the others of its job pending, but not the one that failed', async () => {
    const world = start();
    const rows = await sendJob(world, [phone(1), switchedOff, fails]);
    const pair = await sendJob(world, [phone(1), switchedOff]);
    world.sandbox.advance(5);
    const results = await ask(world, rows);

    expect(results.map(({ delivery }) => delivery)).toEqual(['pending', 'pending', 'failed']);
    expect(results[0].deliveryReason).toContain('Separate Jobs');
    expect(await deliveries(world, pair)).toEqual(['pending', 'pending']);
  });

  test("a campaign's recipients are delivered, and one who had opted out is not said to be", async () => {
    const world = start();
    const list = addList(world, [phone(1), phone(2), fails, phone(3)]);
    list.items[3].unsubscribed = true;
    const rows = await sendCampaign(world, list);
    world.sandbox.advance(5);
    const results = await ask(world, rows);

    expect(results.map(({ delivery }) => delivery)).toEqual([
      'delivered',
      'delivered',
      'failed',
      'unknown',
    ]);
    expect(results[3].optedOut).toBe(true);
  });

  test('a contact who was added after the campaign is not said to be delivered', async () => {
    const world = start();
    const list = addList(world, times(3, phone));
    const [{ jobId }] = await sendCampaign(world, list);
    world.sandbox.advance(5);
    list.add(new Map([[list.mobile, phone(9)]]));

    expect(await ask(world, [{ jobId, phoneNumber: phone(9) }])).toMatchObject([
      { delivery: 'pending', deliveryReason: expect.stringContaining('may have changed') },
    ]);
  });

  test('a failure that is no longer listed keeps everyone from being called delivered', async () => {
    const world = start();
    const list = addList(world, [phone(1), phone(2), fails]);
    const rows = await sendCampaign(world, list);
    world.sandbox.advance(5);
    const { id } = list.items[2];
    await world.client.contacts.delete(id);
    list.add(new Map([[list.mobile, fails]]), id);

    expect(await ask(world, rows.slice(2))).toMatchObject([
      { delivery: 'pending', deliveryReason: expect.stringContaining('does not name') },
    ]);
  });

  test('without the list, half of the reports do not pass for all', async () => {
    const world = start({ hideDirectLists: true });
    const rows = await sendJob(world, [phone(1), switchedOff]);
    const failing = await sendJob(world, [fails]);
    world.sandbox.advance(5);

    expect(await deliveries(world, [...rows, ...failing])).toEqual([
      'pending',
      'pending',
      'failed',
    ]);
  });

  test.each([false, true])(
    '2,000 rows of 20 finished jobs take 85 requests at most (unlisted: %s)',
    async (hideDirectJobs) => {
      const world = start({ hideDirectJobs });
      const rows = [];
      for (let job = 0; job < 20; job++)
        rows.push(...(await sendJob(world, [fails, unsubscribes, ...times(98, phone)])));
      world.sandbox.advance(5);
      world.sandbox.requests = [];
      const results = await ask(
        world,
        rows.map((row) => ({ ...row, waitSeconds: 600 })),
      );

      expect(countBy(results, 'delivery')).toEqual({ delivered: 1980, failed: 20 });
      expect(world.sandbox.requests).toHaveLength(hideDirectJobs ? 82 : 62);
      expect(world.clock.now).toBe(NOW);
    },
  );
});

test('a job for later is scheduled, with its time, and nobody waits for it; once cancelled it is unknown', async () => {
  const world = setUp();
  const [row] = await sendJob(world, [phone(1)], new Date(NOW + 3_600_000));

  expect(
    await ask(world, [{ ...row, waitSeconds: 600 }], { timeZone: 'Australia/Sydney' }),
  ).toMatchObject([
    { delivery: 'scheduled', deliveryReason: expect.stringContaining('12:00 (Australia/Sydney)') },
  ]);
  expect(world.clock.now).toBe(NOW);
  await world.client.jobs.cancel(row.jobId);
  expect(await ask(world, [row])).toMatchObject([
    { status: 'checked', delivery: 'unknown', optedOut: null },
  ]);
});

test('a job without credits is not sent, with the cure; one that broke off is unknown', async () => {
  const world = setUp({ credits: 0 });
  const rows = await sendJob(world, times(2, phone));
  world.sandbox.advance(5);

  expect((await ask(world, rows))[1]).toMatchObject({
    delivery: 'not_sent',
    deliveryReason: expect.stringContaining('Buy credits'),
  });
  world.sandbox.store.jobs.get(rows[0].jobId).failureReason = 1;
  expect(await deliveries(world, rows)).toEqual(['unknown', 'unknown']);
});

test('numbers are read as a send reads them, however the service spells them', async () => {
  const world = setUp({ respellNumbers: true });
  const [{ jobId }] = await sendJob(world, ['+525555550100', '+61491570156']);
  world.sandbox.advance(5);
  world.sandbox.failText(world.sandbox.store.texts[0]);

  expect(
    await deliveries(world, [
      { jobId: ` ${jobId}`, phoneNumber: '+52 55 5555 0100' },
      { jobId: [jobId], phoneNumber: '0491 570 156', defaultCountry: 'AU' },
    ]),
  ).toEqual(['failed', 'delivered']);
});

test.each([
  [{ phoneNumber: phone(2) }, /Phone Number: \+\d+ is not in the list of job \d+\. Map/],
  [{ phoneNumber: '' }, /Phone Number: /],
  [{ jobId: 'abc' }, /Job ID: "abc" is not an ID/],
  [{ waitSeconds: 601 }, /Wait for Delivery: "601" is out of range/],
  [{ waitSeconds: -1 }, /Wait for Delivery: "-1" is out of range/],
])(
  '%j is refused, and a step that stops on errors does not wait first',
  async (change, message) => {
    const world = setUp();
    const [row] = await sendJob(world, [phone(1)]);
    const { results, problem } = await world.client.getDeliveries(
      [
        { ...row, waitSeconds: 60 },
        { ...row, ...change },
      ],
      { stopOnError: true },
    );

    expect(results.map(({ status }) => status)).toEqual(['checked', 'rejected']);
    expect(problem.message).toMatch(message);
    expect(problem.row).toBe(2);
    expect(world.clock.now).toBe(NOW);
  },
);

test('a service that does not answer is a problem, and is not asked about every job', async () => {
  const world = setUp();
  world.sandbox.faults.add({ kind: 'serverError', endpoint: 'GET campaignjob/{id}', times: 1e6 });
  const rows = times(500, (index) => ({ jobId: 1000 + index, phoneNumber: phone(index) }));
  const { results, problem } = await world.client.getDeliveries(rows, { concurrency: 2 });

  expect(countBy(results, 'status')).toEqual({ not_done: 500 });
  expect(problem.partlyDone).toBe(false);
  expect(world.sandbox.requests.length).toBeLessThan(40);
});

test('a wait ends when all is known, and each row waits no longer than it asked to', async () => {
  const world = setUpLive();
  const [quick] = await sendJob(world, [phone(1)]);
  const [off] = await sendJob(world, [switchedOff]);

  expect(
    await deliveries(world, [
      { ...quick, waitSeconds: '600' },
      { ...off, waitSeconds: 10 },
    ]),
  ).toEqual(['delivered', 'pending']);
  expect((world.clock.now - NOW) / 1000).toBeLessThan(15);
});

test('a fault during the wait keeps the last answer', async () => {
  const world = setUpLive();
  const [row] = await sendJob(world, [switchedOff]);
  world.sandbox.faults.add({ kind: 'drop', endpoint: 'GET campaignjob/{id}', skip: 1, times: 1e6 });

  expect(await ask(world, [{ ...row, waitSeconds: 30 }])).toMatchObject([
    { status: 'checked', delivery: 'pending' },
  ]);
});
