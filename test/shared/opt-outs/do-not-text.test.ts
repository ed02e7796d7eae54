import { actions, choices, ProcessState, runRows, syncContacts } from 'sentlyplus-core/hosted';
import { phone, requestsTo, times, writesIn } from '../../support/data';
import { KIM, KINDS_OF_SEND, SAM, withSends } from '../../support/sends';
import { DAY, MINUTE, statusesOf } from '../../support/simulated-host';

const { addToDoNotText, getDoNotText, removeFromDoNotText } = actions;
const SKIP = { skipOptedOut: true };

function setUp(app) {
  const world = withSends(app);
  const { account, act } = world;
  const stopLists = () =>
    account.store.visibleLists().filter(({ name }) => /^DO NOT TEXT/.test(name));
  const put = (list, number, id) => list.add(new Map([[list.mobile, number]]), id);
  return {
    ...world,
    stopLists,
    put,
    add: (phoneNumber, more) => act(addToDoNotText, { phoneNumber, ...more }),
    remove: async (phoneNumber) => act(removeFromDoNotText, { phoneNumber }),
    lookUp: async (phoneNumber) => (await act(getDoNotText, { phoneNumber })).outputs,
    statusOf: async (to, row) => (await world.send('text', { to, ...row })).results[0].status,
    rows: () => stopLists().flatMap((list) => list.items.map((item) => list.row(item))),
  };
}

describe('Add', () => {
  test('makes a list that a person can read, and is no error the second time', async () => {
    const { add, rows, stopLists } = setUp();
    const first = await add('0412 000 001', { defaultCountry: 'AU', note: 'by\nphone' });
    const second = await add(SAM, { note: 'again' });

    expect([first.output.status, second.output.status]).toEqual(['added', 'unchanged']);
    expect(first.output.warning).toMatch(/already scheduled may still go/);
    expect(stopLists()[0].name).toMatch(/never send/);
    expect(rows().map(Object.values)).toEqual([
      [SAM, '2027-01-10 00:00 UTC', 'Asked for no texts: by phone', 'All texts', 'v1', null],
    ]);
  });

  test('by several runs at once makes one list, and one row for each', async () => {
    const { host, rows, stopLists, account } = setUp();
    const reports = await host.clock.through(
      Promise.all(
        [KIM, SAM, SAM, phone(2)].map((phoneNumber) =>
          runRows(host.open(host.addStep(), { latencyMs: 50 }), addToDoNotText, [{ phoneNumber }]),
        ),
      ),
    );
    expect(reports.map(({ problem }) => problem)).toEqual(times(4, () => undefined));
    expect([stopLists().length, rows().length]).toEqual([1, 3]);
    expect(requestsTo(account, 'POST list')).toHaveLength(4);
  });

  test.each(['POST list', 'POST listitem'])(
    'goes on when the answer to %s is lost',
    async (endpoint) => {
      const { account, add, rows } = setUp();
      account.faults.add({ endpoint, kind: 'drop', afterWork: true });
      expect((await add(SAM)).status).toBe('done');
      expect(rows()).toHaveLength(1);
    },
  );

  test('fails if the service does not keep the change to a row', async () => {
    const { account, add, optOut, statusOf } = setUp();
    await optOut(SAM);
    await statusOf(SAM, SKIP);
    account.settings.updateIgnoresRowData = true;
    expect(await add(SAM)).toMatchObject({
      status: 'not_done',
      reason: expect.stringMatching(/did not save it/),
    });
  });

  test('names the lists that still have the person, and on request deletes them there', async () => {
    const { add, listOf, send, remove } = setUp();
    const [a, b, memory] = [listOf([KIM, SAM]), listOf([SAM]), listOf([])];
    await send('text', { rememberIn: memory.id });

    expect((await add(SAM)).output.stillInLists).toHaveLength(2);
    const { output } = await add(SAM, { removeFromLists: true });
    expect([output.stillInLists, output.removedFromLists.length]).toEqual([[], 2]);
    expect([a, b, memory].map(({ items }) => items.length)).toEqual([1, 0, 2]);
    expect((await remove(SAM)).output.isStillOptedOut).toBe(false);
  });

  test('keeps the entry, and deletes nobody, if the ID has another number elsewhere', async () => {
    const { add, listOf, put, statusOf } = setUp();
    const [a, b] = [listOf([]), listOf([])];
    put(a, SAM, 'id-7');
    put(b, KIM, 'ID-7');

    expect((await add(SAM, { removeFromLists: true })).reason).toMatch(
      /is on the Do Not Text list now.*"id-7" is \+61412000001 in one and \+61412000000/,
    );
    expect([a.items.length, b.items.length, await statusOf(SAM)]).toEqual([1, 1, 'skipped']);
  });
});

