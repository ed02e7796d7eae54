import { app } from '../../zapier/app';
import { contactsIn, LIST_ID, phone, times, writesIn } from '../support/data';
import { expectLikeSample, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
const person = (more) => ({ list_id: LIST_ID, phone_number: phone(0), ...more });
const firstName = `column${Buffer.from('First Name').toString('hex')}`;

test('Find or Create gives the same fields when it creates as when it finds', async () => {
  const { search, create } = app.searchOrCreates.find_contact_by_phone;
  const created = await zap.perform(create, person({ [firstName]: 'Kim' }));
  const [found] = await zap.perform(search, person());

  expect(Object.keys(created).sort()).toEqual(Object.keys(found).sort());
  expect(created).toMatchObject({ id: found.id, fields: found.fields, found: false });
  expect(found).toMatchObject({ fields: { 'First Name': 'Kim' }, found: true });
  expectLikeSample(created, stepOf(create).operation.sample);
});

test.each([
  [{ consent_field: 'true' }, 'created'],
  [{ consent_field: 'false' }, 'skipped'],
  [{ consent_field: '' }, 'skipped'],
  [{ consent_field: 'true', invert_consent: true }, 'skipped'],
  [{ consent_field: '', invert_consent: true }, 'created'],
])('with a mapped %j, a contact is %s', async (consent, status) => {
  const inputDataRaw = { consent_field: '{{1__sms_ok}}' };

  expect(await zap.perform('upsert_contact', person(consent), { inputDataRaw })).toMatchObject({
    status,
  });
  expect(zap.list.items).toHaveLength(status === 'created' ? 5 : 4);
});

test('line items without consent are skipped or removed, and an empty one stops nothing', async () => {
  const contacts = [
    { phone_number: phone(0), consent_field: 'yes' },
    { phone_number: phone(1) },
    { custom_id: 'crm-1', consent_field: 'no' },
    { phone_number: '', custom_id: '' },
  ];

  expect(
    await zap.perform('upsert_contacts', {
      list_id: LIST_ID,
      contacts,
      remove_without_consent: true,
    }),
  ).toMatchObject({ createdCount: 1, skippedCount: 2, removedCount: 1 });
  expect(zap.list.items.map((item) => zap.list.phoneOf(item)).slice(3)).toEqual([phone(0)]);
});

test("an app's own words are a yes or a no once they are listed", async () => {
  const words = { yes_values: 'active, permanent', no_values: 'inactive' };
  const upsert = (more) => zap.perform('upsert_contact', person(more));

  expect(await upsert({ consent_field: 'Permanent' })).toMatchObject({ status: 'skipped' });
  expect(await upsert({ consent_field: 'Permanent', ...words })).toMatchObject({
    status: 'created',
  });
  expect(
    await upsert({ consent_field: 'inactive', ...words, remove_without_consent: true }),
  ).toMatchObject({ status: 'removed' });
});

test('Max Removals starts at 50, and fails the step even with Skip Bad Rows', async () => {
  const contacts = [
    { custom_id: 'crm-1', consent_field: 'no' },
    { custom_id: 'crm-2', consent_field: 'no' },
    { phone_number: phone(0), consent_field: 'yes' },
  ];
  const input = { list_id: LIST_ID, contacts, remove_without_consent: true, skip_bad_rows: true };
  const error = await zap.perform('upsert_contacts', { ...input, max_removals: 1 }).catch((e) => e);

  expect(stepOf('upsert_contacts').operation.inputFields).toContainEqual(
    expect.objectContaining({ key: 'max_removals', default: '50' }),
  );
  expect(error.message.slice(0, 250)).toMatch(/1 created.*raise the limit from 1 to 2/);
  expect(zap.list.items).toHaveLength(5);
  // A Zap that was saved without the field has no limit.
  expect(await zap.perform('upsert_contacts', input)).toMatchObject({ removedCount: 2 });
});

test('Preview Only shows the change and writes nothing', async () => {
  const input = { list_id: LIST_ID, custom_id: 'crm-1', [firstName]: 'Al', dry_run: true };

  expect(await zap.perform('update_contact', input)).toMatchObject({
    status: 'would_update',
    changes: [{ field: 'First Name', from: 'Alex', to: 'Al' }],
  });
  expect(writesIn(zap.sandbox)).toEqual([]);
});

test('a sync that stops part-way is an error that Zapier may replay, and the replay ends it', async () => {
  const contacts = times(250, (index) => ({ phone_number: phone(index), custom_id: `c${index}` }));
  const sync = () => zap.perform('upsert_contacts', { list_id: LIST_ID, contacts });
  zap.sandbox.faults.add({ kind: 'serverError', endpoint: 'POST listitem', skip: 1 });

  await expect(sync()).rejects.toMatchObject({
    name: 'AppError',
    message: expect.stringContaining('It is safe to replay'),
  });
  await sync();
  expect(Object.keys(contactsIn(zap.sandbox))).toHaveLength(254);
});

describe("Find or Create's second half", () => {
  const { create } = app.searchOrCreates.find_contact_by_phone;

  test.each([{}, { custom_id: 'c0' }])(
    'gives two runs at once one contact, with %j',
    async (id) => {
      const run = (name) => zap.perform(create, person({ ...id, [firstName]: name }));
      const [one, other] = await Promise.all([run('Kim'), run('Kimberly')]);

      expect([one.found, other.found].sort()).toEqual([false, true]);
      expect(zap.list.items.slice(4)).toMatchObject([{ id: one.id }]);
      expect(other).toMatchObject({ id: one.id, fields: one.fields });
      expect(Object.keys(other).sort()).toEqual(Object.keys(one).sort());
    },
  );

  test('halts the Zap when there is no consent, and so no contact', async () => {
    await expect(zap.perform(create, person({ consent_field: 'no' }))).rejects.toMatchObject({
      name: 'HaltedError',
      message: expect.stringContaining('This person was not added'),
    });
    expect(writesIn(zap.sandbox)).toEqual([]);
  });

  test("still refuses another contact's ID, as Create Contact does a known number", async () => {
    await expect(zap.perform(create, person({ custom_id: 'crm-1' }))).rejects.toThrow(/already in/);
    await expect(
      zap.perform('create_contact', person({ phone_number: '+61491570156' })),
    ).rejects.toThrow(/already in the list/);
  });
});

test('Delete Contact warns of a stranger with the same ID, and a new Zap refuses', async () => {
  const other = zap.sandbox.store.addList('Suppliers');
  other.add(new Map([[other.mobile, phone(0)]]), 'crm-1');
  const { inputFields } = stepOf('delete_contact').operation;
  const saved = { list_id: LIST_ID, custom_id: 'crm-1' };
  const asNew = {
    ...saved,
    rules_version: inputFields.find(({ key }) => key === 'rules_version').default,
  };

  await expect(zap.perform('delete_contact', asNew)).rejects.toThrow(
    /no contact was deleted.* \[shared_id\]/,
  );
  expect(other.items).toHaveLength(1);
  expect(await zap.perform('delete_contact', saved)).toMatchObject({
    deleted: true,
    warningCodes: ['shared_id'],
  });
});
