import fc from 'fast-check';
import { actions, previewSend, ProcessState, runRows, sendBulk } from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { ENTRIES_PER_KIND } from '../../../shared/memory/list/cell';
import { setUp } from '../../support/core';
import {
  countBy,
  LIST_ID,
  phone,
  requestsTo,
  textedNumbers,
  times,
  writesIn,
} from '../../support/data';
import { setUpLive } from '../../support/deliveries';
import { hostStore } from '../../support/host-store';
import { runs } from '../../support/long-runs';
import { useRedis, withRedis } from '../../support/with-redis';

// What every store must do. WITH_REDIS=1 adds Redis behind each front, which takes redis-server and webdis.
const servers = process.env.WITH_REDIS ? useRedis() : {};
const FRONTS = process.env.WITH_REDIS ? ['webdis', 'upstash'] : [];
const STORES = ['host', 'list', ...FRONTS];

const MINUTE = 60_000;
const DAY = 1_440 * MINUTE;
const statuses = ({ results }) => results.map(({ status }) => status);

function withMemory(kind, settings) {
  const core = setUp(settings);
  const world = servers[kind] ? withRedis(core, servers[kind].settings) : core;
  const store = kind === 'list' ? undefined : hostStore();
  const memoryList = world.sandbox.store.addList('Memory');
  const rememberIn = store ? undefined : memoryList.id;
  const run = (options) => world.run({ store, ...options });
  const rowsOf = (rows) =>
    [rows]
      .flat()
      .map((row) => ({ to: phone(0), message: 'Hi', sender: 'FernCafe', rememberIn, ...row }));
  return {
    ...world,
    store,
    memoryList,
    send: (rows, options) => sendBulk(run(options), rowsOf(rows)),
    preview: (rows) => previewSend(run(), rowsOf(rows)),
    toList: (row, action = actions.sendToList) =>
      runRows(run(), action, rowsOf({ listId: LIST_ID, campaignId: '', ...row })),
  };
}