describe('an opt-out by link', () => {
  test('that one step has read holds for a new step after its month, and only with Skip Opted Out', async () => {
    const { host, account, send, statusOf, texted, lookUp } = setUp('zapier');
    await send('text', { to: SAM });
    texted();
    account.optOut(account.store.texts[0]);
    await send('text', { to: KIM, ...SKIP }, { step: host.addStep() });
    host.pass(40 * DAY);

    expect([await statusOf(SAM, SKIP), await statusOf(SAM)]).toEqual(['skipped', 'sent']);
    expect(await lookUp()).toMatchObject([{ phoneNumber: SAM, holdsBack: 'skip_opted_out' }]);
  });

  test('outlasts Remove, which says so', async () => {
    const { add, remove, optOut, statusOf } = setUp();
    await optOut(SAM);
    await add(SAM);

    expect((await remove(SAM)).output).toMatchObject({ status: 'removed', isStillOptedOut: true });
    expect((await remove(SAM)).output).toMatchObject({
      status: 'unchanged',
      isStillOptedOut: true,
    });
    expect([await statusOf(SAM, SKIP), await statusOf(SAM)]).toEqual(['skipped', 'sent']);
  });

  test('that is lifted leaves an entry for all texts standing', async () => {
    const { add, remove, optOut, statusOf } = setUp();
    const list = await optOut(SAM);
    await statusOf(SAM, SKIP);
    await add(SAM);
    list.items[0].unsubscribed = false;

    expect([await statusOf(SAM, SKIP), await statusOf(SAM)]).toEqual(['skipped', 'skipped']);
    await remove(SAM);
    expect(await statusOf(SAM, SKIP)).toBe('sent');
  });

  test('holds again when they use the same link after subscribing', async () => {
    const { optOut, statusOf } = setUp();
    const [contact] = (await optOut(SAM)).items;
    const statuses = [];
    for (const unsubscribed of [true, false, true]) {
      contact.unsubscribed = unsubscribed;
      statuses.push(await statusOf(SAM, SKIP));
    }
    expect(statuses).toEqual(['skipped', 'sent', 'skipped']);
  });

  test.each([
    ['deleteContact', (list) => ({ listId: list.id, customId: 'id-7' })],
    ['deleteList', (list) => ({ listId: list.id })],
  ])('that no step has read outlasts %s', async (action, inputFor) => {
    const { act, optOut, statusOf } = setUp();
    expect((await act(actions[action], inputFor(await optOut(SAM, 'id-7')))).status).toBe('done');
    expect(await statusOf(SAM, SKIP)).toBe('skipped');
  });

  test('is read once, also from a job whose contact is gone', async () => {
    const { account, optOut, statusOf } = setUp('zapier');
    await optOut(SAM);
    const list = await optOut(phone(2));
    account.store.removeItem(list, list.items[0]);
    await statusOf(KIM, SKIP);
    await statusOf(KIM, SKIP);
    account.requests = [];

    await statusOf(KIM, SKIP);
    expect(requestsTo(account, 'GET failedmessages/{id}')).toEqual([]);
  });

  test('is not kept in the memory, where one edited row holds back only its person', async () => {
    const { send, listOf, optOut } = setUp();
    const memory = listOf([]);
    await optOut(phone(2));
    await send('text', { ...SKIP, rememberIn: memory.id });
    expect(memory.items.map((item) => memory.phoneOf(item))).toEqual([KIM, SAM]);
    memory.items[1].values.set(memory.columns[1], 'oops');

    const { results } = await send('text', { ...SKIP, rememberIn: memory.id, message: 'Again' });
    expect(statusesOf(results)).toEqual(['sent', 'rejected']);
  });
});

