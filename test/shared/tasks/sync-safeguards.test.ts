import { setUp } from '../../support/core';
import { contactsIn, LIST_ID, phone, times, writesIn } from '../../support/data';

const MOBILE = 'Mobile phone number';
const [ALEX, BILLIE] = ['+61491570156', '+61491570157'];
const statuses = ({ results }) => results.map(({ status }) => status);
const row = (customId, phoneNumber, fields, more) => ({
  listId: LIST_ID,
  customId,
  phoneNumber,
  fields,
  ...more,
});

/** A second list, which holds this ID for that number. */
function addList({ sandbox }, customId, phoneNumber) {
  const list = sandbox.store.addList('Staff');
  list.mobile.name = MOBILE;
  list.columns.push({ name: 'Role', type: 'text', isRequired: false, defaultValue: null });
  list.add(new Map([[list.mobile, phoneNumber]]), customId);
  return list;
}

describe('Consent Field', () => {
  const asked = (id, number, ok, more) => row(id, number, { ok }, { consentField: 'ok', ...more });
  const REMOVE = { removeWithoutConsent: true };

  test.each([
    ...[true, 'Yes', 'checked', 1, ['true'], 'SUBSCRIBED', 'opted_in'].map((v) => [v, 'created']),
    ...[false, 'no', '', null, 'pending', '#N/A', 'unsubscribed'].map((v) => [v, 'skipped']),
  ])('with %j the row is %s', async (value, status) => {
    const { client, list } = setUp();
    const { results, problem } = await client.syncContacts([asked('new', phone(0), value)]);

    expect(problem).toBeUndefined();
    expect(results[0].status).toBe(status);
    expect(results[0].reason ?? 'Consent Field:').toMatch(/^Consent Field:/);
    expect(list.items).toHaveLength(status === 'created' ? 5 : 4);
  });

  test.each([
    [true, 'rejected', expect.stringMatching(/neither yes nor no.*campaigns will still reach/)],
    [false, 'skipped', undefined],
  ])("with Strict Checks %s, a member's no in other words is %s", async (strict, status, error) => {
    const { client, sandbox } = setUp();
    await client.syncContacts(times(2, (i) => asked(`c${i}`, phone(i), 'yes')));
    const answers = ['no - rang 25/12', 'no', 'ask later', 'yes'];
    const report = await client.syncContacts(
      answers.map((answer, i) => asked(`c${i}`, phone(i), answer, REMOVE)),
      { strictChecks: strict, stopOnError: true },
    );

    expect(statuses(report)).toEqual([status, 'removed', 'skipped', 'created']);
    expect(report.problem?.message).toEqual(error);
    expect(Object.keys(contactsIn(sandbox)).filter((id) => /^c\d/.test(id))).toEqual(['c0', 'c3']);
  });

  test('turned round, only a no or a blank lets a row in', async () => {
    const values = [false, '', 'N', true, 'maybe', 'unsubscribed'];
    const rows = values.map((value, i) => asked(`c${i}`, phone(i), value, { invertConsent: true }));

    expect(statuses(await setUp().client.syncContacts(rows))).toEqual([
      ...times(3, () => 'created'),
      ...times(3, () => 'skipped'),
    ]);
  });

  test('the field may be in a record beside the row', async () => {
    const more = { consentField: 'crm.ok', record: { crm: { ok: 'yes' } } };
    const report = await setUp().client.syncContacts([row('c0', phone(0), undefined, more)]);
    expect(statuses(report)).toEqual(['created']);
  });

  test('a row with no consent need not be sound', async () => {
    const rows = [asked('#N/A', 'none', false), asked('c1', phone(1), true)];
    const report = await setUp().client.syncContacts(rows, { stopOnError: true });
    expect(statuses(report)).toEqual(['skipped', 'created']);
  });

  test.each([
    [true, false],
    [false, true],
  ])("a no holds for a person's rows that say %s and %s", async (...answers) => {
    const { client, sandbox } = setUp();
    const report = await client.syncContacts(answers.map((ok) => asked(undefined, phone(0), ok)));

    expect(statuses(report)).toEqual(['skipped', 'skipped']);
    expect(writesIn(sandbox)).toEqual([]);
  });

  test.each([
    ['crm-1', undefined],
    [undefined, ALEX],
  ])(
    'someone in the list (%s, %s) stays with a warning, until the option is on',
    async (...who) => {
      const { client, list } = setUp();

      expect((await client.syncContacts([asked(...who, false)])).results).toMatchObject([
        { status: 'skipped', warning: expect.stringContaining('campaigns will still reach them') },
      ]);
      expect(list.item('crm-1')).toBeDefined();
      for (const status of ['removed', 'skipped'])
        expect(statuses(await client.syncContacts([asked(...who, false, REMOVE)]))).toEqual([
          status,
        ]);
      expect(list.item('crm-1')).toBeUndefined();
    },
  );

  test('removal erases no opt-out, in this list or another, and takes a clear no', async () => {
    const world = setUp();
    world.list.item('crm-1').unsubscribed = true;
    addList(world, 'crm-2', BILLIE).item('crm-2').unsubscribed = true;
    const { results } = await world.client.syncContacts([
      asked('crm-1', ALEX, false, REMOVE),
      asked('crm-2', BILLIE, false, REMOVE),
      asked('crm-3', undefined, '#N/A', REMOVE),
    ]);

    expect(results).toMatchObject([
      { status: 'skipped', isUnsubscribed: true, warning: null },
      { status: 'skipped', warning: expect.stringContaining('would erase their opt-out') },
      { status: 'skipped', reason: expect.stringContaining('neither yes nor no') },
    ]);
    expect(writesIn(world.sandbox)).toEqual([]);
  });

  test("someone else's no, with the same number, does not remove a contact who said yes", async () => {
    const { client, sandbox } = setUp();
    const { results } = await client.syncContacts([
      asked('partner', ALEX, false, REMOVE),
      asked('crm-1', ALEX, true, REMOVE),
    ]);

    expect(results[1]).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('Row 1 has the same ID or number'),
      warning: expect.stringContaining('campaigns will still reach them'),
    });
    expect(writesIn(sandbox)).toEqual([]);
  });

  test('a mistyped name neither empties the list nor lets everyone in', async () => {
    const { client, sandbox } = setUp();
    const sync = (more) =>
      client.syncContacts([
        row('crm-1', ALEX, {}, { consentField: 'okk', ...more }),
        row('new', phone(0), {}, { consentField: 'okk', ...more }),
      ]);

    expect(statuses(await sync(REMOVE))).toEqual(['skipped', 'skipped']);
    expect((await sync({ invertConsent: true })).problem.message).toMatch(
      /no row has a field named/,
    );
    expect(writesIn(sandbox)).toEqual([]);
  });

  test('a box that an app leaves out is unticked, if another row has it', async () => {
    const more = { consentField: 'stop', invertConsent: true };
    const rows = [row('c0', phone(0), {}, more), row('c1', phone(1), { stop: true }, more)];
    expect(statuses(await setUp().client.syncContacts(rows))).toEqual(['created', 'skipped']);
  });
});

