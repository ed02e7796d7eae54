import { actions, syncContacts } from 'sentlyplus-core/hosted';
import { contactsIn, LIST_ID, phone, requestsTo, times, writesIn } from '../../support/data';
import { NEW_STEP, withNoes } from '../../support/noes';
import { KIM, SAM } from '../../support/sends';
import { statusesOf } from '../../support/simulated-host';

const [NEW, NEWER] = [phone(7), phone(8)];
const INVERTED = { invertConsent: true };

/** Sam is a member, under the ID c-1. */
async function setUp(app) {
  const world = withNoes(app);
  const list = world.listOf([]);
  await world.sync(list, [['c-1', SAM, 'yes']]);
  return { ...world, list };
}

describe("a member's consent that turns to no", () => {
  test.each([
    [undefined, NEW_STEP, 'notices'],
    ['offers', { rulesVersion: 4 }, 'notices'],
    ['all', NEW_STEP, 'none'],
    ['list', NEW_STEP, 'all'],
    [undefined, { rulesVersion: 4 }, 'all'],
  ])('with A No Stops %s and %j leaves them %s, until their yes', async (noStops, rules, left) => {
    const { sync, list, gets, rows } = await setUp();
    const [no] = await sync(list, [['c-1', SAM, 'no']], { noStops }, rules);
    expect([no.status, no.doNotText]).toEqual(['skipped', left === 'all' ? null : 'added']);
    expect(await gets(SAM)).toBe(left);

    const [yes] = await sync(list, [['c-1', SAM, 'yes']], { noStops }, rules);
    expect(yes.doNotText).toBe(left === 'all' ? null : 'lifted');
    expect([await gets(SAM), rows()]).toEqual(['all', []]);
  });

  test('stops a campaign, and the row says so', async () => {
    const { sync, list, send, texted } = await setUp();
    const [{ warning }] = await sync(list, [['c-1', SAM, false]]);
    const { problem } = await send('campaign', { listId: list.id, purpose: 'offer' });

    expect(warning).toMatch(/is on Do Not Text, but still in the list.*turn on Remove Contacts/);
    expect([problem.reasonCode, texted()]).toEqual(['opted_out', []]);
  });

  test('is written once, however often the sync runs', async () => {
    const { sync, list, account } = await setUp();
    await sync(list, [['c-1', SAM, 'no']]);
    account.requests = [];

    expect((await sync(list, [['c-1', SAM, 'no']]))[0].doNotText).toBeNull();
    expect(writesIn(account)).toEqual([]);
  });

  test('outlasts their removal, and their yes brings them back in one run', async () => {
    const { sync, list, gets } = await setUp();
    const REMOVE = { removeWithoutConsent: true };
    await sync(list, [['c-1', SAM, 'no']], REMOVE);
    await sync(list, [['c-1', SAM, 'no']], REMOVE);
    expect([list.items.length, await gets(SAM)]).toEqual([0, 'notices']);

    expect(statusesOf(await sync(list, [['c-1', SAM, 'yes']], REMOVE))).toEqual(['created']);
    expect(await gets(SAM)).toBe('all');
  });

  test('keeps them in the list while it can not be saved, so that the next run still knows them', async () => {
    const { sync, list, gets, account } = await setUp();
    const people = [
      ['c-1', SAM, 'no'],
      ['c-2', KIM, 'yes'],
    ];
    account.faults.add({ endpoint: 'POST list', kind: 'serverError', times: 99 });
    const results = await sync(list, people, { removeWithoutConsent: true });
    expect([statusesOf(results), list.items.length]).toEqual([['not_done', 'created'], 2]);

    account.faults.clear();
    await sync(list, people, { removeWithoutConsent: true });
    expect([list.items.length, await gets(SAM)]).toEqual([1, 'notices']);
  });

  test('counts when Max Removals lets nobody be removed', async () => {
    const { sync, list, gets, put } = await setUp();
    put(list, KIM, 'c-2');
    const people = [
      ['c-1', SAM, 'no'],
      ['c-2', KIM, 'no'],
    ];
    const [{ reason }] = await sync(list, people, { removeWithoutConsent: true, maxRemovals: 1 });
    expect([list.items.length, await gets(KIM)]).toEqual([2, 'notices']);
    expect(reason).toMatch(/removes none.*They are on Do Not Text until their yes is synced/);
  });

  test('counts for someone who is unsubscribed too, after that mark is cleared', async () => {
    const { sync, list, gets } = await setUp();
    list.items[0].unsubscribed = true;
    await sync(list, [['c-1', SAM, 'no']]);
    await gets(SAM);
    list.items[0].unsubscribed = false;
    expect(await gets(SAM)).toBe('notices');
  });

  test.each(['do not text', '', '#REF!'])(
    'holds for their stored number when its cell says %j',
    async (cell) => {
      const { sync, list, gets } = await setUp();
      await sync(list, [['c-1', cell, 'no']]);
      expect(await gets(SAM)).toBe('notices');
    },
  );

  test('is only foretold by a preview', async () => {
    const { sync, list, account } = await setUp();
    account.requests = [];
    const [result] = await sync(list, [['c-1', SAM, 'no']], {}, { ...NEW_STEP, dryRun: true });
    expect([result.doNotText, writesIn(account)]).toEqual(['added', []]);
  });

  test.each([
    ["another list's yes", (w) => w.sync(w.listOf([]), [['c-1', SAM, 'yes']])],
    ['the yes of someone who shares the number', (w) => w.sync(w.list, [['c-2', SAM, 'yes']])],
    [
      'a sync with no Consent Field',
      (w) => w.sync(w.list, [['c-1', SAM]], { consentField: undefined }),
    ],
    ['Remove from Do Not Text', (w) => w.remove(SAM, { liftOptOut: true })],
    [
      'a yes beside a no',
      (w) =>
        w.sync(w.list, [
          ['c-1', SAM, 'no'],
          ['c-1', SAM, 'yes'],
        ]),
    ],
  ])('is not lifted by %s', async (_what, attempt) => {
    const world = await setUp();
    await world.sync(world.list, [['c-1', SAM, 'no']]);
    await attempt(world);
    expect(await world.gets(SAM)).toBe('notices');
  });

  test('can be lifted by Remove once its list is gone, and Remove says what lifts it', async () => {
    const { sync, list, gets, remove, account } = await setUp();
    await sync(list, [['c-1', SAM, 'no']], { noStops: 'all' });
    expect((await remove(SAM)).warning).toMatch(
      /get no texts. It ends when their yes is synced to/,
    );

    account.store.lists.delete(list.id);
    expect((await remove(SAM)).warning).toMatch(/turn on Also Lift an Opt-Out/);
    await remove(SAM, { liftOptOut: true });
    expect(await gets(SAM)).toBe('all');
  });

  test.each(['before', 'after'])('and their yes leave a request that came %s it', async (when) => {
    const { sync, list, gets, add, remove } = await setUp();
    if (when === 'before') await add(SAM);
    await sync(list, [['c-1', SAM, 'no']], { noStops: 'all' });
    if (when === 'after') expect((await add(SAM)).status).toBe('added');
    await sync(list, [['c-1', SAM, 'yes']]);
    expect(await gets(SAM)).toBe('none');

    await remove(SAM);
    expect(await gets(SAM)).toBe('all');
  });
});

