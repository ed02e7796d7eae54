import { setUp } from '../../support/core';
import { contactsIn, LIST_ID } from '../../support/data';

const [C, D] = ['+61491570158', '+61491570159'];

/** Syncs one record into a list that also has Name and Branch. */
async function syncOne(fields, more) {
  const { client, sandbox, list } = setUp();
  for (const name of ['Name', 'Branch'])
    list.columns.push({ name, type: 'text', isRequired: false, defaultValue: null });
  const row = { listId: LIST_ID, defaultCountry: 'AU', ignoreUnknownFields: true, fields, ...more };
  const [result] = (await client.syncContacts([row])).results;
  return { ...result, stored: contactsIn(sandbox)[result.customId] };
}

const WREN = { 'First Name': 'Wren' };

test.each([
  [
    'billing.phone',
    {
      id: 1772413929,
      billing: { first_name: 'Wren', phone: '0491 570 158' },
      shipping: { first_name: 'Bo', phone: '' },
    },
    WREN,
  ],
  [
    'shipping_address.phone',
    {
      name: '#1001',
      phone: null,
      customer: { first_name: 'Bo', phone: null },
      shipping_address: { name: 'Wren Ito', first_name: 'Wren', phone: C },
    },
    { ...WREN, Name: 'Wren Ito' },
  ],
  [
    'data.object.customer_details.phone',
    { created: 1772413929, data: { object: { customer_details: { name: 'Wren Ito', phone: C } } } },
    { Name: 'Wren Ito' },
  ],
  [
    'payload.text_reminder_number',
    { payload: { first_name: 'Wren', text_reminder_number: C } },
    WREN,
  ],
  ['smsReminderNumber', { 'Given Name': 'Bo', firstName: 'Wren', smsReminderNumber: C }, WREN],
  [
    'body.attendees[1].phoneNumber',
    {
      body: {
        attendees: [
          { firstName: 'Bo', phoneNumber: D },
          { firstName: 'Wren', phoneNumber: C },
        ],
      },
    },
    WREN,
  ],
  ['property_phone', { name: 'Wren', property_phone: C, property_first_name: 'Wren' }, WREN],
  ['billingPhone', { billingPhone: C, billingFirstName: 'Wren', shippingFirstName: 'Bo' }, WREN],
  ['client.Tel. no.', { client: { 'Tel. no.': C, forename: 'Wren' } }, WREN],
  ['order.buyer.phone', { order: JSON.stringify({ buyer: { phone: C, fname: 'Wren' } }) }, WREN],
  [
    'buyer.phone',
    { buyer: { name: { first: 'Wren' }, phone: { area: '0491', number: '570158' } } },
    WREN,
  ],
  [
    'booking.questions[1].answer',
    {
      booking: {
        questions: [
          { question: 'Your first name', answer: 'Wren' },
          { question: 'Where can we text you?', answer: '0491 570 158' },
        ],
      },
    },
    WREN,
  ],
])('a refusal gives the path %s, and with it the row is saved', async (path, record, cells) => {
  expect(await syncOne(record)).toMatchObject({
    status: 'rejected',
    reason: expect.stringContaining(`"${path}"`),
  });
  expect(await syncOne(record, { phoneField: path })).toMatchObject({
    status: 'created',
    phoneNumber: C,
    phoneField: path,
    stored: cells,
  });
});

test('a Phone Number Field that is wrong or empty is told where the number is', async () => {
  const record = { billing: { phone: C }, shipping: { phone: '' } };
  for (const phoneField of ['shipping.phone', 'biling.phone'])
    expect((await syncOne(record, { phoneField })).reason).toContain('number in "billing.phone"');
});

test('a page of typed properties is read', async () => {
  const text = (...pieces) => pieces.map((piece) => ({ type: 'text', plain_text: piece }));
  const properties = {
    Phone: { id: 'a%3A', type: 'phone_number', phone_number: C },
    Name: { id: 'title', type: 'title', title: text('Wren ', 'Ito') },
    'First Name': { type: 'title', title: [{ plain_text: 'Wren' }] },
    'Last Name': { type: 'rich_text', rich_text: [] },
    Branch: { type: 'select', select: { id: 'o-2', name: 'Harbour', color: 'blue' } },
    Visits: { type: 'formula', formula: { type: 'number', number: 3 } },
    Texts: { type: 'checkbox', checkbox: true },
    Ref: { type: 'unique_id', unique_id: { prefix: 'CU', number: 12 } },
  };
  expect(
    await syncOne({ properties }, { consentField: 'Texts', customIdField: 'Ref' }),
  ).toMatchObject({
    customId: 'CU-12',
    phoneField: 'properties.Phone',
    stored: { ...WREN, Name: 'Wren Ito', 'Last Name': null, Branch: 'Harbour', Visits: '3' },
  });
});

describe("a form's choice is stored in words", () => {
  const options = [
    { id: 'o-1', text: 'Hill' },
    { id: 'o-2', text: 'Harbour' },
  ];

  test.each([
    [{ label: 'Branch', value: ['o-2'], options }, 'Harbour'],
    [{ label: 'Branch', value: ['o-1', 'o-2'], options }, 'Hill, Harbour'],
    [{ label: 'Branch', value: 'Somewhere else', options }, 'Somewhere else'],
    [{ title: 'Branch', answer: 2, choices: [{ key: 2, label: 'Harbour' }] }, 'Harbour'],
    [{ field: { ref: 'branch' }, type: 'choice', choice: { id: 'x', label: 'Hill' } }, 'Hill'],
    [{ label: 'Branch', value: null, options }, null],
  ])('%j', async (answer, Branch) => {
    const record = { data: { fields: [{ label: 'Mobile', value: C }, answer] } };
    expect(await syncOne(record)).toMatchObject({ stored: { Branch } });
  });

  test.each(['Texts', 'fields[0].value'])('and is an answer to Consent Field %s', async (name) => {
    const fields = [{ label: 'Texts', value: [1], options: [{ id: 1, text: 'No' }] }];
    expect(await syncOne({ phone: C, fields }, { consentField: name })).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('is "No"'),
    });
  });
});

describe.each([{}, { phoneField: 'Mobile' }, { customIdField: 'ID' }])(
  'with %j, a file that an earlier step read wrongly',
  (more) => {
    test.each([
      [{ 'First Name;Mobile': 'Wren;0491 570 158' }, /delimiter to a semicolon/],
      [{ 'First Name\tMobile': 'Wren\t0491 570 158', row_number: 2 }, /delimiter to a tab/],
      [{ 'Customer|Mobile': 'Wren|0491 570 158' }, /delimiter to a bar/],
      [{ 'Vorname,Rufnummer': 'Wren,0491 570 158' }, /delimiter to a comma/],
      [{ 'Spring report': 'First Name', '': 'Mobile' }, /title above the header row/],
      [{ 'Spring report': 'Wren', __EMPTY: '0491 570 158' }, /title above the header row/],
      [{ 'Spring report': 'First Name', 'March 2027': 'Mobile' }, /title above the header row/],
    ])('is named: %j', async (record, words) => {
      expect(await syncOne(record, more)).toMatchObject({
        status: 'rejected',
        reason: expect.stringMatching(words),
      });
    });
  },
);
