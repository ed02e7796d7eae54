import fc from 'fast-check';
import { syncContacts } from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { setUp } from '../../support/core';
import {
  contactsIn,
  countBy,
  LIST_ID,
  phone,
  requestsTo,
  times,
  writesIn,
} from '../../support/data';

const MOBILE = 'Mobile phone number';
const row = (fields, more) => ({ listId: LIST_ID, fields, ...more });
const person = (index, more) =>
  row({ 'Custom ID': `c${index}`, phone: phone(index), 'First Name': 'Old', ...more });
const statuses = ({ results }) => results.map(({ status }) => status);

describe.each([false, true])(
  'when the service saves the good rows of a rejected batch: %s',
  (saveGoodRows) => {
    test('10,000 new contacts take at most 110 requests, none again, and 100 changes 100 writes', async () => {
      const { client, sandbox, list } = setUp({ saveGoodRows });
      const sync = async (changed) => {
        sandbox.requests = [];
        const rows = times(10_000, (i) => person(i, i < changed && { 'First Name': 'New' }));
        return countBy((await client.syncContacts(rows)).results, 'status');
      };

      expect(await sync(0)).toEqual({ created: 10_000 });
      expect(sandbox.requests.length).toBeLessThanOrEqual(110);
      expect(await sync(0)).toEqual({ unchanged: 10_000 });
      expect(writesIn(sandbox)).toHaveLength(0);
      expect(await sync(100)).toEqual({ updated: 100, unchanged: 9_900 });
      expect(writesIn(sandbox)).toHaveLength(100);
      expect(list.items).toHaveLength(10_004);
    });

    test('one row that the service refuses does not sink its batch', async () => {
      const { client, sandbox, list } = setUp({ saveGoodRows });
      const { results } = await client.syncContacts(
        times(150, (i) => person(i, i === 40 && { phone: TEST_NUMBERS.rejected })),
      );

      expect(countBy(results, 'status')).toEqual({ created: 149, rejected: 1 });
      expect(results[40].reason).toMatch(/not a valid number.*Correct the value/);
      expect(list.items).toHaveLength(4 + 149);
      expect(sandbox.requests.length).toBeLessThan(12);
    });

    test('for any rows, the list ends as the results say', async () => {
      const anyRow = fc.record({
        id: fc.option(fc.nat(5)),
        number: fc.constantFrom(...times(6, phone), TEST_NUMBERS.rejected, 'n/a'),
      });
      await fc.assert(
        fc.asyncProperty(fc.array(anyRow, { minLength: 1, maxLength: 10 }), async (entries) => {
          const { client, sandbox } = setUp({ saveGoodRows });
          const rows = entries.map(({ id, number }) =>
            row({}, { customId: id === null ? id : `c${id}`, phoneNumber: number }),
          );
          const { results } = await client.syncContacts(rows);

          const stored = contactsIn(sandbox);
          const good = results.filter(({ status }) => status !== 'rejected');
          expect(results).toHaveLength(rows.length);
          expect(new Set(Object.keys(stored).slice(4))).toEqual(
            new Set(good.map(({ customId }) => customId)),
          );
          for (const [customId, phoneNumber] of new Map(
            good.map((result) => [result.customId, result.phoneNumber]),
          )) {
            expect(stored[customId][MOBILE]).toBe(phoneNumber);
          }
        }),
        { seed: 3, numRuns: 300 },
      );
    });
  },
);

test.each(['first name', 'First Name ', 'first_name', '\ufefffirstName', 'FIRST-NAME'])(
  'the key %j is First Name',
  async (key) => {
    const { client, sandbox } = setUp();
    await client.syncContacts([row({ custom_id: 'crm-1', [key]: 'Zoë' })]);
    expect(contactsIn(sandbox)['crm-1']['First Name']).toBe('Zoë');
  },
);

