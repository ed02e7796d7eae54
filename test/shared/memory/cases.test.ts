import { actions, ProcessState } from 'sentlyplus-core/hosted';
import { NOW } from '../../support/core';
import { countBy, LIST_ID, phone, times } from '../../support/data';
import { PROMISES } from '../../support/months/promises';
import { DAY, Host, HOUR, liveTexts, MINUTE, statusesOf } from '../../support/simulated-host';

const STORES = ['database', 'list'];
const to = phone(0);

function setUp(place = 'database') {
  const host = new Host();
  const { account } = host;
  const step = host.addStep();
  const rememberIn = place === 'list' ? account.store.addList('Memory').id : undefined;
  const run = (rows, options) =>
    host.run(
      step,
      rows.map((row) => ({ rememberIn, repeatWindowMinutes: 0, ...row })),
      options,
    );
  const send = async (row, options) => (await run([{ to, ...row }], options))[0];
  const campaign = (row, options) =>
    send({ to: undefined, listId: LIST_ID, ...row }, { operation: 'campaign', ...options });
  return { host, account, step, rememberIn, run, send, campaign };
}

describe('a worker that searches for a free place of the Daily Limit', () => {
  test('holds no spare one for which another worker would refuse a text', async () => {
    const { host, account, step, run } = setUp();
    const rows = (...people) => people.map((index) => ({ to: phone(index), dailyLimit: 4 }));
    await run(rows(0, 1));
    const searching = host.start(step, rows(2), { process: new ProcessState() });
    const meanwhile = host.clock.sleep(100).then(() => host.start(step, rows(3)));
    await host.clock.through(Promise.all([searching, meanwhile]));

    expect(account.store.texts).toHaveLength(4);
  });

  test('gets past 5,000 used ones in under 60 calls to the store', async () => {
    const { run, send } = setUp();
    await run([{ to: times(5_000, phone), dailyLimit: 10_000 }]);
    const callStore = jest.fn((call) => call());
    const result = await send({ dailyLimit: 10_000 }, { process: new ProcessState(), callStore });

    expect(result.status).toBe('sent');
    expect(callStore.mock.calls.length).toBeLessThan(60);
  });
});

describe('nobody is texted twice', () => {
  test.each(STORES)('by a Send At that has just passed at the second run: %s', async (place) => {
    const { host, account, send } = setUp(place);
    const row = { sendAt: new Date(NOW + 2 * MINUTE), repeatWindowMinutes: 10 };
    await send(row);
    host.pass(3 * MINUTE);

    expect(await send(row)).toMatchObject({ status: 'skipped' });
    expect(account.store.texts).toHaveLength(1);
  });

  test.each(STORES)('by such a campaign: %s', async (place) => {
    const { host, account, campaign } = setUp(place);
    const row = { sendAt: new Date(NOW + 2 * MINUTE), repeatWindowMinutes: 10 };
    await campaign(row);
    host.pass(3 * MINUTE);

    expect(await campaign(row)).toMatchObject({ status: 'skipped' });
    expect(account.store.jobs.size).toBe(1);
  });

  test('by a window, when a row of the list is full of keys', async () => {
    const keys = PROMISES.keysInListRow;
    const { account, run, send } = setUp('list');
    for (let order = 0; order < keys; order++) await send({ sendOnceKey: `order-${order}` });
    const rows = ['One', 'Two'].map((message) => ({ to, message, repeatWindowMinutes: 10 }));
    await run(rows);

    expect(statusesOf(await run(rows))).toEqual(['skipped', 'skipped']);
    expect(account.store.texts).toHaveLength(keys + 2);
  });

  test.each(STORES)('by a Retry whose window is long over: %s', async (place) => {
    const { host, account, send } = setUp(place);
    const execution = host.newExecution();
    await send({ repeatWindowMinutes: 10 }, { execution });
    host.pass(3 * DAY);

    const again = { repeatWindowMinutes: 10, message: 'Other words' };
    expect(await send(again, { execution, isRetry: true })).toMatchObject({ status: 'skipped' });
    expect(account.store.texts).toHaveLength(1);
  });

  test('by a worker whose write lands 249 ms late, and wipes out a reservation', async () => {
    const { host, account, step, send } = setUp();
    const row = { to, sendOnceKey: 'welcome' };
    const { entries } = step.store.store;
    await send(row);
    // The rival's write holds the store as it is after that text. It has not landed yet.
    const rivalsWrite = [...entries];
    entries.clear();
    const landing = host.clock.sleep(249).then(() => {
      entries.clear();
      for (const entry of rivalsWrite) entries.add(entry);
    });

    expect(await send(row, { process: new ProcessState() })).toMatchObject({ status: 'skipped' });
    await landing;
    expect(account.store.texts).toHaveLength(1);
  });

  test.each(STORES)('by a Retry whose key has changed: %s', async (place) => {
    const { host, account, send } = setUp(place);
    const execution = host.newExecution();
    await send({ sendOnceKey: '101' }, { execution });

    const retried = await send({ sendOnceKey: '102' }, { execution, isRetry: true });
    expect(retried).toMatchObject({ status: 'skipped', reason: expect.stringMatching(/^Retry/) });
    expect(account.store.texts).toHaveLength(1);
  });
});