test.each([
  ['someone who never agreed', [['c-2', KIM, 'no']], {}, 'skipped'],
  ['a whole column of blanks', times(2, () => ['c-1', SAM, '']), {}, 'skipped'],
  ['a mistyped Consent Field', [['c-1', SAM, 'no']], { consentField: 'smss' }, 'skipped'],
  ['an answer that is neither', [['c-1', SAM, 'ask again']], {}, 'rejected'],
])('no entry is written for %s', async (_what, people, settings, status) => {
  const { sync, list, rows } = await setUp();
  expect((await sync(list, people, settings))[0].status).toBe(status);
  expect(rows()).toEqual([]);
});

test("a member's no that may be someone else's fails its row, and says why", async () => {
  const { sync, list, rows, put } = await setUp();
  put(list, KIM, 'c-2');
  const [{ status, reason }] = await sync(list, [['c-1', KIM, 'no']]);

  expect([status, rows()]).toEqual(['rejected', []]);
  expect(reason).toMatch(/campaigns will still reach them.*number belongs to the contact "c-2"/);
});

describe("someone whom only their entry keeps out of the list has a member's no", () => {
  test.each([
    ['when they were deleted', ({ add }) => add(SAM, { stops: 'offers', removeFromLists: true })],
    [
      'when they were never added',
      async ({ add, sync, list }) => {
        list.remove(list.items[0]);
        await add(SAM, { stops: 'offers' });
        await sync(list, [['c-1', SAM, 'yes']]);
      },
    ],
    [
      'when A No Stops is changed after their removal',
      ({ sync, list }) => sync(list, [['c-1', SAM, 'no']], { removeWithoutConsent: true }),
    ],
  ])('%s', async (_when, keepOut) => {
    const world = await setUp();
    const { sync, list, listOf, gets } = world;
    await keepOut(world);
    await sync(listOf([]), [['c-1', SAM, 'no']], { noStops: 'all' });
    expect([list.items.length, await gets(SAM)]).toEqual([0, 'notices']);

    await sync(list, [['c-1', SAM, 'no']], { noStops: 'all' });
    expect(await gets(SAM)).toBe('none');
  });
});

