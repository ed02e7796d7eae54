import { createClient } from 'sentlyplus-core';
import { axiosTransport } from '../../../shared/http/stand-alone';
import { networkError, setUp } from '../../support/core';
import { countBy, LIST_ID, phone, textedNumbers, times } from '../../support/data';
import { hostStore } from '../../support/host-store';
import { blockingTransport } from '../../support/redis';
import { SimulatedClock } from '../../support/simulated-clock';
import { people, statuses, stepsOf, tally } from '../../support/redis-steps';
import { useRedis, withRedis } from '../../support/with-redis';

const servers = useRedis();
const redis = (...words) => servers.webdis.command(...words);
const DAY = 86_400_000;
const storedKeys = async () => (await redis('KEYS', '*')).split('\n').filter(Boolean).sort();
const KEY = { sendOnceKey: 'welcome' };

describe.each(['webdis', 'upstash'])('behind %s', (front) => {
  function connect({ transport, world = setUp(), ...changes } = {}) {
    const settings = { ...servers[front].settings, ...changes };
    return { ...stepsOf(withRedis(world, settings, transport)), before: stepsOf(world) };
  }

  test('six workers with the same people text each once, and share a limit exactly', async () => {
    const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
    const { send, sandbox } = connect({ world: setUp({}, { runtime: { sleep } }) });
    const copies = await Promise.all(times(6, () => send({ ...KEY, to: people(0, 150) })));
    expect(tally(...copies)).toEqual({ sent: 150, skipped: 750 });

    const limited = (run) => send({ to: people(1_000 + 150 * run, 150), dailyLimit: 200 });
    expect(tally(...(await Promise.all(times(6, limited))))).toEqual({ sent: 200, not_sent: 700 });
    expect(new Set(textedNumbers(sandbox)).size).toBe(350);
    expect(sandbox.store.texts).toHaveLength(350);
  });

  test('requests of one moment share their calls, and each text keeps its own answer and job', async () => {
    const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
    let calls = 0;
    const transport = (request) => (calls++, axiosTransport(request));
    const { send, sandbox } = connect({ transport, world: setUp({}, { runtime: { sleep } }) });
    const rows = times(20, (index) => ({ ...KEY, to: phone(index), message: `No. ${index}` }));
    const first = await send(rows.filter((_, index) => index % 2 === 0));
    expect(calls).toBeLessThan(20);

    const { results } = await send(rows);
    expect(statuses({ results })).toEqual(times(20, (index) => (index % 2 ? 'sent' : 'skipped')));
    expect(results.filter(({ status }) => status === 'skipped').map(({ jobId }) => jobId)).toEqual(
      first.results.map(({ jobId }) => jobId),
    );
    expect(sandbox.store.texts).toHaveLength(20);
  });

  test("a late booking's earlier times never follow, whichever times are removed", async () => {
    const { remind, sandbox, clock } = connect();
    const eventTime = new Date(clock.now + 3_600_000).toISOString();
    const booking = { to: people(0, 3), eventTime, sendingHours: '00:00-24:00' };
    const all = ['1 week', '1 day', '2 hours'];
    expect(tally(await remind({ ...booking, leadTime: all }))).toEqual({ sent: 3 });
    for (const leadTime of all)
      expect(tally(await remind({ ...booking, leadTime }))).toEqual({ skipped: 3 });
    expect(sandbox.store.texts).toHaveLength(3);
  });

  test('it holds no number, key or words, and neither token goes to the other server', async () => {
    const toService = [];
    const wrap = (next) => (request) => (toService.push(request), next(request));
    const toRedis = [];
    const transport = (request) => (toRedis.push(request), axiosTransport(request));
    const { send } = connect({ transport, world: setUp({}, { wrap }) });
    await send({ ...KEY, message: 'Lasagne', repeatWindowMinutes: 5, dailyLimit: 5 });

    expect(await storedKeys()).toHaveLength(3);
    const serviceToken = toService.at(-1).headers.Authorization.split(' ')[1];
    for (const secret of [phone(0).slice(3), 'welcome', 'Lasagne', 'sandbox-key', serviceToken])
      expect(JSON.stringify(toRedis)).not.toContain(secret);
    expect(JSON.stringify(toService)).not.toContain(toRedis[0].headers.Authorization.split(' ')[1]);
  });

  test.each([
    ['refuses the token', { token: 'wrong:token' }, /Redis refused the token/],
    ['has no token', { token: ' ' }, /Redis Token: /],
    ['is given by its own address', { url: 'redis://127.0.0.1' }, /Redis URL: .*REST/],
    [
      'speaks another protocol',
      { protocol: front === 'webdis' ? 'upstash' : 'webdis' },
      /Redis Protocol/,
    ],
  ])('if Redis %s, nothing is sent, and no other store stands in', async (_, changes, advice) => {
    const { send, sandbox } = connect(changes);
    const store = hostStore();
    const { results, problem } = await send({ ...KEY, to: people(0, 250) }, { store });

    expect(countBy(results, 'status')).toEqual({ not_sent: 250 });
    expect(problem.message).toMatch(advice);
    expect(JSON.stringify([results, problem.message])).not.toMatch(
      /wrong:token|long-password|AXf3/,
    );
    expect([sandbox.store.texts, store.entries.size]).toEqual([[], 0]);
  });

  test('a full Redis stops new texts and says so, in a preview too', async () => {
    const { send, preview, sandbox } = connect();
    const [old, fresh] = [0, 1].map((person) => ({ ...KEY, to: phone(person), dailyLimit: 5 }));
    await send(old);
    await redis('CONFIG', 'SET', 'maxmemory', '1');
    try {
      for (const run of [preview, send]) {
        const { results, problem } = await run(fresh);
        expect(results).toMatchObject([{ status: 'not_sent' }]);
        expect(results[0].warning).toBeFalsy();
        expect(problem.message).toMatch(/Redis is full/);
        expect(statuses(await run(old))).toEqual(['skipped']);
      }
    } finally {
      await redis('CONFIG', 'SET', 'maxmemory', '0');
    }
    expect(sandbox.store.texts).toHaveLength(1);
    expect([await preview(fresh), await send(fresh)].flatMap(statuses)).toEqual(['ready', 'sent']);
  });

  test('nothing is sent while Redis is down, and its keys hold after the restart', async () => {
    const { send, sandbox } = connect();
    await send(KEY);
    await servers.webdis.restart(async () => {
      const report = await send({ ...KEY, to: people(0, 2) });
      expect(statuses(report)).toEqual(['not_sent', 'not_sent']);
      expect(report.problem.message).toMatch(/Redis is down/);
    });
    // Webdis takes a moment to connect again.
    await new Promise((wake) => setTimeout(wake, 500));

    expect(statuses(await send({ ...KEY, to: people(0, 2) }))).toEqual(['skipped', 'sent']);
    expect(textedNumbers(sandbox)).toEqual(people(0, 2));
  });

  test.each([
    ['not_sent', 'no Remember In list', () => ({})],
    ['sent', 'a Remember In list', (rememberIn) => ({ rememberIn })],
    ['not_sent', 'a list and a Daily Limit', (rememberIn) => ({ rememberIn, dailyLimit: 5 })],
  ])("while Redis is down, n8n's alert is %s with %s", async (status, _, fieldsFor) => {
    const transport = () => Promise.reject(networkError('ECONNREFUSED'));
    const { send, sandbox } = connect({ transport });
    const row = { purpose: 'alert', ...fieldsFor(sandbox.store.addList('Memory').id) };
    const step = { store: hostStore(), execution: { id: 'run 1', isRetry: false } };

    expect(statuses(await send(row, step))).toEqual([status]);
    expect(textedNumbers(sandbox)).toEqual(status === 'sent' ? [phone(0)] : []);
  });

  test.each([
    [1, 'sent'],
    [4, 'not_sent'],
    [12, 'not_sent'],
  ])(
    'after %i lost replies the text is %s, never unknown, and counts once',
    async (lost, status) => {
      let calls = 0;
      async function transport(request) {
        const reply = await axiosTransport(request);
        if (calls++ < lost) throw networkError('ECONNRESET');
        return reply;
      }
      const { send, sandbox } = connect({ transport });
      expect(statuses(await send({ ...KEY, dailyLimit: 2 }))).toEqual([status]);
      await send({ ...KEY, to: people(0, 3), dailyLimit: 2 });

      expect(textedNumbers(sandbox)).toEqual(people(0, 2));
    },
  );

  test('windows, retries and keys with an end expire; other keys last', async () => {
    const { send, clock } = connect();
    const execution = { id: 'first', isRetry: false };
    const reminder = { sendOnceKey: 'event', keyExpiresAt: clock.now + 3 * DAY };
    await send({ ...KEY, repeatWindowMinutes: 10 }, { execution });
    await send(reminder);
    const lives = await Promise.all((await storedKeys()).map((key) => redis('TTL', key)));

    const minutes = lives.map((seconds) => (seconds < 0 ? -1 : Math.ceil(seconds / 60)));
    expect(minutes.sort((a, b) => a - b)).toEqual([-1, 10, 3 * 1_440, 30 * 1_440]);
    clock.now += 2 * DAY;
    expect(statuses(await send(reminder))).toEqual(['skipped']);
    clock.now += 2 * DAY;
    expect(statuses(await send([reminder, { ...KEY, message: 'Yo' }]))).toEqual([
      'sent',
      'skipped',
    ]);
  });

  test('an entry knows its job: a repeat names it, and a failed job frees it', async () => {
    const { send, sandbox } = connect({ world: setUp({ credits: 0 }) });
    const [{ jobId }] = (await send(KEY)).results;
    expect((await send(KEY)).results).toMatchObject([{ status: 'skipped', jobId }]);
    sandbox.advance(5);
    sandbox.settings.credits = 10;

    expect([...statuses(await send(KEY)), ...statuses(await send(KEY))]).toEqual([
      'sent',
      'skipped',
    ]);
  });

  test('a cancel frees another time only, and still holds if that one is refused', async () => {
    const { send, sandbox, client } = connect();
    const [first, other] = ['12', '13'].map((day) => ({ ...KEY, sendAt: `2027-01-${day}T09:00Z` }));
    await client.jobs.cancel((await send(first)).results[0].jobId);
    sandbox.faults.add({ kind: 'rateLimit', endpoint: 'POST sms', times: 4 });

    expect(statuses(await send(other))).toEqual(['not_sent']);
    expect(statuses(await send(first))).toEqual(['skipped']);
    expect(statuses(await send(other))).toEqual(['sent']);
  });

  test('an entry of a later format holds back its own text only, and is left as it is', async () => {
    const { send } = connect();
    await send(KEY);
    const [key] = await storedKeys();
    await redis('SET', key, 'v2 whatever');
    const report = await send({ ...KEY, to: people(0, 2) });

    expect(statuses(report)).toEqual(['rejected', 'sent']);
    expect(report.problem.message).toMatch(/newer version/);
    expect(await redis('GET', key)).toBe('v2 whatever');
  });

  test('another account in the same Redis has keys of its own', async () => {
    await connect().send(KEY);
    const other = connect({ world: setUp({ consumerKey: 'another-key' }) });
    expect(statuses(await other.send(KEY))).toEqual(['sent']);
  });

  test("what n8n's database holds still holds, today's count too, and nothing is added to it", async () => {
    const { send, preview, before, sandbox, clock } = connect();
    const step = { store: hostStore() };
    const row = { ...KEY, dailyLimit: 300 };
    await before.send({ ...row, to: people(0, 280) }, step);
    await before.send({ to: phone(900), repeatWindowMinutes: 10 }, step);
    const entries = [...step.store.entries];

    const all = { ...row, to: people(0, 330) };
    expect(tally(await preview(all, step))).toEqual({ skipped: 280, ready: 20, not_sent: 30 });
    expect(await storedKeys()).toEqual([]);
    expect(tally(await send(all, step))).toEqual({ skipped: 280, sent: 20, not_sent: 30 });
    expect(statuses(await send({ to: phone(900), repeatWindowMinutes: 10 }, step))).toEqual([
      'skipped',
    ]);
    clock.now += DAY;
    expect(tally(await send(all, step))).toEqual({ skipped: 300, sent: 30 });
    expect(sandbox.store.texts).toHaveLength(331);
    expect([...step.store.entries]).toEqual(entries);
  });

  test('a step with a list keeps its texts there, and Redis counts them', async () => {
    const { send, before, sandbox } = connect();
    const row = { ...KEY, rememberIn: sandbox.store.addList('Memory').id, to: people(0, 3) };
    expect(tally(await send({ ...row, dailyLimit: 2 }))).toEqual({ sent: 2, not_sent: 1 });
    expect(await storedKeys()).toHaveLength(1);
    expect(statuses(await before.send(row))).toEqual(['skipped', 'skipped', 'sent']);
  });

  test('a Zap or a script still honours the automatic list, and makes none', async () => {
    const { send, before, sandbox } = connect();
    const zap = { hasAutomaticList: true };
    await send({ ...KEY, to: phone(5) }, zap);
    expect(sandbox.store.visibleLists()).toHaveLength(1);
    await before.send(KEY, zap);

    expect(statuses(await send({ ...KEY, to: people(0, 2) }, zap))).toEqual(['skipped', 'sent']);
    expect(statuses(await send(KEY))).toEqual(['skipped']);
    expect(sandbox.store.visibleLists()[1].items).toHaveLength(1);
  });

  test('a preview foretells the limit over all its requests and campaigns, and stores nothing', async () => {
    const { send, preview, toLists } = connect();
    await send({ to: people(500, 3), dailyLimit: 150 });
    const keys = await storedKeys();
    const campaigns = ['A', 'B'].map((message) => ({ listId: LIST_ID, message, dailyLimit: 9 }));

    expect(tally(await preview({ ...KEY, to: people(0, 250), dailyLimit: 150 }))).toEqual({
      ready: 147,
      not_sent: 103,
    });
    const { results, problem } = await toLists(campaigns, { dryRun: true });
    expect(results.filter(({ reason }) => reason)).toHaveLength(1);
    expect(problem.message).toMatch(/Daily Limit/);
    expect(await storedKeys()).toEqual(keys);
    expect(await redis('HGET', keys[0], 'total')).toBe('3');
  });
});