describe('with a list, a key knows its job', () => {
  const KEY = { sendOnceKey: 'booking-7' };
  const inDays = (days) => ({ ...KEY, sendAt: new Date(NOW + days * DAY) });

  test('a repeat gives the first job', async () => {
    const { send } = setUp('list');
    const { jobId } = await send(KEY);
    expect(await send(KEY)).toMatchObject({ status: 'skipped', jobId });
  });

  describe.each(['send', 'campaign'])('in a %s', (kind) => {
    test('a cancel frees it for another Send At, and not for the same', async () => {
      const { host, account, [kind]: send } = setUp('list');
      await send(inDays(2));
      const [jobId] = account.store.jobs.keys();
      await host.act(actions.cancelJob, { jobId });
      host.pass(HOUR);

      const same = await send(inDays(2));
      expect(same).toMatchObject({ status: 'skipped', reason: expect.stringMatching(/cancel/i) });
      expect(same.reason).not.toMatch(/already went/);
      for (const days of [3, 3, 4]) await send(inDays(days));
      expect([...account.store.jobs.values()]).toMatchObject([{ scheduled: NOW + 3 * DAY }]);
    });

    test('a job that failed for lack of credits frees it', async () => {
      const { host, account, [kind]: send } = setUp('list');
      account.settings.credits = 0;
      await send(KEY);
      host.pass(MINUTE);
      account.settings.credits = 100;
      for (let run = 0; run < 2; run++) {
        await send(KEY);
        host.pass(MINUTE);
      }

      expect(liveTexts(account)).toHaveLength(kind === 'send' ? 1 : 4);
    });
  });

  test.each([
    [
      'failed, but may have sent some',
      (job) => Object.assign(job, { status: 6, failureReason: 1 }),
    ],
    ['was deleted after its time', (job, { account }) => account.store.jobs.delete(job.id)],
    ['was cleared with its month', (_job, { host }) => host.pass(25 * DAY)],
  ])('a job that %s frees nothing', async (_what, change) => {
    const world = setUp('list');
    const { jobId } = await world.send(inDays(1));
    world.host.pass(2 * DAY);
    change(world.account.store.jobs.get(jobId), world);

    const later = { ...KEY, sendAt: new Date(world.host.clock.now + DAY) };
    expect(await world.send(later)).toMatchObject({ status: 'skipped', jobId });
  });

  test("a job that is missing after a month's end is not taken for cancelled", async () => {
    const { host, account, send } = setUp('list');
    const { jobId } = await send(inDays(24));
    host.pass(23 * DAY);

    expect(await send(inDays(25))).toMatchObject({ status: 'skipped', jobId });
    expect(account.store.texts).toHaveLength(1);
  });
});

describe('a reason is true', () => {
  test.each(['send', 'campaign'])("n8n's database knows no job, and says so: %s", async (kind) => {
    const { host, account, [kind]: send } = setUp();
    account.settings.credits = 0;
    await send({ sendOnceKey: 'welcome' });
    host.pass(MINUTE);

    const { status, reason } = await send({ sendOnceKey: 'welcome' });
    expect(status).toBe('skipped');
    expect(reason).toMatch(/was handed to SentlyPlus.*Its job there shows/);
    expect(reason).not.toMatch(/already went/);
  });

  test.each(STORES)('a campaign is known by its template: %s', async (place) => {
    const { account, campaign } = setUp(place);
    const row = { message: 'Hi *|First Name|*', repeatWindowMinutes: 10 };
    await campaign(row);
    const list = account.store.lists.get(LIST_ID);
    for (const item of list.items) item.values.set(list.column('First Name'), 'Kim');

    expect(await campaign(row)).toMatchObject({
      status: 'skipped',
      reason: expect.stringMatching(/merge/i),
    });
  });
});