describe.each(STORES)('in the store %s', (kind) => {
  const WINDOW = { repeatWindowMinutes: 10 };

  test('a repeat is skipped with the way out; another text, number or time is not', async () => {
    const { send, sandbox } = withMemory(kind);
    await send(WINDOW);
    const again = await send(
      [{}, { message: 'Bye' }, { to: phone(1) }, { sendAt: '2027-01-12T09:00Z' }].map((row) => ({
        ...WINDOW,
        ...row,
      })),
    );

    expect(statuses(again)).toEqual(['skipped', 'sent', 'sent', 'sent']);
    expect(again.results[0].reason).toMatch(/^Repeat Window: .*10 minutes.*set Repeat Window to 0/);
    expect(again.problem).toBeUndefined();
    expect(statuses(await send({ repeatWindowMinutes: 0 }))).toEqual(['sent']);
    expect(sandbox.store.texts).toHaveLength(5);
  });

  test('a window holds for its whole length, and at most an eighth longer', async () => {
    const gaps = fc.array(fc.integer({ min: 0, max: 25 * MINUTE }), { minLength: 2, maxLength: 6 });
    const property = fc.asyncProperty(gaps, async (steps) => {
      const { send, clock } = withMemory(kind);
      let sentAt = -Infinity;
      for (const gap of steps) {
        const at = (clock.now += gap);
        const [status] = statuses(await send(WINDOW));
        if (at - sentAt < 10 * MINUTE - 2_000) expect(status).toBe('skipped');
        if (at - sentAt > 11.25 * MINUTE + 2_000) expect(status).toBe('sent');
        if (status === 'sent') sentAt = at;
      }
    });
    await fc.assert(property, { seed: 3, numRuns: runs(75) });
  });

  test('a time that is worked out from the present does not make a repeat a new text', async () => {
    const { send, clock } = withMemory(kind);
    const inAnHour = () =>
      send({ ...WINDOW, sendAt: new Date((clock.now += 4_321) + 60 * MINUTE) });
    expect([...statuses(await inAnHour()), ...statuses(await inAnHour())]).toEqual([
      'sent',
      'skipped',
    ]);
  });

  test('copies that are allowed within a run all go, and none goes again', async () => {
    const { send } = withMemory(kind);
    const copies = times(2, () => ({ ...WINDOW, allowDuplicates: true }));
    expect(statuses(await send(copies))).toEqual(['sent', 'sent']);
    expect(statuses(await send(copies))).toEqual(['skipped', 'skipped']);
  });

  test('a key goes to a number once, whatever the text and however late', async () => {
    const { send, clock } = withMemory(kind);
    expect(
      statuses(await send([{ sendOnceKey: 1001 }, { sendOnceKey: '1001', message: 'Hey' }])),
    ).toEqual(['sent', 'skipped']);
    clock.now += 400 * DAY;
    const later = await send([
      { sendOnceKey: '1001', message: 'Other words' },
      { sendOnceKey: '1002' },
      { sendOnceKey: '1001', to: phone(1) },
      { sendOnceKey: '#N/A', to: phone(2) },
    ]);
    expect(statuses(later)).toEqual(['skipped', 'sent', 'sent', 'rejected']);
    expect(later.results[0].reason).toMatch(/^Send Once Key: /);
  });

  test('what was certainly not sent is released, and what is unknown stays unknown', async () => {
    const { send, sandbox } = withMemory(kind);
    const rows = times(3, (index) => ({
      to: phone(index),
      message: `No. ${index}`,
      sendOnceKey: 'k',
    }));
    sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms', afterWork: true });
    sandbox.faults.add({ kind: 'rateLimit', endpoint: 'POST sms', skip: 1, times: 4 });

    expect(statuses(await send(rows, { concurrency: 1 }))).toEqual(['unknown', 'not_sent', 'sent']);
    expect(statuses(await send(rows, { stopOnError: true, concurrency: 1 }))).toEqual([
      'unknown',
      'sent',
      'skipped',
    ]);
    expect(statuses(await send(rows))).toEqual(['unknown', 'skipped', 'skipped']);
    expect(textedNumbers(sandbox)).toEqual(times(3, phone));
  });

  test('a number that the service refuses costs its own row only, each time', async () => {
    const { send } = withMemory(kind);
    const row = { ...WINDOW, to: [phone(0), TEST_NUMBERS.rejected] };
    expect(statuses(await send(row))).toEqual(['sent', 'rejected']);
    expect(statuses(await send(row))).toEqual(['skipped', 'rejected']);
  });

  test('of eight runs at once, one sends and the others skip', async () => {
    const { send } = withMemory(kind);
    const reports = await Promise.all(times(8, () => send(WINDOW)));
    expect(
      countBy(
        reports.flatMap(({ results }) => results),
        'status',
      ),
    ).toEqual({ sent: 1, skipped: 7 });
  });

  test('a preview shows what would be skipped, and records nothing', async () => {
    const { send, preview, sandbox, store } = withMemory(kind);
    const row = { ...WINDOW, sendOnceKey: 'welcome', to: [phone(0), phone(1)] };
    expect(statuses(await preview(row))).toEqual(['ready', 'ready']);
    expect(writesIn(sandbox)).toEqual([]);
    expect([...(store?.entries ?? [])].filter((entry) => entry.includes('+'))).toEqual([]);

    await send({ ...row, to: phone(0) });
    expect((await preview(row)).results).toMatchObject([
      { status: 'skipped', recipientCount: 1 },
      { status: 'ready' },
    ]);
    expect(statuses(await send(row))).toEqual(['skipped', 'sent']);
  });

  test('every retry of a run knows what the others sent, even if its words have changed', async () => {
    const { send, clock } = withMemory(kind);
    const attempt = (id, isRetry, to) =>
      send(
        { to, message: `Code ${(clock.now += DAY)}`, repeatWindowMinutes: 0 },
        { lineage: { id, isRetry } },
      );
    await attempt('a', false, phone(0));

    expect(statuses(await attempt('a', true, times(2, phone)))).toEqual(['skipped', 'sent']);
    expect(statuses(await attempt('a', true, times(2, phone)))).toEqual(['skipped', 'skipped']);
    expect(statuses(await attempt('b', true, phone(0)))).toEqual(['sent']);
    // Two executions that began in the same millisecond.
    expect(statuses(await attempt('a', false, phone(0)))).toEqual(['sent']);
  });

  test('a campaign goes to a list once, also under a fixed name, and its preview says so', async () => {
    const { toList, sandbox } = withMemory(kind);
    const row = { ...WINDOW, name: 'Spring' };
    expect([...statuses(await toList(row)), ...statuses(await toList(row))]).toEqual([
      'done',
      'skipped',
    ]);
    const [{ campaignId }] = sandbox.store.jobs.values();
    expect(statuses(await toList({ ...row, campaignId }, actions.scheduleJob))).toEqual([
      'skipped',
    ]);
    expect((await toList(row, actions.previewCampaign)).results[0].outputs[0].reason).toMatch(
      /^Repeat Window/,
    );
    expect(sandbox.store.jobs.size).toBe(1);
    expect(requestsTo(sandbox, 'POST campaign')).toHaveLength(1);
  });

  test.each([
    ['POST campaign', 'done'],
    ['POST campaignjob', 'unknown'],
  ])(
    'after a lost answer to %s, a repeat is %s, and there is one job',
    async (endpoint, status) => {
      const { toList, sandbox } = withMemory(kind);
      sandbox.faults.add({ kind: 'drop', endpoint, afterWork: true });
      await toList(WINDOW);
      expect(statuses(await toList(WINDOW))).toEqual([status]);
      expect(sandbox.store.jobs.size).toBe(1);
    },
  );

  test('runs that look for the same opt-out at once do not make one up', async () => {
    const { send } = withMemory(kind);
    const sendOne = (index) => send({ message: `Text ${index}`, skipOptedOut: true });
    const reports = [...(await Promise.all(times(8, sendOne))), await sendOne(8)];

    expect(reports.flatMap(statuses)).toEqual(times(9, () => 'sent'));
  });

  test('an opt-out through a direct text outlasts the end of the month', async () => {
    const { send, sandbox } = withMemory(kind);
    const offer = (message) =>
      send({ to: [TEST_NUMBERS.unsubscribes, phone(0)], message, skipOptedOut: true });
    expect(statuses(await offer('January'))).toEqual(['sent', 'sent']);
    sandbox.advance(5);
    expect(statuses(await offer('Late January'))).toEqual(['skipped', 'sent']);
    sandbox.clearDirectSends();
    for (const month of ['February', 'March'])
      expect(statuses(await offer(month))).toEqual(['skipped', 'sent']);
  });

  test('when the memory is out of order, nothing is sent, and every row says why', async () => {
    const { send, sandbox, store, client } = withMemory(kind);
    const fail = () => Promise.reject(new Error('The disk is full.'));
    if (store) store.add = fail;
    if (client.redis) client.redis.write = fail;
    sandbox.faults.add({ kind: 'serverError', endpoint: 'POST listitem', times: 99 });
    const { results } = await send({ ...WINDOW, to: times(250, phone) });

    expect(countBy(results, 'status')).toEqual({ not_sent: 250 });
    expect(
      results.filter(({ reason }) => !/memory .* could not be read or written/.test(reason)),
    ).toEqual([]);
    expect(sandbox.store.texts).toEqual([]);
  });
});

