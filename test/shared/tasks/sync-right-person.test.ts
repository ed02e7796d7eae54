import { actions, syncContacts } from 'sentlyplus-core/hosted';
import { setUp } from '../../support/core';
import { contactsIn, LIST_ID, writesIn } from '../../support/data';

const MOBILE = 'Mobile phone number';
// The sample list has crm-1 (Alex) with A, and crm-2 with B.
const [A, B, C, D] = [6, 7, 8, 9].map((digit) => `+6149157015${digit}`);
const REMOVE = { consentField: 'ok', removeWithoutConsent: true };

function world() {
  const parts = setUp();
  const sync = async (records, more, options) => {
    const rows = records.map(({ listId = LIST_ID, ...fields }) => ({
      listId,
      fields,
      defaultCountry: 'AU',
      ignoreUnknownFields: true,
      ...more,
    }));
    return (await parts.client.syncContacts(rows, options)).results;
  };
  const addList = (contacts) => {
    const list = parts.sandbox.store.addList('Offers');
    list.mobile.name = MOBILE;
    list.columns.push({ name: 'First Name', type: 'text', isRequired: false, defaultValue: null });
    for (const [id, number] of contacts) list.add(new Map([[list.mobile, number]]), id);
    return list;
  };
  return { ...parts, sync, addList, writes: () => writesIn(parts.sandbox) };
}
const statuses = (results) => results.map(({ status }) => status);

describe('a Consent Field that may be mistyped', () => {
  test.each([
    [null, false],
    [[], false],
    [null, true],
  ])('is not proven by the empty group %j (turned round: %s)', async (empty, invertConsent) => {
    const { sync, writes } = world();
    const results = await sync(
      [
        { custom_id: 'crm-1', phone: A, consent: { sms: true } },
        { custom_id: 'crm-2', phone: B, consent: empty },
        { custom_id: 'new', phone: C, consent: { sms: true } },
      ],
      { ...REMOVE, consentField: 'consent.text', invertConsent },
    );

    expect(writes()).toEqual([]);
    for (const { reason } of results) expect(reason).toMatch(/no row has .*"consent.text"/);
  });

  test('is not proven by a blank', async () => {
    const { sync, writes } = world();
    const rows = [
      { phone: A, sms_consent: true },
      { phone: C, ok: '' },
    ];
    expect((await sync(rows, REMOVE))[0].warning).toMatch(/Check the name/);
    expect(writes()).toEqual([]);
  });

  test.each([
    [{ consent: null }, 'removed'],
    [{ consent: {} }, 'removed'],
    [{ consent: { email: true } }, 'removed'],
    [{}, 'removed'],
    [{ consent: true }, 'skipped'],
    [{ consent: { smss: true } }, 'skipped'],
    [{ consent_sms: true }, 'skipped'],
    [{ consent: [{ sms: true }] }, 'skipped'],
  ])('where another row answers it, a contact with %j is %s', async (fields, status) => {
    const rows = [
      { custom_id: 'crm-1', ...fields },
      { custom_id: 'crm-2', consent: { sms: true } },
    ];
    const results = await world().sync(rows, { ...REMOVE, consentField: 'consent.sms' });
    expect(statuses(results)).toEqual([status, 'unchanged']);
  });
});