test('a script gets keys and a Daily Limit from createClient, also under a simulated clock', async () => {
  const { sandbox } = setUp();
  const [clock, toRedis] = [new SimulatedClock(Date.now()), blockingTransport()];
  const client = createClient({
    ...sandbox.settings,
    baseUrl: 'http://127.0.0.1',
    redis: servers.webdis.settings,
    runtime: { now: () => clock.now, sleep: clock.sleep },
    transport: async (request) =>
      request.url.startsWith(servers.webdis.settings.url)
        ? toRedis(request)
        : sandbox.handle({ ...request, authorization: request.headers.Authorization }),
  });
  const rows = [{ ...KEY, to: people(0, 3), message: 'Hi', sender: 'FernCafe', dailyLimit: 2 }];
  const first = await clock.through(client.sendBulk(rows));
  clock.now += DAY;
  const second = await clock.through(client.sendBulk(rows));
  await toRedis.close();

  expect(statuses(first)).toEqual(['sent', 'sent', 'not_sent']);
  expect(statuses(second)).toEqual(['skipped', 'skipped', 'sent']);
});

test('Webdis answers a large request from a host that would close its connections', async () => {
  const transport = (request) =>
    axiosTransport({
      ...request,
      headers: { Connection: 'close', ...request.headers },
      timeoutMs: 3_000,
    });
  const { send } = stepsOf(withRedis(setUp(), servers.webdis.settings, transport));
  expect(tally(await send({ ...KEY, to: people(0, 100) }))).toEqual({ sent: 100 });
});

// Users' servers hold these. A change here needs a new format version.
test('format version 1 is as it was', async () => {
  const { send } = stepsOf(withRedis(setUp(), servers.webdis.settings));
  await send(
    { ...KEY, repeatWindowMinutes: 10, shareWithAllSteps: true },
    { store: { ...hostStore(), id: 'step' } },
  );
  const entries = (await storedKeys()).map(
    async (key) => `${key} ${(await redis('GET', key)).replace(/ \S+/, ' OWNER')}`,
  );
  expect(await Promise.all(entries)).toMatchInlineSnapshot(`
   [
     "sentlyplus:-tZoSmjdScpygPo0vID--l v1 OWNER 0 {"jobId":3,"jobDay":20828}",
     "sentlyplus:NxKpcgPuXkwXInASRlTkLE v1 OWNER 1799539800000 {"jobId":3,"jobDay":20828,"windowMs":600000}",
     "sentlyplus:_ruAPyV7XwB6vWFhmg8IeZ v1 OWNER 0 {"jobId":3,"jobDay":20828}",
     "sentlyplus:vHX1DMETWHGIYYGsXoAU4K v1 OWNER 1799539800000 {"jobId":3,"jobDay":20828,"windowMs":600000}",
   ]
  `);
});