describe('a memory list', () => {
  test.each([{ sendOnceKey: 'welcome' }, { repeatWindowMinutes: 5 }])(
    'is asked for by %j',
    async (row) => {
      const { send, sandbox } = withMemory('list');
      expect((await send({ ...row, rememberIn: '' })).problem.message).toMatch(
        /Remember In: .* needs a list/,
      );
      expect(writesIn(sandbox)).toEqual([]);
    },
  );

  test('is never a list of contacts, nor the list of a campaign', async () => {
    const { send, toList, sandbox, memoryList } = withMemory('list');
    expect((await send({ rememberIn: LIST_ID })).problem.message).toMatch(/holds contacts/);
    expect(writesIn(sandbox)).toEqual([]);
    await send({});
    expect((await toList({ listId: memoryList.id })).problem.message).toMatch(/is the memory/);
  });

  test("leaves a CRM's contact with the same number, and another memory, alone", async () => {
    const { send, sandbox, list } = withMemory('list');
    const other = sandbox.store.addList('Other');
    const before = list.row(list.item('crm-1'));
    for (const sendOnceKey of ['a', 'b']) await send({ to: '+61491570156', sendOnceKey });

    expect(
      statuses(await send({ to: '+61491570156', sendOnceKey: 'b', rememberIn: other.id })),
    ).toEqual(['sent']);
    const ids = sandbox.store.visibleLists().flatMap(({ items }) => items.map(({ id }) => id));
    expect(new Set(ids).size).toBe(ids.length);
    expect(list.row(list.item('crm-1'))).toEqual(before);
  });

  test("keeps a person's newest keys, in a cell of bounded length", async () => {
    const { send, memoryList } = withMemory('list');
    for (let order = 0; order <= ENTRIES_PER_KIND; order++)
      await send({ sendOnceKey: `order-${order}` });

    expect(memoryList.row(memoryList.items[0])['Connector Memory'].length).toBeLessThan(1_000);
    expect(statuses(await send({ sendOnceKey: 'order-1' }))).toEqual(['skipped']);
    expect(statuses(await send({ sendOnceKey: 'order-0' }))).toEqual(['sent']);
  });

  test('of a later format is refused, and left as it is', async () => {
    const { send, memoryList } = withMemory('list');
    await send({ sendOnceKey: 'a' });
    memoryList.items[0].values.set(memoryList.column('Connector Memory'), 'v3 whatever');
    const report = await send({ sendOnceKey: 'b', to: times(2, phone) });

    expect(statuses(report)).toEqual(['rejected', 'sent']);
    expect(report.problem.message).toMatch(/newer version/);
  });
});