describe('a value that stands for no ID', () => {
  const NO_IDS = [0, '0', '0.0', -1, 'Guest', 'none', 'UNKNOWN', 'walk-in', '?', 'TBD'];

  test.each([...NO_IDS, '00000000-0000-0000-0000-000000000000'])(
    '%j joins no two numbers, in one run or in two',
    async (id) => {
      const { sync, list } = world();
      const guest = (phone, ok) => ({ custom_id: id, phone, ok });

      await sync([guest(C, true)], REMOVE);
      expect(await sync([guest(C, true), guest(D, true)], REMOVE)).toMatchObject([
        { status: 'unchanged' },
        { status: 'created', warning: expect.stringContaining('stands for no ID') },
      ]);
      expect(statuses(await sync([guest(D, false), guest(A, false)], REMOVE))).toEqual([
        'removed',
        'skipped',
      ]);
      expect([A, C, D].map((number) => !!list.itemWithPhone(number))).toEqual([true, true, false]);
    },
  );

  test('that a contact was once saved under gives it no other number', async () => {
    const { sync, list } = world();
    list.add(new Map([[list.mobile, C]]), '0');
    await sync([{ custom_id: 0, phone: D, ok: false }], REMOVE);
    await sync([{ custom_id: 0, phone: D }]);
    expect(list.phoneOf(list.item('0'))).toBe(C);
  });

  test.each([
    ['kiosk', undefined, undefined],
    ['9999', 'Bo', 'Wren'],
  ])('such as %s is known by the different people who have it', async (id, one, other) => {
    const { sync, writes } = world();
    const results = await sync([
      { custom_id: id, phone: C, first_name: one },
      { custom_id: id, phone: D, first_name: other },
    ]);
    expect(results[1].reason).toContain(`different people (${C}, ${D})`);
    expect(writes()).toEqual([]);
  });

  test('is not the ID of one person with a new number', async () => {
    const rows = [C, D].map((phone) => ({ custom_id: 'c7', phone, first_name: 'Bo' }));
    expect(statuses(await world().sync(rows))).toEqual(['created', 'updated']);
  });
});