describe('an entry belongs to its account and its step', () => {
  const GUARDS = [{ sendOnceKey: 'welcome' }, { repeatWindowMinutes: 60 }, { dailyLimit: 1 }];

  describe.each([{ baseUrl: 'http://127.0.0.1:4010' }, { consumerKey: 'other-key' }])(
    'a rehearsal with %j',
    (settings) => {
      test.each(GUARDS)('holds back nothing on the real account: %j', async (guard) => {
        const { host, account, send } = setUp();
        const rehearsal = { account: host.addAccount(settings) };
        await send(guard, rehearsal);

        expect(await send(guard)).toMatchObject({ status: 'sent' });
        for (const options of [rehearsal, {}]) await send(guard, options);
        expect([account, rehearsal.account].map(({ store }) => store.texts.length)).toEqual([1, 1]);
      });
    },
  );

  test('a new secret, or another spelling of the base URL, is the same account', async () => {
    const { account, send } = setUp();
    await send({ sendOnceKey: 'welcome' });
    account.settings.consumerSecret = 'renewed';
    account.baseUrl += '/api/';

    expect(await send({ sendOnceKey: 'welcome' })).toMatchObject({ status: 'skipped' });
  });

  test("a Retry sends the second step's text, when two steps share a list", async () => {
    const { host, account, rememberIn, send } = setUp('list');
    const [second, execution] = [host.addStep(), host.newExecution()];
    await send({ message: 'First' }, { execution });
    const row = { to, message: 'Second', rememberIn };
    const retry = async () => (await host.run(second, [row], { execution, isRetry: true }))[0];

    expect(statusesOf([await retry(), await retry()])).toEqual(['sent', 'skipped']);
    expect(account.store.texts.map(({ message }) => message)).toEqual(['First', 'Second']);
  });

  test('a key in a list is shared by a node and a Zap', async () => {
    const { host, rememberIn, send } = setUp('list');
    await send({ sendOnceKey: 'welcome' });

    const row = { to, sendOnceKey: 'welcome', rememberIn };
    expect(statusesOf(await host.run(host.addStep('zapier'), [row]))).toEqual(['skipped']);
  });
});

describe.each(STORES)('a row that its key holds back: %s', (place) => {
  test.each([
    ['send', 'sent'],
    ['preview', 'ready'],
  ])('does not count for Max Recipients in a %s', async (operation, status) => {
    const { run } = setUp(place);
    const sheet = (count) =>
      times(count, (index) => ({ to: phone(index), sendOnceKey: 'welcome', maxRecipients: 3 }));
    await run(sheet(3));

    expect(countBy(await run(sheet(7), { operation }), 'status')).toEqual({
      skipped: 3,
      rejected: 4,
    });
    expect(countBy(await run(sheet(6), { operation }), 'status')).toEqual({
      skipped: 3,
      [status]: 3,
    });
  });

  test("stops no later run as 'in the past'", async () => {
    const { host, run } = setUp(place);
    const booking = (day) => ({
      to: phone(day),
      sendOnceKey: `booking-${day}`,
      sendAt: new Date(NOW + day * DAY + HOUR),
    });
    await run([booking(0)]);
    host.pass(DAY);

    const today = await run([booking(0), booking(1)], { stopOnError: true });
    expect(statusesOf(today)).toEqual(['skipped', 'sent']);
    // A late row that never went is still refused, each time.
    const late = { ...booking(0), to: phone(9) };
    expect(statusesOf([...(await run([late])), ...(await run([late]))])).toEqual([
      'rejected',
      'rejected',
    ]);
  });

  test("is not 'in the past' as a campaign either", async () => {
    const { host, campaign } = setUp(place);
    const row = { sendOnceKey: 'spring', sendAt: new Date(NOW + HOUR) };
    await campaign(row);
    host.pass(DAY);

    expect(await campaign(row)).toMatchObject({ status: 'skipped' });
  });
});

test.each(STORES)(
  'a retry that finds its campaign in the %s while planning a removal does not send the next row’s copy',
  async (place) => {
    const { host, account, run } = setUp(place);
    const rows = times(2, () => ({ listId: LIST_ID, skipOptedOut: true, removeOptedOut: true }));
    const options = { operation: 'campaign', execution: 'one' };
    await run(rows, options);
    const list = account.store.lists.get(LIST_ID);
    await host.act(actions.addToDoNotText, { phoneNumber: list.phoneOf(list.items[0]) });

    expect(statusesOf(await run(rows, { ...options, isRetry: true }))).toEqual([
      'skipped',
      'skipped',
    ]);
    expect(account.store.jobs.size).toBe(1);
  },
);

test('a text goes, and is remembered, when another run deletes its row of the list just before the write', async () => {
  const { account, rememberIn, send } = setUp('list');
  await send({ sendOnceKey: 'first' });
  const list = account.store.lists.get(rememberIn);
  const [row] = list.items;
  const handle = account.handle.bind(account);
  account.handle = (request) => {
    if (request.method === 'PUT' && list.items.includes(row)) list.remove(row);
    return handle(request);
  };

  expect((await send({ sendOnceKey: 'second' })).status).toBe('sent');
  expect(list.items).not.toContain(row);
  expect((await send({ sendOnceKey: 'second' })).status).toBe('skipped');
});

test.each([
  ['+541123456789', '+5491123456789'],
  ['+5491123456789', '+541123456789'],
])('one run texts %s once among others, though it comes again as %s', async (first, again) => {
  const { account, run } = setUp();
  const results = await run([first, phone(1), again, phone(2)].map((to) => ({ to })));

  expect(statusesOf(results)).toEqual(['sent', 'sent', 'skipped', 'sent']);
  expect(account.store.texts).toHaveLength(3);
});