const limited = (from, count) => ({
  to: times(count, (index) => phone(from + index)),
  dailyLimit: 25,
});

describe.each(['host', ...FRONTS])('a daily limit in the store %s', (kind) => {
  test("holds across runs that overlap, and starts again at the zone's midnight", async () => {
    const { send, sandbox, clock } = withMemory(kind);
    const zone = { timeZone: 'Australia/Sydney' };
    const reports = await Promise.all(times(12, (index) => send(limited(index * 3, 3), zone)));
    const results = reports.flatMap((report) => report.results);

    expect(countBy(results, 'status')).toEqual({ sent: 25, not_sent: 11 });
    expect(results.find(({ reason }) => reason).reason).toMatch(/^Daily Limit: .* 25 texts a day/);
    clock.now = Date.parse('2027-01-10T12:59:00Z');
    expect(statuses(await send(limited(0, 1), zone))).toEqual(['not_sent']);
    clock.now += 2 * MINUTE;
    await send(limited(0, 30), zone);
    expect(sandbox.store.texts).toHaveLength(50);
  });

  test('counts neither repeats, previews nor texts that were not sent, and outlasts a restart', async () => {
    const { send, preview, sandbox, store } = withMemory(kind);
    await send({ ...limited(0, 20), repeatWindowMinutes: 10 });
    await send({ ...limited(0, 20), repeatWindowMinutes: 10 });
    sandbox.faults.add({ kind: 'rateLimit', endpoint: 'POST sms', times: 4 });
    await send(limited(20, 5));
    if (kind === 'host') store.id = 'another process';

    expect(countBy((await preview(limited(20, 7))).results, 'status')).toEqual({
      ready: 5,
      not_sent: 2,
    });
    expect(countBy((await send(limited(20, 7))).results, 'status')).toEqual({
      sent: 5,
      not_sent: 2,
    });
  });

  test.each([
    ['retry this execution tomorrow', {}, { isRetry: true }],
    ['run it again tomorrow', { sendOnceKey: 'offer' }, { id: 'next' }],
  ])('says to %s, which texts only the rest', async (advice, row, next) => {
    const { send, sandbox, clock } = withMemory(kind);
    const rows = { ...limited(0, 30), ...row };
    const execution = { id: 'first', isRetry: false };
    expect((await send(rows, { execution })).problem.message).toContain(advice);
    clock.now += DAY;
    await send(rows, { execution: { ...execution, ...next } });

    expect(textedNumbers(sandbox)).toEqual(times(30, phone));
  });

  test("takes a campaign's whole list or none of it", async () => {
    const { toList, sandbox } = withMemory(kind);
    expect(statuses(await toList({ dailyLimit: 6 }))).toEqual(['done']);
    expect((await toList({ dailyLimit: 6 })).problem.message).toMatch(/Daily Limit/);
    expect(sandbox.store.jobs.size).toBe(1);
  });
});