test('two lists that are synced at once both remove someone who is in both', async () => {
  const { host, open, list, listOf, put, gets } = await setUp();
  const other = listOf([]);
  put(other, SAM, 'c-1');
  const no = {
    customId: 'c-1',
    consentField: 'sms',
    record: { sms: false },
    removeWithoutConsent: true,
  };
  const reports = await host.clock.through(
    Promise.all(
      [list, other].map(({ id }) => syncContacts(open(NEW_STEP), [{ ...no, listId: id }])),
    ),
  );
  expect(reports.map(({ problem }) => problem?.message)).toEqual([undefined, undefined]);
  expect(await gets(SAM)).toBe('notices');
});

describe('under Yes Means Do Not Text', () => {
  test("anyone's answer that is neither fails its row, and no other", async () => {
    const { sync, list } = await setUp();
    const people = [
      ['c-2', KIM, 'DO NOT SMS'],
      ['c-3', NEW, ''],
    ];
    expect(statusesOf(await sync(list, people, INVERTED))).toEqual(['rejected', 'created']);
  });

  test("anyone's yes is an entry, and their no or blank lifts it", async () => {
    const { sync, list, gets } = await setUp();
    await sync(list, [['c-2', KIM, true]], INVERTED);
    expect(await gets(KIM)).toBe('notices');

    expect(statusesOf(await sync(list, [['c-2', KIM, null]], INVERTED))).toEqual(['created']);
    expect(await gets(KIM)).toBe('all');
  });

  test('a yes with no number says that it is not recorded', async () => {
    const { sync, list } = await setUp();
    const [{ warning }] = await sync(list, [['c-2', '0412', true]], INVERTED);
    expect(warning).toMatch(/adds nobody to Do Not Text/);
  });

  test('an ID that many have lifts only the no of its own number', async () => {
    const { sync, list, gets } = await setUp();
    await sync(list, [['shop', KIM, true]], INVERTED);
    await sync(list, [['shop', NEW, false]], INVERTED);
    expect([await gets(KIM), await gets(NEW)]).toEqual(['notices', 'all']);
  });
});

describe.each([
  ['with IDs', (index) => `c-${index}`],
  ['without', () => undefined],
])('an inverted column, %s', (_how, idOf) => {
  describe.each([
    ['consent', {}, INVERTED, [true, false]],
    ['Do Not Text', INVERTED, {}, ['', 'x']],
  ])('of %s', (_column, right, wrong, [agrees, refuses]) => {
    test.each([false, true])('leaves no entry of its own, with removal %s', async (removes) => {
      const { sync, listOf, lookUp, rows, gets } = withNoes();
      const list = listOf([]);
      const own = { removeWithoutConsent: removes, ...(refuses === 'x' && { yesValues: 'x' }) };
      // Three members, one who is new, and one who never agreed.
      const people = times(5, (index) => [idOf(index), phone(index), index < 4 ? agrees : refuses]);
      await sync(list, [...people.slice(0, 3), people[4]], { ...own, ...right });

      await sync(list, people, { ...own, ...wrong });
      expect(await gets(phone(0))).toBe('notices');
      await sync(list, people, { ...own, ...right });

      // The mistake put the last one into the list, so their true no now keeps campaigns from them.
      expect((await lookUp()).map(({ phoneNumber }) => phoneNumber)).toEqual([phone(4)]);
      expect(rows()).toHaveLength(1);
      for (const index of [0, 3]) expect(await gets(phone(index))).toBe('all');
    });
  });
});

