import { actions, InputError, runRows } from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { countBy, phone, times } from '../../support/data';
import { NEW_STEP, withNoes } from '../../support/noes';
import { KIM, SAM } from '../../support/sends';
import { DAY, statusesOf } from '../../support/simulated-host';

const UNLISTED = '+61441570156';

describe('Stops', () => {
  test('offers can be widened to all texts, and never the other way', async () => {
    const { add, gets, remove, rows } = withNoes();
    const first = await add(SAM, { stops: 'offers', note: 'by email' });
    expect([first.reason, await gets(SAM)]).toEqual(['Asked for no offers: by email', 'notices']);
    expect([(await add(SAM)).status, await gets(SAM)]).toEqual(['added', 'none']);
    expect(await add(SAM, { stops: 'offers' })).toMatchObject({
      status: 'unchanged',
      holdsBack: 'all',
      warning: expect.stringMatching(/To let notices through, use Remove/),
    });

    await remove(SAM);
    expect([await gets(SAM), rows()]).toEqual(['all', []]);
  });

  test.each([
    ['Marketing', 'skip_opted_out'],
    ['offers only', 'skip_opted_out'],
    ['All Texts', 'all'],
    ['', 'all'],
  ])("reads an export's %j", async (stops, holdsBack) => {
    const added = await withNoes().add(SAM, { stops });
    expect([added.holdsBack, added.warningCodes.includes('bad_value')]).toEqual([holdsBack, false]);
  });

  test('takes the stronger of two rows for one number', async () => {
    const { addAll, gets } = withNoes();
    await addAll([{ phoneNumber: SAM, stops: 'offers' }, { phoneNumber: SAM }]);
    expect(await gets(SAM)).toBe('none');
  });
});

describe('several numbers', () => {
  const NUMBERS = times(5_000, phone);

  test.each([
    ['rows', NUMBERS.map((phoneNumber) => ({ phoneNumber }))],
    ['one text', [{ phoneNumber: NUMBERS.join(', ') }]],
  ])('5,000 as %s take at most 100 requests, within the time of a Zap', async (_how, given) => {
    const { addAll, account, rows } = withNoes('zapier');
    for (const status of ['added', 'unchanged']) {
      account.requests = [];
      const { results } = await addAll(given, { latencyMs: 250 });
      expect([countBy(results, 'status'), rows().length]).toEqual([{ [status]: 5_000 }, 5_000]);
      expect(account.requests.length).toBeLessThanOrEqual(100);
    }
  });

  test('are also written together by the action for one row', async () => {
    const { host, open, account, rows } = withNoes();
    const given = NUMBERS.map((phoneNumber) => ({ phoneNumber }));
    await host.clock.through(runRows(open(), actions.addToDoNotText, given));
    expect(rows()).toHaveLength(5_000);
    expect(account.requests.length).toBeLessThanOrEqual(100);
  });

  test('and that action can be run twice in one run, and checks a number before any write', async () => {
    const { host, open, rows } = withNoes();
    const run = open({ stopOnError: true });
    const add = (...numbers) =>
      host.clock.through(
        runRows(
          { ...run, journal: {} },
          actions.addToDoNotText,
          numbers.map((phoneNumber) => ({ phoneNumber })),
        ),
      );
    for (const number of [KIM, SAM]) await add(number);
    expect(statusesOf((await add(phone(2), '12')).results)).toEqual(['not_done', 'rejected']);
    expect(rows()).toHaveLength(2);
  });

  test.each([{}, { saveGoodRows: true }, { rowNumbers: 'missing' }])(
    'each have a result, and a bad one takes no other with it, under %j',
    async (readings) => {
      const { addAll, account, rows } = withNoes();
      Object.assign(account.settings, readings);
      const phoneNumber = [KIM, '12', TEST_NUMBERS.rejected, SAM, KIM];
      const { results, problem } = await addAll([{ phoneNumber }], { stopOnError: true });

      expect(statusesOf(results)).toEqual(['added', 'rejected', 'rejected', 'added', 'unchanged']);
      expect([problem.reasonCode, problem.partlyDone, rows().length]).toEqual([
        'bad_number',
        true,
        2,
      ]);
    },
  );

  test('say which were saved when the service goes down halfway', async () => {
    const { addAll, account, rows } = withNoes();
    account.faults.add({ endpoint: 'POST listitem', kind: 'serverError', skip: 1, times: 99 });
    const { results } = await addAll([{ phoneNumber: NUMBERS.slice(0, 250) }]);
    expect([countBy(results, 'status'), rows().length]).toEqual([
      { added: 100, not_done: 150 },
      100,
    ]);
  });
});