describe('Remove Opted-Out Contacts', () => {
  const REMOVE = { ...SKIP, removeOptedOut: true };

  test('is named as the way on, and then names each list that it reaches', async () => {
    const { send, optOut, listOf, put, texted, statusOf } = setUp();
    const a = await optOut(SAM, 'id-7');
    const b = listOf([KIM]);
    put(b, SAM, 'id-7');

    expect((await send('campaign', { listId: b.id, ...SKIP })).problem.message).toMatch(
      /Turn on Remove Opted-Out Contacts.*1 contact who said no to such texts: \+61412000001\./,
    );
    const [result] = (await send('campaign', { listId: b.id, ...REMOVE, maxRecipients: 1 }))
      .results;
    expect(result).toMatchObject({ status: 'sent', removedContacts: [SAM], recipientCount: 1 });
    expect(result.warning).toMatch(
      new RegExp(`^Deleted 1 contact .* from ${a.name}, List ${b.id.slice(0, 8)}`),
    );
    expect([texted(), a.items, await statusOf(SAM, SKIP)]).toEqual([[KIM], [], 'skipped']);
  });

  test('deletes nobody for a campaign that something else stops', async () => {
    const { send, add, listOf } = setUp();
    const list = listOf([KIM, phone(2), SAM]);
    await add(SAM);
    for (const limit of [{ maxRecipients: 1 }, { dailyLimit: 1 }, { name: 'Welcome' }])
      expect(
        (await send('campaign', { listId: list.id, ...REMOVE, ...limit })).problem,
      ).toBeDefined();
    expect(list.items).toHaveLength(3);
  });

  test('sends nothing if a contact can not be deleted, and tells of deletions when the send fails', async () => {
    const { send, add, account, texted } = setUp();
    await add(SAM);
    account.faults.add({ endpoint: 'DELETE listitem/{id}', kind: 'drop' });
    expect((await send('campaign', REMOVE)).results[0].status).toBe('not_sent');
    expect(texted()).toEqual([]);

    account.settings.credits = 0;
    const { problem } = await send('campaign', { ...REMOVE, checkCredits: true });
    expect(problem.message).toMatch(/too few credits.*had deleted 1 contact/);
  });

  test("never deletes an entry that was imported with a contact's ID", async () => {
    const { send, add, listOf, put, stopLists, remove, statusOf } = setUp();
    await add(phone(2));
    const list = listOf([KIM]);
    for (const holder of [list, stopLists()[0]]) put(holder, SAM, 'id-7');

    expect((await send('campaign', { listId: list.id, ...REMOVE })).problem.message).toMatch(
      /also on the Do Not Text list/,
    );
    expect((await remove(SAM)).output.status).toBe('removed');
    expect([list.items.length, stopLists()[0].items.length]).toEqual([2, 2]);
    expect(await statusOf(SAM)).toBe('sent');
  });
});

