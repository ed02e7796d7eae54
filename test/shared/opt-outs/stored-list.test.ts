import { ProcessState } from 'sentlyplus-core/hosted';
import { phone, requestsTo, times } from '../../support/data';
import { withNoes } from '../../support/noes';
import { KIM, SAM } from '../../support/sends';
import { DAY, MINUTE } from '../../support/simulated-host';

const pagesRead = (account) => requestsTo(account, 'GET listitem/{id}').length;

async function useLink({ statusOf, texted, account }, number, options) {
  await statusOf(number, 'offer', options);
  texted();
  account.optOut(account.store.texts.at(-1));
}

describe('on the website', () => {
  test('a number that is typed with its 0 holds, and can be removed', async () => {
    const { add, put, stopLists, gets, remove, rows } = withNoes();
    await add(KIM);
    put(stopLists()[0], '+610491570158');
    expect(await gets('+61491570158')).toBe('none');

    await remove('+61491570158');
    expect([await gets('+61491570158'), rows().length]).toEqual(['all', 1]);
  });

  test('a contact who is typed that way stops a campaign too', async () => {
    const { add, send, texted } = withNoes();
    await add('+61491570158');
    await send('campaign', { to: [KIM, '+610491570158'] });
    expect(texted()).toEqual([]);
  });

  test.each(['text', 'number', 'phone'])(
    'a required %s column keeps no opt-out from being saved',
    async (type) => {
      const world = withNoes();
      await world.add(KIM);
      world
        .stopLists()[0]
        .columns.push({ name: 'Team', type, isRequired: true, defaultValue: null });
      await useLink(world, SAM);
      await world.statusOf(phone(5), 'notice');
      world.host.pass(40 * DAY);

      expect(await world.gets(SAM)).toBe('notices');
    },
  );

  test('a list that refuses rows fails an offer, and gives a notice a warning', async () => {
    const world = withNoes();
    await useLink(world, SAM);
    world.account.faults.add({ endpoint: 'POST listitem', kind: 'serverError', times: 999 });

    expect(await world.statusOf(KIM, 'offer')).toBe('not_sent');
    for (const kind of ['text', 'reminder', 'campaign']) {
      const [result] = (
        await world.send(kind, {
          to: KIM,
          purpose: 'notice',
          repeatWindowMinutes: 0,
          sendingHours: '00:00-24:00',
        })
      ).results;
      expect(result.status).toBe('sent');
      expect(result.warning).toMatch(/New opt-outs could not be copied/);
    }
  });

  test.each([
    ['deleted', (list) => list.columns.pop(), 'notices'],
    ['edited', (list) => list.items[0].values.set(list.columns[5], 'v2 oops'), 'none'],
  ])('a Sources cell that is %s lets no offer through', async (_what, damage, left) => {
    const { add, stopLists, gets } = withNoes();
    await add(SAM, { stops: 'offers' });
    damage(stopLists()[0]);
    expect(await gets(SAM)).toBe(left);
  });
});

/** Version 0.4 reads only these two cells. */
function asVersion4Reads(row) {
  const record = row['Connector Blocked Record'];
  expect(record).toMatch(/^v1( (link|deleted|(job|lifted):\d+|read:\d+:\d+))*$/);
  if (row['Connector Blocked Texts'] !== 'Texts with Skip Opted Out on') return 'none';
  return / (link|job:)/.test(record) ? 'notices' : 'all';
}

test.each([
  ['a request for no offers', ({ add }) => add(SAM, { stops: 'offers' })],
  ['a mark', ({ listOf }) => (listOf([SAM]).items[0].unsubscribed = true)],
  ['a no in a sync', ({ sync, listOf }) => sync(listOf([SAM]), [[null, SAM, 'no']])],
  [
    'one to all texts',
    ({ sync, listOf }) => sync(listOf([SAM]), [[null, SAM, 'no']], { noStops: 'all' }),
  ],
])('after %s, version 0.4 holds back the same texts', async (_what, sayNo) => {
  const world = withNoes();
  await sayNo(world);
  const left = await world.gets(SAM);
  expect(left).not.toBe('all');
  expect(world.rows().map(asVersion4Reads)).toEqual([left]);
});