test('a daily limit is not blamed for a fault of the store, which costs no place', async () => {
  const reasons = new Set();
  for (let calls = 0; calls < 30; calls++) {
    const { send, store, sandbox } = withMemory('host');
    // Another worker holds a place while this one passes it, and then gives it back.
    await send(limited(0, 1));
    const held = [...store.entries].filter((entry) => entry.includes(' place '));
    await store.remove(held);
    let made = 0;
    const add = (...call) =>
      [0, 1].includes(made++ - calls) ? Promise.reject(new Error('Down.')) : store.add(...call);
    const { results } = await send(limited(1, 25), { store: { ...store, add } });
    const unsent = results.filter(({ status }) => status !== 'sent');
    for (const { reason } of unsent) reasons.add(reason);
    await send({ to: unsent.map(({ phoneNumber }) => phoneNumber), dailyLimit: 25 });

    expect(sandbox.store.texts).toHaveLength(26);
  }
  expect([...reasons]).toEqual([expect.stringMatching(/^The memory .* Down\.$/)]);
});

test('a daily limit is refused where nothing can count', async () => {
  expect((await withMemory('list').send(limited(0, 1))).problem.message).toMatch(/needs Redis/);
});

// Users' stores hold these. A change here needs a new format version, and a migration.
test('format version 2 of both stores is as it was', async () => {
  const stored = {};
  for (const kind of ['host', 'list']) {
    const { send, store, memoryList, clock } = withMemory(kind);
    clock.now += 4 * MINUTE;
    await send({ repeatWindowMinutes: 10, sendOnceKey: 'welcome' });
    await send(
      { message: 'Bye', repeatWindowMinutes: 0 },
      { lineage: { id: '1 0', isRetry: false } },
    );
    stored[kind] = store
      ? [...store.entries].filter((entry) => entry.includes('+'))
      : memoryList.row(memoryList.items[0])['Connector Memory'];
  }
  expect(stored).toMatchInlineSnapshot(`
   {
     "host": [
       "v2 d6bebb78b1ae5345 reserved key +61412000000 welcome 0 0",
       "v2 d6bebb78b1ae5345 reserved text +61412000000 NjnvzQirsnOx now 0 600000 2999232",
       "v2 d6bebb78b1ae5345 reserved text +61412000000 NjnvzQirsnOx now 0 600000 2999233",
       "v2 d6bebb78b1ae5345 confirmed key +61412000000 welcome 0 0",
       "v2 d6bebb78b1ae5345 confirmed text +61412000000 NjnvzQirsnOx now 0 600000 2999232",
       "v2 d6bebb78b1ae5345 time1 text +61412000000 NjnvzQirsnOx now 0 600000 2999232",
       "v2 d6bebb78b1ae5345 time2 text +61412000000 NjnvzQirsnOx now 0 600000 2999232",
       "v2 d6bebb78b1ae5345 reserved retry 1 0 +61412000000 0 0 0",
       "v2 d6bebb78b1ae5345 confirmed retry 1 0 +61412000000 0 0 0",
     ],
     "list": "v2 kBKjPPdkG8T3X:::3:g2k wV1BhiYGj_IU6:tredzc::3:g2k:go rXjg27nESkCwT:tsxxio::5:g2k",
   }
  `);
});