describe('a no follows the person to a new number', () => {
  const NOES = {
    'a request': [({ add }) => add(SAM), 'none'],
    'a request for no offers': [({ add }) => add(SAM, { stops: 'offers' }), 'notices'],
    'a mark': [({ list }) => (list.items[0].unsubscribed = true), 'notices'],
    'a mark in another list': [
      ({ listOf }) => (listOf([SAM]).items[0].unsubscribed = true),
      'notices',
    ],
    'a link that no step has read': [
      async ({ statusOf, account, texted }) => {
        await statusOf(SAM, 'offer');
        texted();
        account.optOut(account.store.texts.at(-1));
      },
      'notices',
    ],
    "another list's sync": [
      async ({ list, listOf, put, sync }) => {
        const other = listOf([]);
        other.mobile.name = list.mobile.name;
        put(other, SAM, 'c-1');
        await sync(other, [['c-1', SAM, 'no']]);
      },
      'notices',
    ],
  };
  const FATES = {
    stays: () => undefined,
    'is deleted': ({ act, list }) =>
      act(actions.deleteContact, { listId: list.id, customId: 'c-1' }),
    'goes with its list': ({ act, list }) => act(actions.deleteList, { listId: list.id }),
  };

  describe.each(Object.entries(NOES))('after %s', (_no, [sayNo, left]) => {
    test.each(Object.entries(FATES))('when their contact %s', async (fate, befall) => {
      const world = await setUp();
      await sayNo(world);
      await befall(world);
      const list = fate === 'goes with its list' ? world.listOf([]) : world.list;

      for (const number of [NEW, NEWER]) {
        const [result] = await world.sync(list, [['c-1', number, 'yes']]);
        expect(result).toMatchObject({
          status: fate === 'stays' ? 'updated' : 'skipped',
          doNotText: 'added',
          warning: expect.stringContaining(`Their no follows them to ${number}`),
        });
      }
      for (const number of [SAM, NEW, NEWER]) expect(await world.gets(number)).toBe(left);
    });
  });

  test.each([{ rulesVersion: 1 }, NEW_STEP])(
    'in a step with %j, after Remove From Lists',
    async (rules) => {
      const { add, sync, list, gets, remove } = await setUp();
      await add(SAM, { removeFromLists: true });
      const people = [
        ['c-1', NEW],
        ['c-2', KIM],
      ];
      const run = async () =>
        statusesOf(await sync(list, people, { consentField: undefined }, rules));
      expect([await run(), await gets(NEW)]).toEqual([['skipped', 'created'], 'none']);

      expect((await remove(NEW)).warning).toContain(`still on the list: ${SAM}`);
      expect([await run(), await gets(NEW)]).toEqual([['created', 'unchanged'], 'all']);
    },
  );

  test('when they were never a member, and a sync saw their ID with the old one', async () => {
    const { add, sync, list, gets } = await setUp();
    await add(KIM);
    await sync(list, [['ann@example.com', KIM, 'yes']]);
    await sync(list, [['ann@example.com', NEW, 'yes']]);
    expect(await gets(NEW)).toBe('none');
  });

  test('when one run has both of their numbers', async () => {
    const { add, sync, list, gets } = await setUp();
    await add(KIM);
    await sync(
      list,
      [KIM, NEW].map((number) => ['c-2', number, 'yes']),
    );
    expect(await gets(NEW)).toBe('none');
  });

  test('in the very row that says no, and one yes lifts both', async () => {
    const { sync, list, gets, rows } = await setUp();
    await sync(list, [['c-1', NEW, 'no']]);
    expect([await gets(SAM), await gets(NEW)]).toEqual(['notices', 'notices']);

    await sync(list, [['c-1', NEWER, 'yes']]);
    expect([rows(), list.phoneOf(list.items[0])]).toEqual([[], NEWER]);
  });

  test('but not with a partner who had the same one', async () => {
    const { sync, list, listOf, gets } = await setUp();
    const other = listOf([]);
    await sync(other, [['c-2', SAM, 'yes']]);
    await sync(list, [['c-1', SAM, 'no']]);

    expect(await sync(other, [['c-2', NEW, 'yes']])).toMatchObject([
      { status: 'updated', warning: null },
    ]);
    expect([await gets(SAM), await gets(NEW)]).toEqual(['notices', 'all']);
  });

  test('and its entry says where it came from', async () => {
    const { add, sync, list, lookUp } = await setUp();
    await add(SAM, { note: 'by phone' });
    for (const number of [NEW, NEWER]) await sync(list, [['c-1', number, 'yes']]);
    expect((await lookUp(NEWER))[0].reason).toBe(
      `Asked for no texts: by phone. Carried over from ${NEW}`,
    );
  });

  test('and clearing the mark lifts it there too', async () => {
    const { sync, list, gets } = await setUp();
    list.items[0].unsubscribed = true;
    await sync(list, [['c-1', NEW, 'yes']]);
    list.items[0].unsubscribed = false;
    expect(await gets(NEW)).toBe('all');
  });

  test.each([1, 2])("but not to another contact's, in a sync of %i rows", async (count) => {
    const { add, sync, list, gets, put } = await setUp();
    put(list, KIM, 'c-2');
    await add(SAM);
    const people = [
      ['c-1', KIM, 'yes'],
      ['c-3', NEW, 'yes'],
    ];
    expect((await sync(list, people.slice(0, count)))[0].status).toBe('rejected');
    expect(await gets(KIM)).toBe('all');
  });

  test('or the number stays as it is, if that can not be saved', async () => {
    const { add, sync, list, account } = await setUp();
    await add(SAM);
    account.faults.add({ endpoint: 'POST listitem', kind: 'serverError', times: 99 });

    expect(statusesOf(await sync(list, [['c-1', NEW, 'yes']]))).toEqual(['not_done']);
    expect(requestsTo(account, 'PUT listitem')).toEqual([]);
  });
});