describe('one Custom ID for two people', () => {
  test('in two lists of a run is refused, and the other row is truly unchanged', async () => {
    const world = setUp();
    const staff = addList(world, 'crm-1', phone(5));
    const { results } = await world.client.syncContacts([
      row('crm-1', phone(6)),
      row('crm-1', phone(5), {}, { listId: staff.id }),
    ]);

    expect(results).toMatchObject([
      { status: 'rejected', reason: expect.stringContaining(`someone else (${phone(5)})`) },
      { status: 'unchanged' },
    ]);
    expect(writesIn(world.sandbox)).toEqual([]);
  });

  test("in a list outside the run keeps that person's number", async () => {
    const world = setUp();
    const staff = addList(world, 'crm-1', phone(5));

    expect(statuses(await world.client.syncContacts([row('crm-1', phone(6))]))).toEqual([
      'rejected',
    ]);
    expect(staff.phoneOf(staff.item('crm-1'))).toBe(phone(5));
  });

  test('is not what one person in two lists has', async () => {
    const world = setUp();
    const staff = addList(world, 'crm-1', ALEX);

    expect(statuses(await world.client.syncContacts([row('crm-1', phone(6))]))).toEqual([
      'updated',
    ]);
    expect(staff.phoneOf(staff.item('crm-1'))).toBe(phone(6));
  });

  test('where the service ignores case, says so', async () => {
    const { results } = await setUp().client.syncContacts([
      row('003Ab', phone(0)),
      row('003aB', phone(1)),
    ]);
    expect(results[1].reason).toMatch(/differs only in upper and lower case/);
  });
});

test('an update that the service ignores is never reported as updated', async () => {
  const { client, sandbox } = setUp({ updateIgnoresRowData: true });
  const report = await client.syncContacts(
    ['crm-1', 'crm-2'].map((id) => row(id, undefined, { Visits: 9 })),
  );

  expect(statuses(report)).toEqual(['unknown', 'not_done']);
  expect(writesIn(sandbox)).toHaveLength(1);
});

describe('a dry run', () => {
  const rows = [
    row('crm-1', phone(1), { 'First Name': 'Alex', Visits: '2' }),
    row('new', phone(0), { 'First Name': 'Kim' }),
    row('crm-2', BILLIE),
    row('crm-3', '', { ok: false }, { consentField: 'ok', removeWithoutConsent: true }),
    row('bad', '12'),
  ];

  test('shows what would change, from what to what, and writes nothing', async () => {
    const { client, sandbox } = setUp();
    const before = contactsIn(sandbox);
    const { results } = await client.syncContacts(rows, { dryRun: true });

    expect(results).toMatchObject([
      {
        status: 'would_update',
        changes: [
          { field: MOBILE, from: ALEX, to: phone(1) },
          { field: 'Visits', from: null, to: 2 },
        ],
      },
      { status: 'would_create', changes: [{ to: phone(0) }, { from: null, to: 'Kim' }] },
      { status: 'unchanged', changes: [] },
      { status: 'would_remove' },
      { status: 'rejected' },
    ]);
    expect(writesIn(sandbox)).toEqual([]);
    expect(contactsIn(sandbox)).toEqual(before);
    expect(statuses(await client.syncContacts(rows))).toEqual([
      'updated',
      'created',
      'unchanged',
      'removed',
      'rejected',
    ]);
  });

  test('of one row finds the contact by its number', async () => {
    const report = await setUp().client.syncContacts([row(undefined, ALEX, { Visits: 1 })], {
      dryRun: true,
    });
    expect(report.results).toMatchObject([{ status: 'would_update', customId: 'crm-1' }]);
  });
});
