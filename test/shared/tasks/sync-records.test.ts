import { actions } from 'sentlyplus-core/hosted';
import { APP_RECORDS } from '../../support/app-records';
import { setUp } from '../../support/core';
import { contactsIn, LIST_ID, phone, times, writesIn } from '../../support/data';

const MOBILE = 'Mobile phone number';
const [ALEX, KIM, OTHER, LANDLINE] = [
  '+61491570156',
  '+61491570158',
  '+61491570159',
  '(02) 5550 1234',
];
const auto = (fields, more) => ({
  listId: LIST_ID,
  defaultCountry: 'AU',
  ignoreUnknownFields: true,
  fields,
  ...more,
});

/** Syncs one record. Gives its result, and the contact as the sandbox then holds it. */
async function syncOne(fields, more, { client, sandbox } = setUp()) {
  const [result] = (await client.syncContacts([auto(fields, more)])).results;
  return { ...result, stored: contactsIn(sandbox)[result.customId] };
}

test.each(APP_RECORDS)(
  'a record from $app syncs, twice',
  async ({ record, options, phoneField }) => {
    const world = setUp();
    const stored = { [MOBILE]: KIM, 'First Name': 'Kim', 'Last Name': 'Okafor' };

    for (const status of ['created', 'unchanged']) {
      expect(await syncOne(record('0491 570 158'), options, world)).toMatchObject({
        status,
        phoneField,
        stored,
        warning: null,
      });
    }
  },
);

describe('the field that holds the number', () => {
  test.each([
    'Phone 1 - Value',
    'sms_phone_number',
    'Mobile No.',
    'Telephone',
    'Your mobile number',
    'Cell #',
    'Contact Number',
    'WhatsApp',
    'Customer Phone',
    'Handynummer',
    'Número de teléfono',
    'Téléphone portable',
    'Home Phone',
    '携帯電話番号',
  ])('may be called %s', async (name) => {
    expect(await syncOne({ [name]: KIM })).toMatchObject({ phoneNumber: KIM, phoneField: name });
  });

  test.each([
    'Fax',
    'Fax Number',
    'AssistantPhone',
    'Emergency contact phone',
    "Partner's mobile",
    'Company Phone',
    'Referrer mobile',
    'Old mobile',
    'Order Number',
    'Hotel',
  ])('is never %s', async (name) => {
    expect(await syncOne({ [name]: KIM, 'First Name': 'Kim' })).toMatchObject({
      status: 'rejected',
      reason: expect.stringContaining(`There is a number in "${name}". If it is this person's`),
    });
  });

  test.each([
    [{ Phone: OTHER, MobilePhone: KIM }, 'MobilePhone'],
    [{ Phone: KIM, MobilePhone: ' ' }, 'Phone'],
    [{ Phone: KIM, MobilePhone: null, HomePhone: OTHER }, 'Phone'],
    [{ Phone: LANDLINE, 'Mobile No.': KIM }, 'Mobile No.'],
    [{ 'Phone 1 - Value': LANDLINE, 'Phone 2 - Value': KIM }, 'Phone 2 - Value'],
    [{ SMS: 'yes', Telephone: KIM }, 'Telephone'],
    [{ mobile: KIM, cell: '0491 570 158' }, 'mobile'],
    [{ body: { data: { phone: KIM } } }, 'body.data.phone'],
    [{ rawRequest: JSON.stringify({ q2_mobile: { full: KIM } }) }, 'rawRequest.q2_mobile'],
    [{ field_data: [{ name: 'phone_number', values: [KIM] }] }, 'field_data[0].values'],
  ])('of %j is %s', async (record, phoneField) => {
    expect(await syncOne(record)).toMatchObject({ phoneNumber: KIM, phoneField });
  });

  test.each([
    [{ mobile: KIM, cell: OTHER }, /both "mobile" and "cell".*Phone Number Field/],
    [{ properties: { phone: KIM }, body: { phone: OTHER } }, /"properties.phone" and "body.phone"/],
    [
      { properties: { phone: KIM, firstname: 'A' }, body: { firstname: 'B' } },
      /First Name: both "properties.firstname" and "body.firstname"/,
    ],
    [{ owner: { phone: KIM } }, /a number in "owner.phone"/],
    [{ 'Customers 2026': 'Name', col_2: 'Mobile' }, /"col_2".*first row is its header/],
    [{ 'Phone 1 - Value': '0491 570 156 ::: 0491 570 157' }, /holds several phone numbers/],
    [{ phone: [{ value: '', primary: true }], name: 'Kim' }, /this is empty/],
  ])('is not guessed in %j', async (record, words) => {
    expect(await syncOne(record)).toMatchObject({
      status: 'rejected',
      reason: expect.stringMatching(words),
    });
  });

  test.each(['phone[1].value', '$json.phone[1].value', "['phone'][1]['value']", 'Phone.1.Value'])(
    'may be the path %s, as may the ID',
    async (phoneField) => {
      const record = { org: { ref: 12 }, phone: [{ value: OTHER }, { value: KIM }] };
      expect(await syncOne(record, { phoneField, customIdField: 'org.ref' })).toMatchObject({
        customId: '12',
        phoneNumber: KIM,
        phoneField,
      });
    },
  );

  test.each(['phone[2].value', 'constructor.name', '__proto__'])(
    'is not at %s',
    async (phoneField) => {
      const { reason } = await syncOne({ phone: [{ value: KIM }] }, { phoneField });
      expect(reason).toMatch(/^Phone Number Field: this row has no field named/);
    },
  );
});

