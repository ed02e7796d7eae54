import { setUp } from '../../support/core';
import { contactsIn, LIST_ID, phone } from '../../support/data';

const ALEX = '+61491570156';
const [KIM, BO] = [phone(1), phone(2)];
const BY_ID = { customIdField: 'id' };
const REMOVE = { consentField: 'ok', removeWithoutConsent: true };

async function sync(records, more) {
  const { client, sandbox } = setUp();
  const shared = { listId: LIST_ID, defaultCountry: 'AU', ignoreUnknownFields: true, ...more };
  const { results } = await client.syncContacts(records.map((fields) => ({ ...shared, fields })));
  const contacts = contactsIn(sandbox);
  const last = results.at(-1);
  return { ...last, stored: contacts[last.customId], alex: contacts['crm-1'] };
}

describe('a name that fills no column', () => {
  const shapes = [
    ['a full name', (name) => [{ name: `${name} Example`, phone: ALEX }]],
    ['a synonym in a flat record', (name) => [{ given_name: name, phone: ALEX }]],
    ['a prefixed name', (name) => [{ 'Customer Name': name, 'Customer Phone': ALEX }]],
    ['a name beside an ID', (name) => [{ id: 'crm-1', name, phone: KIM }, BY_ID]],
    [
      'a name in a group',
      (name) => [{ billing: { name, phone: ALEX } }, { phoneField: 'billing.phone' }],
    ],
  ];
  test.each(shapes)('%s removes only its own person', async (_, make) => {
    const no = ([record, more]) => sync([{ ...record, ok: false }], { ...REMOVE, ...more });
    expect(await no(make('Zed'))).toMatchObject({
      status: 'skipped',
      warning: expect.stringContaining('They were not removed'),
      alex: { 'First Name': 'Alex' },
    });
    expect(await no(make('Alex'))).toMatchObject({ status: 'removed', alex: undefined });
  });

  test("an order's name is no person's", async () => {
    expect((await sync([{ name: '#A1001', phone: ALEX, ok: false }], REMOVE)).alex).toBeUndefined();
  });
});

test("an earlier step's error is no blank", async () => {
  const records = [
    { id: 'new', phone: KIM, ok: true },
    { id: 'crm-1', error: 'Too many requests' },
  ];
  expect(await sync(records, { ...REMOVE, ...BY_ID })).toMatchObject({
    status: 'skipped',
    reason: expect.stringContaining('an error from an earlier step'),
    alex: { 'First Name': 'Alex' },
  });
});

describe('numbered people', () => {
  test.each([
    [{ 'First Name 1': 'Alex', 'Phone 1': ALEX, 'First Name 2': 'Bo', 'Mobile 2': BO }, 'Mobile 2'],
    [{ 'First Name': 'Alex', Phone: '', 'First Name 2': 'Bo', 'Phone 2': BO }, 'Phone 2'],
    [{ 'Guest 1 Name': 'Alex', 'Guest 2 Name': 'Bo', 'Guest 2 Phone': BO }, 'Guest 2 Phone'],
  ])("don't get each other's number: %j", async (record, path) => {
    expect(await sync([{ id: 'crm-1', ...record }], BY_ID)).toMatchObject({
      status: 'rejected',
      reason: expect.stringContaining(`"${path}"`),
      alex: { 'Mobile phone number': ALEX },
    });
  });

  test.each([
    { 'First Name': 'Kim', 'Phone 1': '', 'Phone 2': KIM },
    { 'First Name': 'Kim', 'Organization 1 - Name': 'Fern', 'Phone 1 - Value': KIM },
    { 'Name 1': 'Kim', 'Name 2': 'Fern Cafe', 'Telefon 1': KIM },
  ])('one person with numbered fields is read: %j', async (record) => {
    expect(await sync([record])).toMatchObject({ status: 'created', phoneNumber: KIM });
  });
});

test.each([
  ['Phone (Billing)', 'First Name (Billing)', 'First Name (Shipping)'],
  ['phone_number_billing', 'first_name_billing', 'first_name_shipping'],
  ['Parent 2 Mobile', 'Parent 2 First Name', 'Parent 1 First Name'],
  ['Mobile_Number__c', 'First_Name__c', 'Owner_First_Name__c'],
  ['fields[phone][value]', 'fields[first_name][value]', 'fields[first_name][title]'],
])('pasting %s fills the column from %s', async (path, own, other) => {
  const record = { [other]: 'Bo', [own]: 'Kim', [path]: KIM };
  expect((await sync([record])).reason).toContain(`"${path}"`);
  expect((await sync([record], { phoneField: path })).stored).toMatchObject({
    'First Name': 'Kim',
    'Mobile phone number': KIM,
  });
});

test('a form that asks two people the same questions is refused once', async () => {
  const fields = [
    ['First name', 'Kim'],
    ['Phone', KIM],
    ['First name', 'Bo'],
    ['Phone', BO],
  ].map(([label, value]) => ({ label, value }));
  expect((await sync([{ fields }])).reason).toMatch(/"fields\[1].value" and "fields\[3].value"/);
  expect(await sync([{ fields }], { phoneField: 'fields[3].value' })).toMatchObject({
    warning: expect.stringContaining('First Name was left empty'),
    stored: { 'Mobile phone number': BO, 'First Name': null },
  });
});

test("two fields named like the number's column are refused once", async () => {
  const record = { 'Mobile phone number': KIM, mobile_phone_number: BO };
  expect((await sync([record])).reason).toContain('Set Phone Number Field');
  expect(await sync([record], { phoneField: 'mobile_phone_number' })).toMatchObject({
    phoneNumber: BO,
    warning: null,
  });
});

test('the parts of a number may each start with "Phone"', async () => {
  const parts = { PhoneNumber: '123456', PhoneAreaCode: '7400', PhoneCountryCode: '44' };
  const record = { Phones: [{ PhoneType: 'MOBILE', ...parts }] };
  expect((await sync([record])).phoneNumber).toBe('+447400123456');
});

test('a known contact is told of a number that was not taken', async () => {
  expect(await sync([{ id: 'crm-1', billing: { phone: KIM } }], BY_ID)).toMatchObject({
    warning: expect.stringContaining('"billing.phone"'),
    alex: { 'Mobile phone number': ALEX },
  });
  expect((await sync([{ id: 'crm-1', ref: '0412000001' }], BY_ID)).warning).toBeNull();
});

test.each([
  [{ phone: KIM, customer: { id: 4 } }, undefined],
  [{ id: 820, phone: null, customer: { id: 4, phone: KIM } }, 'customer.phone'],
])("the person's ID is the one reported: %j", async (record, phoneField) => {
  expect((await sync([record], { phoneField })).warning).toContain('"customer.id" looks like');
});