describe('a sync', () => {
  async function sync({ host, open }, list, rows, options) {
    const filled = rows.map((row) => ({ listId: list.id, ...row }));
    return (await host.clock.through(syncContacts(open(options), filled))).results;
  }

  test.each([1, 2])(
    'of %i rows adds nobody who asked for no texts, and still finds a contact who is there',
    async (count) => {
      const world = setUp();
      const [empty, holding] = [world.listOf([]), world.listOf([SAM])];
      await world.add(SAM);
      const rows = [SAM, KIM].slice(0, count).map((phoneNumber) => ({ phoneNumber }));

      expect((await sync(world, empty, rows))[0]).toMatchObject({
        status: 'skipped',
        reason: expect.stringMatching(/^Do Not Text: .* asked/),
      });
      expect(empty.items).toHaveLength(count - 1);
      expect((await sync(world, holding, rows))[0].status).toBe('unchanged');
    },
  );

  test('gives no contact such a number', async () => {
    const world = setUp();
    const list = world.listOf([]);
    world.put(list, KIM, 'id-7');
    await world.add(SAM);

    expect((await sync(world, list, [{ customId: 'id-7', phoneNumber: SAM }]))[0].warning).toMatch(
      /stored number was kept/,
    );
    expect(list.phoneOf(list.items[0])).toBe(KIM);
  });

  test('keeps the number of a contact who asked for no texts, also in an entry with their ID', async () => {
    const world = setUp();
    await world.add(phone(2));
    const list = world.listOf([]);
    for (const one of [list, world.stopLists()[0]]) world.put(one, SAM, 'id-7');

    expect((await sync(world, list, [{ customId: 'id-7', phoneNumber: KIM }]))[0].warning).toMatch(
      /stored number was kept: .* asked for no texts/,
    );
    await world.send('campaign', { listId: list.id });
    expect([await world.statusOf(SAM), world.texted()]).toEqual(['skipped', []]);
  });

  test.each(['their own', 'another'])(
    'that renumbers someone in %s list, right after they used a link, holds back both numbers',
    async (which) => {
      const world = setUp();
      const [own, other] = [await world.optOut(SAM, 'id-7'), world.listOf([])];
      other.mobile.name = own.mobile.name;
      world.put(other, SAM, 'id-7');
      await sync(world, which === 'another' ? other : own, [
        { customId: 'id-7', phoneNumber: KIM },
      ]);

      await world.send('text', { to: [SAM, KIM], ...SKIP });
      expect([own.phoneOf(own.items[0]), world.texted()]).toEqual([KIM, []]);
    },
  );

  test('without Strict Checks adds someone who only used a link, unless the connector deleted their contact', async () => {
    const world = setUp();
    await world.optOut(SAM);
    await world.statusOf(KIM, SKIP);
    const list = world.listOf([KIM]);
    const statusWith = async (options) =>
      (await sync(world, list, [{ phoneNumber: SAM }], options))[0].status;

    expect([await statusWith({ strictChecks: true }), await statusWith()]).toEqual([
      'skipped',
      'created',
    ]);
    await world.send('campaign', { listId: list.id, ...SKIP, removeOptedOut: true });
    expect(await statusWith()).toBe('skipped');
  });

  test('refuses the list as its target, and adds nobody while it is damaged', async () => {
    const world = setUp();
    await world.add(SAM);
    const [stop] = world.stopLists();
    expect((await sync(world, stop, [{ phoneNumber: KIM }]))[0].reason).toMatch(
      /is the Do Not Text list/,
    );

    stop.columns.splice(4, 1);
    expect(statusesOf(await sync(world, world.listOf([]), [{ phoneNumber: SAM }]))).toEqual([
      'not_done',
    ]);
  });
});

test.each([
  [{ strictChecks: true }, false, 'rejected'],
  [{}, true, 'rejected'],
  [{}, false, 'done'],
])(
  'another list for a scheduled campaign, with %j and an entry (%s), is %s',
  async (options, hasEntry, status) => {
    const { add, send, act, listOf, host } = setUp();
    if (hasEntry) await add(SAM);
    const sendAt = new Date(host.clock.now + DAY);
    const [{ campaignId }] = (await send('job', { to: KIM, sendAt })).results;

    const change = { campaignId, listId: listOf([SAM]).id };
    expect((await act(actions.updateCampaign, change, options)).status).toBe(status);
  },
);