describe('the words of a Consent Field', () => {
  const statusFor = async (value, settings, rules) => {
    const { sync, listOf } = withNoes();
    const [{ status, reason }] = await sync(listOf([]), [['c-1', SAM, value]], settings, rules);
    return status === 'created' ? 'yes' : /neither/.test(reason) ? 'neither' : 'no';
  };
  const SMS = { yesValues: 'sms' };

  test.each([
    ['no', { noValues: 'STOP' }, 'no', 'neither'],
    ['Unsubscribed', { noValues: 'STOP' }, 'no', 'neither'],
    [true, { yesValues: 'active' }, 'yes', 'neither'],
    [1, { yesValues: '2' }, 'neither', 'neither'],
    [1, { noValues: '1' }, 'no', 'no'],
    [['sms', 'email'], SMS, 'yes', 'neither'],
    ['Email, SMS', SMS, 'yes', 'neither'],
    ['Email | SMS', SMS, 'yes', 'neither'],
    ['SMS, Email', { ...SMS, noValues: 'Email, Phone' }, 'yes', 'neither'],
    ['Email, Phone', SMS, 'no', 'neither'],
    ['pending', SMS, 'neither', 'neither'],
    [['email'], SMS, 'no', 'neither'],
    [['email', 'post'], SMS, 'no', 'neither'],
    ['No, SMS', SMS, 'neither', 'neither'],
    ['Yes, by email', { yesValues: 'yes' }, 'neither', 'neither'],
    [['sms', 'paused'], { ...SMS, noValues: 'paused' }, 'neither', 'neither'],
    [['post', 'sms'], { ...SMS, ...INVERTED }, 'no', 'neither'],
    [['STOP'], { ...SMS, ...INVERTED }, 'neither', 'neither'],
    ['NEVER_SUBSCRIBED', {}, 'no', 'no'],
  ])('%j with %j is %s, and in a released step %s', async (value, settings, now, before) => {
    expect(await statusFor(value, settings)).toBe(now);
    expect(await statusFor(value, settings, { rulesVersion: 4 })).toBe(before);
  });
});