test.each([
  [{ first_name: 'A' }, /First Name: both "First Name" and "first_name"/],
  [{ Email: 'a@example.com' }, /Email: the list has no such column\. The list's columns are/],
  [{ phone: `${phone(0)}, ${phone(1)}` }, /holds several/],
  [{ phone: '' }, /a new contact needs a number/],
  [{ Visits: '1,234' }, /Visits: "1,234" is ambiguous/],
  [{ 'Custom ID': '..' }, /Custom ID: ".." can't be part/],
  [
    { 'Custom ID': 'crm-1', phone: '+61491570157' },
    /"crm-1" \(\+61491570156\).*"crm-2" \(\+61491570157\)/,
  ],
  [{ phone: '+61491570157' }, /its number belongs to contact "crm-2"/],
])('%j is rejected, and with stopOnError nothing is written', async (fields, words) => {
  const { client, sandbox } = setUp();
  const { problem } = await client.syncContacts([person(0), person(1, fields)], {
    stopOnError: true,
  });

  expect(problem).toMatchObject({ row: 2, message: expect.stringMatching(words) });
  expect(writesIn(sandbox)).toEqual([]);
});

test('blanks keep what is stored and 0 is written; clearing takes the option', async () => {
  const { client, sandbox } = setUp();
  const fields = { 'Custom ID': 'crm-1', 'First Name': '', 'Last Name': null, Visits: 0 };

  await client.syncContacts([row(fields)]);
  expect(contactsIn(sandbox)['crm-1']).toMatchObject({
    'First Name': 'Alex',
    'Last Name': 'Example',
    Visits: '0',
  });
  await client.syncContacts([row(fields, { clearBlanks: true })]);
  expect(contactsIn(sandbox)['crm-1']).toMatchObject({
    'First Name': null,
    'Last Name': null,
    Visits: '0',
  });
});

test('a number that the CRM has erased is not reported as a field with no column', async () => {
  const fields = { custom_id: 'crm-1', mobile: null, owner: 'Sales' };
  const { results } = await setUp().client.syncContacts([
    { ...row(fields), ignoreUnknownFields: true },
  ]);
  expect(results).toMatchObject([{ status: 'unchanged', ignoredFields: ['owner'] }]);
});

test('a new number for someone who opted out leaves the old one on Do Not Text', async () => {
  const { client, list } = setUp();
  const contact = list.item('crm-1');
  const oldNumber = list.phoneOf(contact);
  contact.unsubscribed = true;
  const rows = [
    row({ 'Custom ID': 'crm-1', mobile: phone(1) }),
    row({ 'Custom ID': 'crm-2', mobile: phone(2) }),
  ];

  expect((await client.syncContacts(rows)).results).toMatchObject([
    { status: 'updated', warning: expect.stringContaining(`${oldNumber} stays on the Do Not`) },
    { status: 'updated', warning: null },
  ]);
  expect([list.phoneOf(contact), contact.unsubscribed]).toEqual([phone(1), true]);
  const again = await client.syncContacts([...rows, row({ mobile: oldNumber })]);
  expect(again.results).toMatchObject([{ warning: null }, {}, { status: 'skipped' }]);
});

test("a contact's opt-out is never undone", async () => {
  const { client, sandbox, list } = setUp();
  list.item('crm-1').unsubscribed = true;
  const { results } = await client.syncContacts([
    row({ 'Custom ID': 'crm-1', 'First Name': 'Al', IsUnsubscribed: false }),
  ]);

  expect(results).toMatchObject([{ status: 'updated', isUnsubscribed: true }]);
  expect(writesIn(sandbox).map(({ body }) => body)).toEqual([
    { CustomId: 'crm-1', rowData: { 'First Name': 'Al' } },
  ]);
});

test('repeated rows end as one contact, however the number is written', async () => {
  const { client, list } = setUp();
  const report = await client.syncContacts([
    row({ phone: '\u202a+61491570158\u202c', 'First Name': 'Kim' }),
    row({ mobile: '0491 570 158', 'Last Name': 'Lee' }, { defaultCountry: 'AU' }),
    row({ phone: '+61491570158' }, { customId: 'crm-9' }),
  ]);

  expect(statuses(report)).toEqual(['created', 'updated', 'unchanged']);
  expect(list.items).toHaveLength(5);
  expect(list.row(list.item('crm-9'))).toMatchObject({ 'First Name': 'Kim', 'Last Name': 'Lee' });
});

test.each([
  ['a new contact', { phone: phone(0) }, 'created', 0],
  ['a new contact with an ID', { 'Custom ID': 'c0', phone: phone(0) }, 'created', 0],
  ['a known Custom ID', { 'Custom ID': 'crm-1', Visits: 2 }, 'updated', 0],
  ['a known number', { phone: '+61491570156', Visits: 2 }, 'updated', 1],
])('%s alone scans the list only if it must', async (_name, fields, status, scans) => {
  const { client, sandbox } = setUp();

  expect(statuses(await client.syncContacts([row(fields)]))).toEqual([status]);
  expect(
    requestsTo(sandbox, 'GET listitem/{id}').filter(({ url }) => url.endsWith('skip=0')),
  ).toHaveLength(scans);
});

test('create refuses a contact that exists, and update one that does not', async () => {
  const { run } = setUp();
  const rows = [row({ phone: '+61491570156', Visits: 1 }), row({ phone: phone(0) })];

  expect(statuses(await syncContacts(run(), rows, 'update'))).toEqual(['updated', 'rejected']);
  expect(statuses(await syncContacts(run(), rows, 'create'))).toEqual(['rejected', 'created']);
});

test.each(['__proto__', 'constructor', 'a/b', '50%', 'Prénom'])(
  'an existing column %s is written and read',
  async (name) => {
    const { client, list } = setUp();
    list.columns.push({ name, type: 'text', isRequired: false, defaultValue: null });
    const rows = [row({ [name.normalize('NFD')]: 'x' }, { customId: 'crm-1' })];

    expect(statuses(await client.syncContacts(rows))).toEqual(['updated']);
    expect(statuses(await client.syncContacts(rows))).toEqual(['unchanged']);
    expect(Object.entries((await client.contacts.get(LIST_ID, 'crm-1')).fields)).toContainEqual([
      name,
      'x',
    ]);
  },
);

test('an add whose answer is lost is unknown, and a retry settles it', async () => {
  const { client, sandbox, list } = setUp();
  sandbox.faults.add({ kind: 'drop', endpoint: 'POST listitem', afterWork: true });
  const [rows, journal] = [times(2, person), {}];

  expect(statuses(await client.syncContacts(rows, { journal }))).toEqual(['unknown', 'unknown']);
  expect(statuses(await client.syncContacts(rows, { journal }))).toEqual([
    'unchanged',
    'unchanged',
  ]);
  expect(list.items).toHaveLength(6);
});

test.each([
  ['#N/A', /missing value/],
  ['#REF!', /missing value/],
  ['undefined', /missing value/],
  ['n/a', /missing value/],
  ['—', /missing value/],
  ['1.23457E+17', /lost digits/],
])('the ID %s does not merge two people into one contact', async (id, words) => {
  const { client, sandbox } = setUp();
  const report = await client.syncContacts(times(2, (i) => person(i, { 'Custom ID': id })));
  expect(statuses(report)).toEqual(['rejected', 'rejected']);
  expect(report.results[1].reason).toMatch(words);
  expect(writesIn(sandbox)).toHaveLength(0);
});