describe('a no is recorded, with a warning', () => {
  const deep = times(100_000, String).reduce((inner) => ({ inner }), {});

  test.each([
    ['a Note that failed', { note: new InputError('Note', 'the expression failed.') }],
    ['a Note that is deeply nested', { note: deep }],
    ['a Stops that is not known', { stops: 'some' }],
    ['a Remove From Lists that is neither yes nor no', { removeFromLists: 'maybe' }],
  ])('with %s', async (_what, more) => {
    const { add, gets } = withNoes();
    const { status, warning } = await add(SAM, more);
    expect([status, await gets(SAM)]).toEqual(['added', 'none']);
    expect(warning).toMatch(/^(Note|Stops|Remove From Lists): /);
  });

  test.each([UNLISTED, '0441 570 156'])('for %s, which is in no known range', async (number) => {
    const { add, gets, remove } = withNoes();
    expect((await add(number, { defaultCountry: 'AU' })).warningCodes).toContain('bad_number');
    expect(await gets(UNLISTED)).toBe('none');
    expect((await remove(UNLISTED)).status).toBe('removed');
  });
});

test('a number that lacks a digit is refused', async () => {
  const { addAll } = withNoes();
  expect(statusesOf((await addAll([{ phoneNumber: '+6149157015' }])).results)).toEqual([
    'rejected',
  ]);
});

test.each([
  [{ purpose: 'notice', mobileOnly: false }, 'sent'],
  [{ purpose: 'notice' }, 'rejected'],
  [{ mobileOnly: false }, 'rejected'],
])('a send with %j to a number in no known range is %s', async (row, status) => {
  for (const kind of ['text', 'reminder']) {
    const { results } = await withNoes().send(kind, { to: UNLISTED, ...row });
    expect(results[0].status).toBe(status);
    expect([results[0].reasonCode, ...results[0].warningCodes]).toContain('bad_number');
  }
});

describe('the waiting jobs', () => {
  async function setUp() {
    const world = withNoes();
    const sendAt = new Date(world.host.clock.now + DAY);
    const jobIds = [];
    for (const [kind, to] of [
      ['text', SAM],
      ['campaign', [KIM, SAM]],
      ['text', KIM],
    ])
      jobIds.push((await world.send(kind, { to, sendAt })).results[0].jobId);
    await world.send('text', { to: SAM, message: 'Now' });
    world.texted();
    return { ...world, jobIds };
  }

  test('that would reach them are named, and no others', async () => {
    const { add, jobIds } = await setUp();
    const { waitingJobs, warning } = await add(SAM);
    expect(waitingJobs.toSorted()).toEqual(jobIds.slice(0, 2));
    expect(warning).toMatch(/2 scheduled jobs would still reach this person/);
    expect(await add(phone(5))).toMatchObject({ waitingJobs: [], warning: null });
  });

  test('leave out a campaign whose list no longer has them', async () => {
    const { add, jobIds } = await setUp();
    expect((await add(SAM, { removeFromLists: true })).waitingJobs).toEqual([jobIds[0]]);
  });

  test.each(['hideDirectLists', 'hideDirectJobs'])(
    'may be more under %s, and it says so',
    async (reading) => {
      const { add, jobIds, account } = await setUp();
      account.settings[reading] = true;
      const { waitingJobs, warning } = await add(SAM);
      expect(waitingJobs).toEqual([jobIds[1]]);
      expect(warning).toMatch(/already scheduled may still go/);
    },
  );
});

describe.each([
  ['the same number with a 0 after its country code', KIM.replace('+61', '+610'), 0],
  ["someone else's number", SAM, 1],
])('a contact whose ID another list has with %s', (_, other, left) => {
  test.each([
    ['Remove From Lists', ({ add }) => add(KIM, { removeFromLists: true })],
    [
      'Delete Contact',
      ({ act }, list) =>
        act(actions.deleteContact, { listId: list.id, customId: 'id-7' }, NEW_STEP),
    ],
    [
      'a sync',
      ({ sync }, list) => sync(list, [['id-7', KIM, 'no']], { removeWithoutConsent: true }),
    ],
  ])(`stays in ${2 * left} lists after %s`, async (_how, remove) => {
    const world = withNoes();
    const lists = [world.listOf([]), world.listOf([])];
    world.put(lists[0], KIM, 'id-7');
    world.put(lists[1], other, 'id-7');
    await remove(world, lists[0]);
    expect(lists.map(({ items }) => items.length)).toEqual([left, left]);
  });
});