describe('a no for a number that the list has under another ID', () => {
  test('fails its row until the number is stopped, and the error says how', async () => {
    const { sync, list, gets, add } = await setUp();
    const [no] = await sync(list, [['c-9', SAM, 'no']]);
    expect([no.status, await gets(SAM)]).toEqual(['rejected', 'all']);
    expect(no.reason).toMatch(/"c-1" has this number.*use Add to Do Not Text/);

    await add(SAM, { stops: 'offers' });
    expect(statusesOf(await sync(list, [['c-9', SAM, 'no']]))).toEqual(['skipped']);
  });

  test.each([
    ['Sam', 'rejected'],
    ['Mia', 'skipped'],
  ])("with the name %s, beside the contact's Sam, is %s", async (name, status) => {
    const { sync, account } = withNoes();
    const list = { id: LIST_ID };
    const row = (first, sms) => ({ record: { sms }, fields: { 'First Name': first } });
    await sync(list, [['c-1', SAM]], row('Sam', 'yes'));

    expect(statusesOf(await sync(list, [['c-9', SAM]], row(name, 'no')))).toEqual([status]);
    expect(contactsIn(account)['c-1']).toMatchObject({ 'First Name': 'Sam' });
  });

  test.each(['yes', 'no'])("is no fault beside the contact's own %s", async (answer) => {
    const { sync, list } = await setUp();
    const people = [
      ['c-9', SAM, 'no'],
      ['c-1', SAM, answer],
    ];
    expect(statusesOf(await sync(list, people))).toEqual(['skipped', 'skipped']);
  });

  test.each([1, 2])(
    'counts if that is their email in other capitals, in %i rows',
    async (count) => {
      const { sync, list, gets, put } = await setUp();
      put(list, KIM, 'Kim@Example.org');
      const people = (answer) =>
        [
          ['kim@example.org', KIM, answer],
          ['c-1', SAM, 'yes'],
        ].slice(0, count);
      await sync(list, people('no'));
      expect(await gets(KIM)).toBe('notices');

      expect((await sync(list, people('yes')))[0].status).toBe('unchanged');
      expect([await gets(KIM), list.items.length]).toEqual(['all', 2]);
    },
  );
});