test('a column is filled by its name in a question, and not by a name that holds it', async () => {
  const record = { Telephone: KIM, 'Your first name?': 'Kim', 'Preferred last name': 'Other' };
  expect((await syncOne(record)).stored).toMatchObject({ 'First Name': 'Kim', 'Last Name': null });
});

describe('a flat record fills only the columns that its keys name', () => {
  test.each([
    [{ phone: KIM, properties: { lastname: 'Inner' }, Surname: 'Synonym' }, {}],
    [{ cell: KIM, Telephone: OTHER, fields: { 'Last Name': 'Inner' } }, {}],
    [{ Nummer: KIM, merge_fields: { LNAME: 'Inner' } }, { phoneField: 'Nummer' }],
  ])('%j', async (record, options) => {
    const { stored } = await syncOne(record, options);
    expect(stored).toMatchObject({ [MOBILE]: KIM, 'Last Name': null });
  });

  test('and says when another field may be the mobile', async () => {
    expect(await syncOne({ phone: KIM, sms_phone_number: OTHER })).toMatchObject({
      phoneNumber: KIM,
      warning: expect.stringContaining('To use "sms_phone_number", set Phone Number Field'),
    });
  });
});

describe('a stored value stays', () => {
  test.each([
    [{ phone: LANDLINE }, /stored number was kept: \+61255501234 is a landline/],
    [{ Phone: LANDLINE, MobilePhone: '' }, /is a landline/],
    [{ 'Work Phone': OTHER }, /is from "Work Phone"/],
    [{ MobilePhone: '#N/A', Phone: OTHER }, /stored number was kept.*#N\/A/],
    [{ Telephone: '0491 570' }, /stored number was kept.*not a valid/],
    ...['#N/A', '#REF!', '#NV', '#¡VALOR!', '[object Object]', 'undefined'].map((name) => [
      { 'First Name': name },
      /^First Name was kept as it is: "/,
    ]),
    [{ 'First Name': 'Zo\uFFFD' }, /First Name was kept.*encoding/],
    [{ 'First Name': 'ZoÃ«' }, /First Name was kept.*UTF-8/],
    [{ Visits: '#DIV/0!' }, /Visits was kept/],
  ])('against %j, and the row says why', async (fields, words) => {
    const record = { 'Custom ID': 'crm-1', 'Last Name': 'Null', ...fields };

    expect(await syncOne(record, { clearBlanks: true })).toMatchObject({
      status: 'updated',
      changedFields: ['Last Name'],
      warning: expect.stringMatching(words),
      stored: { [MOBILE]: ALEX, 'First Name': 'Alex', 'Last Name': 'Null' },
    });
  });
});

describe('a Custom ID', () => {
  const SPELLINGS = ['1001', 1001, "'1001", '1001.0', '="1001"', ['1001']];

  test('is one contact, however a sheet spells it', async () => {
    const { client, list } = setUp();
    await client.syncContacts(
      SPELLINGS.toReversed().map((id) => auto({ custom_id: id, phone: KIM })),
    );
    expect(list.items.slice(4)).toMatchObject([{ id: '1001' }]);
  });

  describe.each(["'1001", '1001.0'])('that is stored as %s', (id) => {
    test.each(SPELLINGS.map((given) => [given]))('is found by %j', async (given) => {
      const world = setUp();
      world.list.add(new Map([[world.list.mobile, OTHER]]), id);
      const record = { custom_id: given, phone: KIM };

      expect(await syncOne(record, {}, world)).toMatchObject({ status: 'updated', customId: id });
      const { results } = await world.client.syncContacts(times(2, () => auto(record)));
      expect(results).toMatchObject(times(2, () => ({ status: 'unchanged', customId: id })));
      expect(
        await world.act(actions.getContact, { listId: LIST_ID, customId: given }),
      ).toMatchObject([{ customId: id, phoneNumber: KIM }]);
    });
  });

  test.each(['#NV', '#ЗНАЧ!', "'#N/A", '{{id}}'])('is never %s', async (id) => {
    expect((await syncOne({ custom_id: id, phone: KIM })).reason).toMatch(/missing value/);
  });
});

test.each([{ IsUnsubscribed: true }, { is_unsubscribed: 'TRUE' }, { 'Opted Out': '2026-03-02' }])(
  'a record with %j is not added, and one in the list gets a warning',
  async (mark) => {
    expect(await syncOne({ phone: KIM, ...mark })).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('was not added'),
      stored: undefined,
    });
    expect(await syncOne({ phone: ALEX, Visits: 3, ...mark })).toMatchObject({
      status: 'updated',
      warning: expect.stringContaining('mark a contact as unsubscribed'),
    });
  },
);

test('an empty row is skipped, and stops nothing', async () => {
  const { client, sandbox } = setUp();
  const records = [
    { row_number: 2, id: '', phone: ' ' },
    { id: 7, phone: phone(0) },
    { row_number: 4 },
    {},
  ];
  const { results, problem } = await client.syncContacts(
    records.map((record) => auto(record, { customIdField: 'id' })),
    { stopOnError: true },
  );

  expect(problem).toBeUndefined();
  expect(results.map(({ status }) => status)).toEqual(['skipped', 'created', 'skipped', 'skipped']);
  expect(writesIn(sandbox)).toHaveLength(1);
});