describe('nobody is removed', () => {
  test("by a row with a broken ID, and the contact's own row is saved", async () => {
    const { sync, list } = world();
    const results = await sync(
      [
        { custom_id: '#N/A', phone: A, ok: '' },
        { custom_id: 'crm-1', phone: A, ok: true, Visits: 4 },
      ],
      REMOVE,
    );
    expect(results).toMatchObject([
      { status: 'skipped', warning: expect.stringMatching(/not removed.*#N\/A/) },
      { status: 'updated' },
    ]);
    expect(list.item('crm-1')).toBeDefined();
  });

  test.each([
    ['a rounded ID', { custom_id: '1.23457E+17', phone: A }],
    ['a blank ID', { custom_id: '', phone: A }],
    ['a mistyped Custom ID Field', { id: 'crm-9', phone: A }, { customIdField: 'idd' }],
    ["another contact's number", { custom_id: 'crm-1', phone: B }],
    ['another name and number', { custom_id: 'crm-1', phone: C, first_name: 'Bo' }],
    ['another name and no ID', { phone: A, first_name: 'Bo' }],
    ['a number at work', { 'Work Phone': A }],
    ["a relative's number", { Telephone: C, contact: { mobile: A } }],
  ])('by a row with %s', async (...[, record, more]) => {
    const { sync, writes } = world();
    expect(await sync([{ ...record, ok: false }], { ...REMOVE, ...more })).toMatchObject([
      { status: 'skipped', warning: expect.stringMatching(/not removed|Nobody was removed/) },
    ]);
    expect(writes()).toEqual([]);
  });
});

describe('a contact in two lists', () => {
  test.each([false, true])('stays when one has a yes (that row first: %s)', async (isFirst) => {
    const { sync, addList, writes } = world();
    const { id: listId } = addList([['crm-1', A]]);
    const rows = [
      { custom_id: 'crm-1', phone: A, ok: false },
      { custom_id: 'crm-1', phone: A, ok: true, listId },
    ];
    const results = await sync(isFirst ? rows.toReversed() : rows, REMOVE);

    expect(isFirst ? results.toReversed() : results).toMatchObject([
      { status: 'skipped', warning: expect.stringMatching(/not removed.*gives their consent/) },
      { status: 'unchanged' },
    ]);
    expect(writes()).toEqual([]);
  });

  test.each([true, false])(
    'whose move is refused keeps their number from the next row (preview: %s)',
    async (dryRun) => {
      const { sync, addList, writes } = world();
      const { id: listId } = addList([['crm-1', A]]);
      const rows = [
        { custom_id: 'crm-1', phone: C },
        { custom_id: 'crm-1', phone: A, listId },
        { custom_id: 'new-1', phone: A },
      ];

      expect(await sync(rows, {}, { dryRun })).toMatchObject([
        { status: 'rejected' },
        { status: 'unchanged' },
        {
          status: 'rejected',
          reason: expect.stringContaining('"crm-1" keeps this number, as row 1'),
        },
      ]);
      expect(writes()).toEqual([]);
    },
  );

  test('is deleted once when both have a no', async () => {
    const { sync, addList, writes } = world();
    const lists = [LIST_ID, addList([['crm-1', A]]).id];
    const rows = lists.map((listId) => ({ custom_id: 'crm-1', ok: false, listId }));

    expect(statuses(await sync(rows, REMOVE))).toEqual(['removed', 'removed']);
    expect(writes()).toHaveLength(1);
  });

  test('with no Custom ID is said to be still in the other, unless that has a no too', async () => {
    const { sync, addList } = world();
    const { id: listId } = addList([]);
    const both = (phone, ok) => [
      { phone, ok },
      { phone, ok, listId },
    ];
    await sync([...both(C, true), ...both(D, true)], REMOVE);

    expect(await sync([{ phone: C, ok: false }, ...both(D, false)], REMOVE)).toMatchObject([
      { status: 'removed', warning: expect.stringContaining(`still in the list ${listId}`) },
      { status: 'removed', warning: null },
      { status: 'removed', warning: null },
    ]);
  });

  test('takes a new number to both, as the preview foretells', async () => {
    const { sync, addList } = world();
    const { id: listId } = addList([['crm-1', A]]);
    const rows = [
      { phone: C, listId },
      { custom_id: 'crm-1', phone: C },
    ];

    expect(statuses(await sync(rows, {}, { dryRun: true }))).toEqual(['rejected', 'would_update']);
    expect(statuses(await sync(rows))).toEqual(['rejected', 'updated']);
  });

  test('is said to keep its old number where the column has another name', async () => {
    const { sync, addList } = world();
    const other = addList([['crm-1', A]]);
    other.mobile.name = 'Cell';

    expect((await sync([{ custom_id: 'crm-1', phone: C }]))[0].warning).toContain(
      `${other.id} may keep this contact's old number`,
    );
    expect(other.phoneOf(other.item('crm-1'))).toBe(A);
  });

  test('is not given two values for one column in turn', async () => {
    const { sync, addList, writes } = world();
    const { id: listId } = addList([['crm-1', A]]);
    const results = await sync([
      { custom_id: 'crm-1', first_name: 'Alex' },
      { custom_id: 'crm-1', first_name: 'Al', listId },
    ]);
    expect(statuses(results)).toEqual(['unchanged', 'rejected']);
    expect(writes()).toEqual([]);
  });
});

describe("another person's number in a record", () => {
  test.each([
    { Telephone: A, contact: { relationship: 'mother', mobile: D, first_name: 'Mo' } },
    { Telephone: '', contact: { relationship: 'mother', mobile: D, first_name: 'Mo' } },
    { Telephone: A, contact: { mobile: D, first_name: 'Mo' } },
    { Telephone: A, contact: { [MOBILE]: D } },
    { phone: '(02) 5550 1234', guest_mobile: D },
    { Telephone: '#N/A', person: { cell: D } },
    { properties: { phone: A }, member: { mobile: D } },
    { first_name: 'Alex', contact: { first_name: 'Mo', phone: D } },
  ])('changes nothing in %j', async (record) => {
    const { sync, writes } = world();
    await sync([{ id: 'crm-1', ...record }], { customIdField: 'id' });
    expect(writes()).toEqual([]);
  });

  test('is refused with both paths, and either path then gives its own person', async () => {
    const { sync, sandbox } = world();
    const record = { body: { phone: C, guest_name: 'Bo', guest_mobile: D } };
    expect((await sync([record]))[0].reason).toContain('"body.phone", "body.guest_mobile"');

    const family = { body: { phone: C, contact: { first_name: 'Mo', mobile: D } } };
    for (const [phoneField, number, name] of [
      ['body.phone', C, null],
      ['body.contact.mobile', D, 'Mo'],
    ]) {
      const [{ customId }] = await sync([family], { phoneField });
      expect(contactsIn(sandbox)[customId]).toMatchObject({ [MOBILE]: number, 'First Name': name });
    }
  });

  test.each([
    { Telephone: C, customer: { mobile: C } },
    { Telephone: '(02) 5550 1234', 'Customer Mobile': C },
    { customer: { phone: D, mobile: C } },
    { 'Contact Number': D, 'Mobile No.': C },
  ])('is not what %j has', async (record) => {
    expect(await world().sync([record])).toMatchObject([{ status: 'created', phoneNumber: C }]);
  });
});

describe("a number's country", () => {
  const [UK, INDIA] = ['+447400123456', '+917400123456'];

  test.each([
    [{ 'Phone Country Code': '+44', Phone: '7400123456' }, UK],
    [{ country_code: 44, mobile: '07400 123456' }, UK],
    [{ dialCode: 'United Kingdom (+44)', Telephone: 7400123456 }, UK],
    [{ body: { phone_country: 'GB', phone: '7400123456' } }, UK],
    [{ billing: { isd: '0044', tel: '7400123456' } }, UK, 'billing.tel'],
    [{ 'Phone Country Code': '+44', Phone: INDIA }, INDIA],
    [{ 'Phone Country Code': '', Phone: '7400123456' }, INDIA],
    [{ 'Home Phone Country Code': '+44', Mobile: '7400123456' }, INDIA],
    [{ country: 44, postcode: '44', area_code: '44', phone: '7400123456' }, INDIA],
    [{ 'Mobile (with country code)': UK }, UK],
  ])('in %j gives %s', async (...[record, phoneNumber, phoneField]) => {
    expect(await world().sync([record], { defaultCountry: 'IN', phoneField })).toMatchObject([
      { status: 'created', phoneNumber },
    ]);
  });

  test('is doubted after a + with no 1, which replaces no stored number', async () => {
    const { sync, list } = world();
    const results = await sync(
      [
        { custom_id: 'crm-1', phone: '+4795550133' },
        { custom_id: 'new', phone: '+4795550132' },
      ],
      { defaultCountry: 'US' },
    );
    expect(results).toMatchObject([
      { status: 'unchanged', warning: expect.stringContaining('+14795550133') },
      { status: 'created', warning: expect.stringContaining('+14795550132') },
    ]);
    expect(list.phoneOf(list.item('crm-1'))).toBe(A);
  });
});

describe('an ID that is not used', () => {
  test.each([
    [{ id: 7, phone: C }, 'id'],
    [{ id: 7, customerId: 'c-1', phone: C }, 'customerId'],
    [{ body: { phone: C, member_no: 12 } }, 'body.member_no'],
  ])('in %j is named, by a preview too', async (record, path) => {
    for (const dryRun of [true, false]) {
      const [{ warning }] = await world().sync([record], {}, { dryRun });
      expect(warning).toContain(`"${path}" looks like an ID`);
      expect(warning).toMatch(/Custom ID Field.*generated ID for good/);
    }
  });

  test("is the customer's in a Stripe event, and not the event's", async () => {
    const object = { id: 'cus_1', object: 'customer', phone: C };
    const event = { id: 'evt_1', object: 'event', data: { object } };
    const [{ warning }] = await world().sync([event], { phoneField: 'data.object.phone' });
    expect(warning).toContain('"data.object.id" looks like an ID');
  });

  test.each([
    [{ id: 7, phone: C }, { customIdField: 'id' }],
    [{ id: 7, custom_id: 'c7', phone: C }, {}],
    [{ id: '', event_id: 9, paid: 'yes', phone: C }, {}],
  ])('is not in %j', async (record, more) => {
    expect(await world().sync([record], more)).toMatchObject([{ warning: null }]);
  });
});

test('a memory list takes no sync, but a person in it can be read and deleted', async () => {
  const { client, sandbox, addList, act, run } = world();
  const memory = addList([]);
  await client.sendBulk([
    { to: C, message: 'Hi', sender: 'FernCafe', sendOnceKey: 'k', rememberIn: memory.id },
  ]);
  const contact = { listId: memory.id, customId: memory.itemWithPhone(C).id };
  sandbox.requests = [];

  for (const mode of ['create', 'update', 'upsert']) {
    const { problem } = await syncContacts(run(), [{ listId: memory.id, phoneNumber: D }], mode);
    expect(problem.message).toMatch(/List: this list is the memory/);
  }
  expect(writesIn(sandbox)).toEqual([]);
  expect(await act(actions.getContact, contact)).toMatchObject([{ phoneNumber: C }]);
  expect(await act(actions.deleteContact, contact)).toMatchObject([{ deleted: true }]);
});
