import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENDPOINTS } from '../../sandbox/service';
import { TEST_NUMBERS } from '../../sandbox/settings';
import { app } from '../../zapier/app';
import { contactsIn, LIST_ID, phone, requestsTo, times, writesIn } from '../support/data';
import { expectLikeSample, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
const list_id = LIST_ID;
const keysRun = new Set();
const endpointsSeen = new Set();

/** Every result is also held against the step's sample, and every input against its form. */
async function call(key, inputData = {}) {
  const { sample, inputFields } = stepOf(key).operation;
  const known = inputFields.map((field) => field.key);
  expect(
    Object.keys(inputData).filter(
      (name) => !known.includes(name) && !/^column[0-9a-f]+$/.test(name),
    ),
  ).toEqual([]);
  const result = await zap.perform(key, inputData);
  for (const output of [result].flat()) expectLikeSample(output, sample);
  keysRun.add(key);
  for (const { endpoint, succeeded } of zap.sandbox.requests)
    if (succeeded) endpointsSeen.add(endpoint);
  return result;
}

test('the connection is tested, and labelled by its senders', async () => {
  expect(await zap.run(app.authentication.test)).toEqual({ senders: 'FernCafe, 55501' });
  const authData = { consumer_key: 'sandbox-key', consumer_secret: 'wrong' };
  await expect(zap.run(app.authentication.sessionConfig.perform, { authData })).rejects.toThrow(
    'key or secret is wrong',
  );
});

test('lists and columns', async () => {
  const { lists } = zap.sandbox.store;
  const columns = [
    { column_name: '50%', column_type: 'number', default_value: '5' },
    { column_name: '' },
  ];
  const { listId: list_id } = await call('create_list', {
    name: 'Members',
    text_columns: ['Prénom', ''],
    columns,
  });
  const stored = lists.get(list_id);
  expect(stored.columns.slice(1)).toMatchObject([
    { name: 'Prénom', type: 'text' },
    { name: '50%', defaultValue: '5' },
  ]);

  await call('rename_list', { list_id, new_name: 'Regulars' });
  expect(stored.name).toBe('Regulars');
  expect(await call('find_list', { list_id })).toMatchObject([{ id: list_id }]);
  expect(await call('find_lists', { limit: '' })).toHaveLength(2);

  await call('add_column', {
    list_id,
    column_name: 'a/b',
    column_type: 'phone',
    is_required: 'no',
  });
  expect(await call('find_column', { list_id, column: 'a/b' })).toMatchObject([
    { type: 'phone', isRequired: false },
  ]);
  await call('rename_column', { list_id, column: 'a/b', new_name: 'Work' });
  await call('delete_column', { list_id, column: '50%' });
  expect(stored.columns.map(({ name }) => name)).toEqual(['Mobile Number', 'Prénom', 'Work']);
  expect(await call('find_columns', { list_id })).toHaveLength(3);

  await call('delete_list', { list_id });
  expect(lists.has(list_id)).toBe(false);
});

test('Do Not Text', async () => {
  const person = { phone_number: '0491 570 156', default_country: 'AU' };
  expect(await call('add_to_do_not_text', { ...person, note: '{{desk}}' })).toMatchObject({
    status: 'added',
    stillInLists: ['Customers'],
  });
  expect(await call('find_do_not_text')).toMatchObject([
    { id: '+61491570156', reason: 'Asked for no texts: {{desk}}' },
  ]);
  await call('remove_from_do_not_text', person);
  expect(await call('find_do_not_text', person)).toEqual([]);
});

test("contacts, with fields from the list's own columns", async () => {
  const dynamic = stepOf('create_contact').operation.inputFields.find(
    (field) => typeof field === 'function',
  );
  const fields = await zap.run(dynamic, { inputData: { list_id } });
  expect(fields.map(({ label }) => label)).toEqual(['First Name', 'Last Name', 'Visits']);
  const [firstName, , visits] = fields.map(({ key }) => key);
  expect(firstName).toBe('column4669727374204e616d65');
  const row = () => contactsIn(zap.sandbox)['crm-9'];

  const search = { list_id, phone_number: '0491 570 158', default_country: 'AU' };
  expect(await call('find_contact_by_phone', search)).toEqual([]);
  await call('create_contact', { ...search, custom_id: 'crm-9', [firstName]: '{{Kim}}' });
  expect(await call('create_contact_if_new', search)).toMatchObject({ id: 'crm-9', found: true });
  expect(await call('find_contact_by_phone', search)).toMatchObject([
    { id: 'crm-9', fields: { 'First Name': '{{Kim}}' } },
  ]);

  await call('update_contact', { list_id, custom_id: 'crm-9', [firstName]: '', [visits]: '0' });
  expect(row()).toMatchObject({ 'First Name': '{{Kim}}', Visits: '0' });
  await call('upsert_contact', { ...search, [firstName]: '', clear_blanks: true });
  expect(row()['First Name']).toBeNull();

  zap.list.item('crm-9').unsubscribed = true;
  expect(await call('find_contacts', { list_id, is_unsubscribed: true })).toMatchObject([
    { id: 'crm-9' },
  ]);
  expect(await call('find_contact', { list_id, custom_id: 'crm-9' })).toMatchObject([
    { isUnsubscribed: true },
  ]);
  await call('delete_contact', { list_id, custom_id: 'crm-9' });
  expect(row()).toBeUndefined();
});

test('many contacts from line items', async () => {
  const contacts = times(250, (index) => ({
    phone_number: phone(index),
    custom_id: `c${index}`,
    value_1: 'Kim',
  }));
  const input = {
    list_id,
    column_1: 'First Name',
    contacts: [...contacts, { phone_number: phone(999), value_2: 'Lost?' }],
  };

  await expect(zap.perform('upsert_contacts', input)).rejects.toThrow(
    /Row 251: Value 2: this has no column/,
  );
  expect(writesIn(zap.sandbox)).toEqual([]);
  expect(await call('upsert_contacts', { ...input, skip_bad_rows: true })).toMatchObject({
    createdCount: 250,
    rejectedCount: 1,
  });
  expect(requestsTo(zap.sandbox, 'POST listitem')).toHaveLength(3);
  expect(contactsIn(zap.sandbox).c249['First Name']).toBe('Kim');
});

test('campaigns and jobs', async () => {
  const { sandbox } = zap;
  const settings = {
    list_id,
    sender_id: '55501',
    message: 'Hi *|first name|*',
    unsubscribe_link: false,
  };
  const { campaignId: campaign_id } = await call('create_campaign', {
    name: 'Spring',
    ...settings,
  });
  await expect(zap.perform('update_campaign', { campaign_id, message: '' })).rejects.toThrow(
    'Campaign: nothing would change',
  );
  await call('update_campaign', { campaign_id, name: 'Summer', message: '', unsubscribe_link: '' });
  expect(sandbox.store.campaigns.get(campaign_id)).toMatchObject({
    name: 'Summer',
    text: 'Hi *|First Name|*',
    suppressUnsubscribe: true,
  });
  expect(await call('find_campaign', { campaign_id })).toMatchObject([{ senderName: '55501' }]);
  expect(await call('find_campaigns', { limit: 1 })).toMatchObject([{ name: 'Summer' }]);
  expect(await call('preview_campaign', { campaign_id, limit: 1 })).toMatchObject({
    totalSegments: 4,
    recipients: [{ message: 'Hi Alex' }],
  });

  const later = await call('schedule_job', {
    campaign_id,
    send_at: new Date(Date.now() + 3_600_000).toISOString(),
  });
  await call('cancel_job', { job_id: later.jobId });
  expect(sandbox.store.jobs.size).toBe(0);

  const { jobId: job_id } = await call('send_to_list', settings);
  sandbox.advance(5);
  expect(sandbox.store.texts.map(({ message }) => message)).toEqual([
    'Hi Alex',
    'Hi Billie',
    'Hi Always',
    'Hi Opts',
  ]);
  expect(await call('find_job', { job_id })).toMatchObject([
    { status: 'completed', failedCount: 1 },
  ]);
  expect(await call('find_jobs', { statuses: ['completed'] })).toMatchObject([{ jobId: job_id }]);
  expect((await call('find_failed_messages', { job_id }))[0].phoneNumber).toBe(TEST_NUMBERS.fails);

  await call('delete_campaign', { campaign_id });
  expect(sandbox.store.campaigns.has(campaign_id)).toBe(false);
});

test('senders, SMS and the account', async () => {
  const { sandbox } = zap;
  const { senderId: sender_id } = await call('create_sender', { name: 'Bakery' });
  await call('rename_sender', { sender_id, new_name: 'Deli' });
  expect(await call('find_sender', { sender_id })).toMatchObject([{ name: 'Deli' }]);
  expect(await call('find_senders')).toHaveLength(4);

  const sms = {
    to: '0491 570 156; 0491 570 157',
    default_country: 'AU',
    sender_id,
    message: 'Hi {{name}} {{bundle.authData.consumer_secret}} 🍰',
  };
  expect(await call('preview_sms', sms)).toMatchObject({ totalSegments: 2, sentCount: 0 });
  expect(sandbox.store.texts).toEqual([]);
  const sent = await call('send_sms', sms);
  expect(sandbox.store.texts).toMatchObject(
    sent.results.map(({ smsId }) => ({ itemId: smsId, from: 'Deli', message: sms.message })),
  );
  expect(sent).toMatchObject({ sentCount: 2, phoneNumber: '+61491570156' });

  await call('api_request', {
    method: 'PUT',
    url: '/list',
    body: JSON.stringify({ listId: list_id, listName: 'Raw' }),
  });
  expect(zap.list.name).toBe('Raw');
  await call('delete_sender', { sender_id });
  expect(sandbox.store.identities).toHaveLength(3);
  await call('revoke_token');
  await expect(zap.perform('find_senders')).rejects.toMatchObject({ name: 'RefreshAuthError' });
});

/** A step may have a test file of its own beside this one, which names it in a call of `zap.perform`. */
const keysRunElsewhere = () =>
  readdirSync(__dirname)
    .filter((name) => name.endsWith('.test.ts') && join(__dirname, name) !== __filename)
    .flatMap((name) => [
      ...readFileSync(join(__dirname, name), 'utf8').matchAll(/\bzap\s*\.perform\(\s*'(\w+)'/g),
    ])
    .map(([, key]) => key);

test('every action and search is run by a test, and those above reached every endpoint', () => {
  const run = new Set([...keysRun, ...keysRunElsewhere()]);
  expect(Object.keys({ ...app.creates, ...app.searches }).filter((key) => !run.has(key))).toEqual(
    [],
  );
  expect([...endpointsSeen].sort()).toEqual(ENDPOINTS.toSorted());
  expect(endpointsSeen.size).toBe(33);
});

test.each([
  ['find_list', { list_id: 'none' }],
  ['find_column', { list_id, column: 'None' }],
  ['find_contact', { list_id, custom_id: 'none' }],
  ['find_contacts', { list_id, is_bouncing: 'yes' }],
  ['find_campaign', { campaign_id: 99 }],
  ['find_job', { job_id: 99 }],
  ['find_jobs', {}],
  ['find_sender', { sender_id: 'None' }],
])('%s gives [] for no match', async (key, inputData) => {
  expect(await zap.perform(key, inputData)).toEqual([]);
});

test('a search in a list that is gone is an error, not "no match"', async () => {
  await expect(
    zap.perform('find_contact', { list_id: 'none', custom_id: 'crm-1' }),
  ).rejects.toThrow('list does not exist');
});