test('a yes says which no still holds, and a row that is left out says what would let it in', async () => {
  const { sync, list, listOf, put } = await setUp();
  const other = listOf([]);
  put(other, SAM, 'c-1');
  for (const one of [list, other]) await sync(one, [['c-1', SAM, 'no']]);

  const [yes] = await sync(list, [['c-1', SAM, 'yes']]);
  expect(yes.warning).toMatch(/lifts only this list's no.*still holds/);
  const [partner] = await sync(listOf([]), [['c-2', SAM, 'yes']]);
  expect(partner.reason).toContain(`again once the list ${other.id} has a yes for "c-1".`);
});

test('correcting a mistyped number names the entry that the mistake left', async () => {
  const { sync, list, add } = await setUp();
  await add(SAM);
  await sync(list, [['c-1', NEW, 'yes']]);
  const [{ warning }] = await sync(list, [['c-1', SAM, 'yes']]);

  expect(warning).toContain(`${NEW} stays on the Do Not Text list too. If one of them is a typing`);
  expect((await sync(list, [['c-1', SAM, 'yes']]))[0].warning).toBeNull();
});

describe("a no to all texts whose word another run's write has overwritten", () => {
  async function setUpTorn() {
    const world = await setUp();
    await world.sync(world.list, [['c-1', SAM, 'no']], { noStops: 'all' });
    const [stopList] = world.stopLists();
    const column = stopList.columns.find(({ name }) => name.endsWith('Sources'));
    stopList.items[0].values.set(column, 'v2 id:c-1');
    return world;
  }

  test('holds, and does not turn into a request once its word is back', async () => {
    const { sync, list, gets, add, remove } = await setUpTorn();
    await add(SAM, { stops: 'offers' });
    await remove(SAM);
    expect(await gets(SAM)).toBe('none');

    await sync(list, [['c-1', SAM, 'no']], { noStops: 'all' });
    await sync(list, [['c-1', SAM, 'yes']]);
    expect(await gets(SAM)).toBe('all');
  });

  test('can be lifted by Remove, which says how', async () => {
    const { gets, remove } = await setUpTorn();
    expect((await remove(SAM)).warning).toMatch(/turn on Also Lift an Opt-Out/);
    await remove(SAM, { liftOptOut: true });
    expect(await gets(SAM)).toBe('all');
  });
});

describe('a contact that was imported with a 0 after its country code', () => {
  const IMPORTED = KIM.replace('+61', '+610');
  // With a second row, the sync reads the list.
  const STRANGER = ['crm-2', SAM, 'no'];
  function withImport() {
    const world = withNoes();
    const list = world.listOf([]);
    const item = world.put(list, IMPORTED, 'imp-1');
    return { ...world, list, item, numbers: () => list.items.map((one) => list.phoneOf(one)) };
  }

  test.each([KIM, IMPORTED])('says no in a row that has only the number %s', async (number) => {
    const { sync, list, gets } = withImport();
    await sync(list, [[undefined, number, 'no']], { noStops: 'all' });
    expect(await gets(KIM)).toBe('none');
  });

  test('is not added again under another ID', async () => {
    const { sync, list, numbers } = withImport();
    const [{ reason }] = await sync(list, [['crm-9', KIM, 'yes'], STRANGER]);
    expect([reason, numbers()]).toEqual([expect.stringContaining('"imp-1"'), [IMPORTED]]);
  });

  test.each(['imp-1', undefined])(
    'has its number corrected by a row with the ID %s',
    async (id) => {
      const { sync, list, numbers } = withImport();
      const run = async () => (await sync(list, [[id, KIM, 'yes'], STRANGER]))[0].status;
      expect([await run(), await run(), numbers()]).toEqual(['updated', 'unchanged', [KIM]]);
    },
  );

  test('is found by its number, and its unsubscribe holds', async () => {
    const { act, send, list, item } = withImport();
    item.unsubscribed = true;
    const { output } = await act(actions.findContact, { listId: list.id, phoneNumber: KIM });
    const { results } = await send('text', { to: KIM, skipUnsubscribedIn: list.id });
    expect([output.customId, results[0].status]).toEqual(['imp-1', 'skipped']);
  });

  test('stays unsubscribed when a sync corrects its number', async () => {
    const { sync, list, item, gets } = withImport();
    item.unsubscribed = true;
    await sync(list, [[undefined, KIM, 'yes'], STRANGER]);
    expect([list.items.length, await gets(KIM)]).toEqual([1, 'notices']);
  });

  test('is not reported as corrected if the service keeps the 0', async () => {
    const { sync, list, account, numbers } = withImport();
    account.settings.updateIgnoresRowData = true;
    const [{ status }] = await sync(list, [['imp-1', KIM, 'yes']]);
    expect(numbers()).toEqual([IMPORTED]);
    expect(status).not.toBe('updated');
  });

  test('does not hide the unsubscribe of a twin on a later page', async () => {
    const { account, put, list, send } = withImport();
    account.settings.pageCap = 2;
    for (const index of times(6, Number)) put(list, phone(20 + index));
    put(list, KIM).unsubscribed = true;
    const { results } = await send('text', { to: KIM, skipUnsubscribedIn: list.id });
    expect(statusesOf(results)).toEqual(['skipped']);
  });

  test('gives way to a later twin in a search, and in a sync of one row', async () => {
    const { act, sync, put, list } = withImport();
    put(list, KIM, 'crm-9');
    const { output } = await act(actions.findContact, { listId: list.id, phoneNumber: KIM });
    expect(output.customId).toBe('crm-9');
    expect(await sync(list, [[undefined, KIM, 'yes']])).toMatchObject([
      { status: 'unchanged', customId: 'crm-9' },
    ]);
  });

  test.each(['before', 'after'])('does not get in the way of a twin %s it', async (place) => {
    const { sync, put, list } = withImport();
    put(list, KIM, 'crm-9');
    if (place === 'before') list.items.reverse();
    expect((await sync(list, [['crm-9', KIM, 'yes'], STRANGER]))[0].status).toBe('unchanged');
  });
});