describe.each(['host', 'list'])('where safeguards meet, in the %s', (kind) => {
  test('a run with only bad rows still copies an opt-out before the month ends', async () => {
    const { send, sandbox } = withMemory(kind);
    await send({ to: TEST_NUMBERS.unsubscribes });
    sandbox.advance(5);
    await send({ to: 'nobody', skipOptedOut: true });
    sandbox.clearDirectSends();

    const later = { to: TEST_NUMBERS.unsubscribes, message: 'February', skipOptedOut: true };
    expect(statuses(await send(later))).toEqual(['skipped']);
  });

  test('a repeat with another Send At shows no time, as nothing is scheduled then', async () => {
    const { send } = withMemory(kind);
    await send({ sendOnceKey: 'k' });
    const row = { sendOnceKey: 'k', sendAt: '2027-01-12T16:00Z', sendingHours: '09:00-20:00' };
    expect((await send(row)).results).toMatchObject([
      { status: 'skipped', scheduledAt: null, warning: null },
    ]);
  });
});

test.each([() => 'Hi', (index) => `No. ${index}`])(
  'a run that stops at an error still sends what fits in the daily limit',
  async (message) => {
    const { send, sandbox } = withMemory('host');
    const rows = times(3, (at) => ({ to: phone(at), message: message(at), dailyLimit: 2 }));
    const report = await send(rows, { stopOnError: true });

    expect(countBy(report.results, 'status')).toEqual({ sent: 2, not_sent: 1 });
    expect(report.problem.message).toMatch(/Daily Limit/);
    expect(sandbox.store.texts).toHaveLength(2);
  },
);

test('where steps with different windows share a list, the reason names the one that holds', async () => {
  const { send, clock } = withMemory('list');
  await send({ repeatWindowMinutes: 120 });
  clock.now += 60 * MINUTE;
  expect((await send({ repeatWindowMinutes: 10 })).results[0].reason).toMatch(/last 2 hours/);
});

test.each(['host', 'list'])(
  'in the %s, a job that fails while the send waits frees both texts of one number',
  async (kind) => {
    const { sandbox, run } = setUpLive({ credits: 0 });
    const store = kind === 'host' ? hostStore() : undefined;
    const rememberIn = store ? undefined : sandbox.store.addList('Memory').id;
    const row = { to: phone(0), sender: 'FernCafe', rememberIn, waitSeconds: 30 };
    const rows = ['a', 'b'].map((key) => ({ ...row, message: key, sendOnceKey: key }));
    expect(statuses(await sendBulk(run({ store }), rows))).toEqual(['not_sent', 'not_sent']);
    sandbox.clearDirectSends();
    sandbox.settings.credits = 10;

    expect(statuses(await sendBulk(run({ store }), rows))).toEqual(['sent', 'sent']);
  },
);

test('a worker that has not seen the day so far refuses no text that fits in the limit', async () => {
  const { send } = withMemory('host');
  const rows = (first) =>
    times(3, (at) => ({ to: phone(first + at), separateJobs: true, dailyLimit: 8 }));
  await send(rows(0));
  expect(statuses(await send(rows(3), { process: new ProcessState() }))).toEqual(
    times(3, () => 'sent'),
  );
});

test('a cancel still holds after a text for another time was refused', async () => {
  const { send, sandbox, client } = withMemory('list');
  const row = { sendOnceKey: 'k', sendAt: '2027-01-12T09:00Z' };
  await client.jobs.cancel((await send(row)).results[0].jobId);
  sandbox.faults.add({ kind: 'rateLimit', endpoint: 'POST sms', times: 4 });

  expect(statuses(await send({ ...row, sendAt: '2027-01-13T09:00Z' }))).toEqual(['not_sent']);
  expect(statuses(await send(row))).toEqual(['skipped']);
});