describe('a long list', () => {
  async function setUp(app, size = 5_001) {
    const world = withNoes(app);
    await world.add(phone(100));
    const [list] = world.stopLists();
    times(size - 1, (index) => world.put(list, phone(101 + index)));
    const options = { process: new ProcessState() };
    async function pagesFor(work) {
      world.account.requests = [];
      await work();
      return pagesRead(world.account);
    }
    const text = (to = KIM, more) => world.statusOf(to, 'notice', { ...options, ...more });
    return { ...world, list, options, pagesFor, text };
  }

  test('is reused by texts for a minute, while its size stands', async () => {
    const { pagesFor, text, host, put, list } = await setUp();
    expect([await pagesFor(text), await pagesFor(text)]).toEqual([6, 0]);
    host.pass(MINUTE);
    expect(await pagesFor(text)).toBe(6);

    put(list, SAM);
    expect(await text(SAM)).toBe('skipped');
  });

  test.each([
    ['of 5,000', 'n8n', 5_000],
    ['in a Zap', 'zapier', 5_001],
  ])('is not reused if it is %s', async (_what, app, size) => {
    const { pagesFor, text } = await setUp(app, size);
    await text();
    expect(await pagesFor(text)).toBe(6);
  });

  test('shows a change by the same process at once, though its size stands', async () => {
    const { addAll, text, options } = await setUp();
    await addAll([{ phoneNumber: SAM, stops: 'offers' }], options);
    expect(await text(SAM)).toBe('sent');
    await addAll([{ phoneNumber: SAM }], options);
    expect(await text(SAM)).toBe('skipped');
  });

  test('is read anew by Add, and keeps nothing of a preview', async () => {
    const { addAll, text, options, list, put, listOf, statusOf } = await setUp();
    const [contact] = listOf([SAM]).items;
    contact.unsubscribed = true;
    await statusOf(SAM, 'offer', { ...options, dryRun: true });
    contact.unsubscribed = false;
    expect(await statusOf(SAM, 'offer', options)).toBe('sent');

    await text();
    list.remove(list.items[0]);
    put(list, phone(99));
    expect((await addAll([{ phoneNumber: phone(100) }], options)).results[0].status).toBe('added');
  });

  test('is not read by an idle reminder run while no count has moved', async () => {
    const world = await setUp();
    const { send, host, options, pagesFor } = world;
    const row = { purpose: 'notice', eventTime: new Date(host.clock.now + 9 * DAY) };
    const idle = () => (host.pass(5 * MINUTE), send('reminder', row, options));
    await useLink(world, SAM);
    expect([await pagesFor(idle), await pagesFor(idle)]).toEqual([6, 0]);

    await useLink(world, KIM);
    await idle();
    host.pass(40 * DAY);
    expect(await world.gets(KIM)).toBe('notices');
  });

  test("that a Zap can't read in time says so, and that a replay starts anew", async () => {
    const { send, texted } = await setUp('zapier', 60_000);
    const [{ reason }] = (await send('text', { to: KIM }, { latencyMs: 6_000 })).results;
    expect(reason).toMatch(/reading the 60,000 rows of Do Not Text. A replay helps only if/);
    expect(texted()).toEqual([]);
  });
});

test('a Zap that runs out of time on many lists says that a replay gets further, and it does', async () => {
  const { send, listOf, texted } = withNoes('zapier');
  times(60, (index) => (listOf([phone(100 + index)]).items[0].unsubscribed = true));
  const row = { to: KIM, skipOptedOut: true };
  const replay = async () => (await send('text', row, { latencyMs: 500 })).results[0];

  let result = await replay();
  expect(result.reason).toMatch(/replay the step, and it gets further/);
  for (let turn = 0; turn < 5 && result.status !== 'sent'; turn++) result = await replay();
  expect(texted()).toEqual([KIM]);
});

test.each(['STOP', 'unsubscribed', 'opt-out', 'OptOut', 'Client unsubscribed'])(
  'a booking whose Status is %s is not reminded',
  async (bookingStatus) => {
    const { results } = await withNoes().send('reminder', { to: SAM, bookingStatus });
    expect(results).toMatchObject([{ status: 'skipped', reasonCode: 'booking_off' }]);
  },
);