describe('the list', () => {
  test.each(KINDS_OF_SEND)(
    'holds a %s back by a row that was typed into a second list',
    async (kind) => {
      const { add, send, listOf, put, stopLists, texted, account } = setUp();
      await add(phone(2));
      const second = listOf([]);
      second.columns.push(...structuredClone(stopLists()[0].columns.slice(3)));
      put(second, SAM);
      account.settings.pageCap = 1;

      await send(kind, {});
      expect(texted()).toEqual(['text', 'reminder'].includes(kind) ? [KIM] : []);
    },
  );

  test.each([
    [
      'is out of reach',
      ({ account }) =>
        account.faults.add({ endpoint: 'GET listitem/{id}', kind: 'serverError', times: 99 }),
      /could not be read/,
    ],
    [
      "can't be looked for",
      ({ account }) => account.faults.add({ endpoint: 'GET list', kind: 'html', times: 99 }),
      /could not be read/,
    ],
    [
      'has a number with no country code',
      ({ stopLists }) => stopLists()[0].items[0].values.set(stopLists()[0].mobile, '0412000001'),
      /no number with a country code/,
    ],
    [
      'has lost a column',
      ({ stopLists }) => (stopLists()[0].columns[3].name = 'Texts'),
      /"Connector Blocked Texts" was renamed/,
    ],
  ])('stops every send when it %s', async (_what, damage, words) => {
    const world = setUp();
    await world.add(phone(2));
    damage(world);

    for (const kind of KINDS_OF_SEND) {
      const { results } = await world.send(kind, {});
      expect(results[0]).toMatchObject({
        status: 'not_sent',
        reason: expect.stringMatching(words),
      });
    }
    expect(world.texted()).toEqual([]);
  });

  test.each(['v2 job:1', 'oops', ''])(
    'holds back all texts to a row whose record is %j',
    async (record) => {
      const { optOut, statusOf, stopLists } = setUp();
      await optOut(SAM);
      await statusOf(SAM, SKIP);
      const [list] = stopLists();
      list.items[0].values.set(list.columns[4], record);

      expect([
        await statusOf(SAM),
        await statusOf(SAM, SKIP),
        await statusOf(SAM),
        await statusOf(KIM),
      ]).toEqual(['skipped', 'skipped', 'skipped', 'sent']);
    },
  );

  test('is refused wherever it could be texted, filled or broken, and no dropdown has it', async () => {
    const { add, remove, act, send, stopLists, account, open, host } = setUp();
    await add(SAM);
    await remove(SAM);
    const listId = stopLists()[0].id;
    const column = 'Connector Blocked Since';
    account.requests = [];

    const results = [];
    for (const kind of ['campaign', 'job']) results.push(...(await send(kind, { listId })).results);
    for (const field of ['rememberIn', 'skipUnsubscribedIn'])
      results.push(...(await send('text', { [field]: listId })).results);
    for (const name of [
      'deleteList',
      'addColumn',
      'renameColumn',
      'deleteColumn',
      'deleteContact',
      'createCampaign',
    ])
      results.push(
        await act(actions[name], {
          listId,
          column,
          name: 'A',
          newName: 'B',
          customId: 'c',
          message: 'Hi',
        }),
      );
    results.push(await act(actions.createList, { name: 'A', columns: [{ name: column }] }));

    for (const result of results)
      expect(result).toMatchObject({
        status: 'rejected',
        reason: expect.stringMatching(/the Do Not Text list/),
      });
    expect(writesIn(account)).toEqual([]);
    for (const source of ['lists', 'contactLists']) {
      const offered = await host.clock.through(choices[source](open()));
      expect(offered.map(({ id }) => id)).not.toContain(listId);
    }
  });
});

describe('the cost', () => {
  /** How many requests follow one another before the text leaves, on the simulated clock. */
  async function roundTrips({ host, send, account }, options) {
    const start = host.clock.now;
    account.requests = [];
    await send('text', { to: KIM, ...SKIP }, { latencyMs: 1_000, ...options });
    return (host.clock.now - start) / 1_000;
  }

  test('with no list is one request, beside the others', async () => {
    const world = setUp('zapier');
    // The token, the reads and the send.
    expect(await roundTrips(world)).toBe(3);
    expect(world.account.requests.map(({ endpoint }) => endpoint).sort()).toEqual([
      'GET campaignjob',
      'GET identity',
      'GET list',
      'POST sms',
      'POST token',
    ]);
  });

  test('of 10,000 entries is one more round trip', async () => {
    const world = setUp('zapier');
    await world.add(SAM);
    times(9_999, (index) => world.put(world.stopLists()[0], phone(10 + index)));

    expect(await roundTrips(world)).toBe(4);
    expect(await world.statusOf(phone(10_008))).toBe('skipped');
  });

  test('of reminders with nothing due is no request for the list', async () => {
    const { send, account, host } = setUp();
    await send('reminder', { ...SKIP, eventTime: new Date(host.clock.now + 9 * DAY) });
    expect(requestsTo(account, 'GET list')).toEqual([]);
  });

  test('of many jobs is paid once a minute in n8n, and an entry from the step holds at once', async () => {
    const { send, account, host, add, texted } = setUp();
    const process = new ProcessState();
    await send('text', { to: phone(2) });
    texted();
    const [job] = account.store.jobs.values();
    times(1_000, (index) =>
      account.store.jobs.set(index + 10, { ...job, id: index + 10, texts: [], flags: [] }),
    );
    const statuses = async () =>
      statusesOf((await send('text', { to: [SAM, phone(2)], ...SKIP }, { process })).results);

    await statuses();
    await add(SAM);
    account.optOut(job.texts[0]);
    expect(await statuses()).toEqual(['skipped', 'sent']);
    host.pass(MINUTE);
    expect(await statuses()).toEqual(['skipped', 'skipped']);
  });
});
