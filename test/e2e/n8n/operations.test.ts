import { RESOURCES } from '../../../nodes/SentlyPlus/actions';
import { ENDPOINTS } from '../../../sandbox/service';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import {
  contactsIn,
  countBy,
  LIST_ID,
  phone,
  requestsTo,
  times,
  writesIn,
} from '../../support/data';
import { useStack } from '../support/stack';
import { AUTO_MAP, pick, rowsWorkflow, runRows, step, VERSION_5 } from '../support/workflows';

const stack = useStack();
const operationsRun = new Set();
const endpointsSeen = new Set();
const mapped = (value) => ({ mappingMode: 'defineBelow', value, matchingColumns: [], schema: [] });

afterEach(() => {
  for (const { endpoint, succeeded } of stack.sandbox.requests)
    if (succeeded) endpointsSeen.add(endpoint);
});

async function call(name, parameters, rows, version) {
  const run = await runRows(stack, step(...name.split('.'), parameters, version), rows);
  expect(run.error).toBeUndefined();
  operationsRun.add(name);
  return run.output();
}

test('lists and columns', async () => {
  const { lists } = stack.sandbox.store;
  const columns = {
    column: [
      { name: 'Prénom' },
      { name: '={{ $json.column }}', type: 'number', defaultValue: '5' },
    ],
  };
  const [created] = await call('list.create', { name: 'Members', columns }, [{ column: '50%' }]);
  const listId = pick(created.listId);
  const stored = lists.get(created.listId);
  expect(stored).toMatchObject({
    name: 'Members',
    columns: [{}, { name: 'Prénom' }, { name: '50%', defaultValue: '5' }],
  });

  await call('list.rename', { listId, newName: 'Regulars' });
  expect(stored.name).toBe('Regulars');
  expect(await call('list.get', { listId })).toMatchObject([
    { label: expect.stringContaining('Prénom, 50%') },
  ]);
  expect(await call('list.getAll', { returnAll: true })).toMatchObject([
    { name: 'Customers' },
    { contactCount: 0 },
  ]);
  expect(await call('list.getAll', { limit: 1 })).toHaveLength(1);

  await call('column.add', { listId, name: 'a/b', type: 'phone' });
  expect(await call('column.get', { listId, column: pick('a/b') })).toMatchObject([
    { name: 'a/b', type: 'phone' },
  ]);
  await call('column.rename', { listId, column: pick('a/b'), newName: 'Work' });
  expect(await call('column.delete', { listId, column: pick('50%') })).toMatchObject([
    { deleted: true },
  ]);
  expect(stored.columns.map(({ name }) => name)).toEqual(['Mobile Number', 'Prénom', 'Work']);
  expect((await call('column.getAll', { listId })).map(({ name }) => name)).toEqual([
    'Mobile Number',
    'Prénom',
    'Work',
  ]);

  expect(await call('list.delete', { listId })).toEqual([
    { listId: created.listId, deleted: true },
  ]);
  expect(lists.has(created.listId)).toBe(false);
});

test('Do Not Text', async () => {
  const phoneNumber = phone(77);
  expect(await call('contact.addToDoNotText', { phoneNumber })).toMatchObject([
    { status: 'added' },
  ]);
  expect(await call('contact.getDoNotText')).toMatchObject([{ phoneNumber, holdsBack: 'all' }]);
  await call('contact.removeFromDoNotText', { phoneNumber });
  expect(await call('contact.getDoNotText', { phoneNumber })).toMatchObject([{ found: false }]);
});

test('contacts', async () => {
  const listId = pick(LIST_ID);
  const row = () => contactsIn(stack.sandbox)['crm-9'];
  const fields = mapped({
    'Custom ID': '={{ $json.id }}',
    'Mobile phone number': '0491 570 158',
    'First Name': 'Kim',
  });
  await call('contact.create', { listId, defaultCountry: 'AU', fields }, [{ id: 'crm-9' }]);
  expect(row()).toEqual({
    'Mobile phone number': '+61491570158',
    'First Name': 'Kim',
    'Last Name': null,
    Visits: null,
  });

  await call('contact.update', {
    listId,
    fields: mapped({ 'Custom ID': 'crm-9', 'First Name': '', Visits: '0' }),
  });
  expect(row()).toMatchObject({ 'First Name': 'Kim', Visits: '0' });
  const options = { clearBlanks: true, customIdField: 'id' };
  expect(
    await call('contact.upsert', { listId, fields: AUTO_MAP, options }, [
      { id: 'crm-9', first_name: '', email: 'a@example.com' },
    ]),
  ).toMatchObject([{ status: 'updated', changedFields: ['First Name'], ignoredFields: ['email'] }]);
  expect(row()['First Name']).toBeNull();

  expect(await call('contact.get', { listId, customId: pick('crm-9') })).toMatchObject([
    { fields: { Visits: 0 } },
  ]);
  const search = { listId, phoneNumber: '={{ $json.number }}', defaultCountry: 'AU' };
  expect(
    await call('contact.findByPhone', search, [{ number: 491570158 }, { number: phone(1) }]),
  ).toMatchObject([{ found: true, customId: 'crm-9' }, { found: false }]);
  stack.sandbox.store.lists.get(LIST_ID).item('crm-9').unsubscribed = true;
  expect(await call('contact.getAll', { listId, filters: { isUnsubscribed: true } })).toMatchObject(
    [{ customId: 'crm-9' }],
  );

  await call('contact.delete', { listId, customId: pick('crm-9') });
  expect(row()).toBeUndefined();
});

test('campaigns and jobs', async () => {
  const { sandbox } = stack;
  const settings = { listId: pick(LIST_ID), sender: pick('55501'), message: 'Hi *|first name|*' };
  const [created] = await call('campaign.create', {
    name: 'Spring',
    ...settings,
    options: { unsubscribeLink: false },
  });
  const campaignId = pick(created.campaignId);
  await call('campaign.update', {
    campaignId,
    updateFields: { name: 'Summer', sender: pick('FernCafe') },
  });
  expect(sandbox.store.campaigns.get(created.campaignId)).toMatchObject({
    name: 'Summer',
    text: 'Hi *|First Name|*',
    suppressUnsubscribe: true,
  });
  expect(await call('campaign.get', { campaignId })).toMatchObject([
    { senderName: 'FernCafe', recipientCount: 4 },
  ]);
  expect((await call('campaign.getAll')).map(({ name }) => name)).toEqual(['Summer', 'Welcome']);
  expect(await call('campaign.preview', { campaignId, limit: 1 })).toMatchObject([
    { totalSegments: 4, recipients: [{ message: 'Hi Alex' }] },
  ]);
  expect(sandbox.store.jobs.size).toBe(0);

  const [later] = await call('job.schedule', {
    campaignId,
    sendAt: '={{ $now.plus({ days: 1 }) }}',
  });
  expect(sandbox.store.jobs.get(later.jobId).scheduled).toBeGreaterThan(
    Date.now() + 20 * 3_600_000,
  );
  await call('job.cancel', { jobId: pick(later.jobId) });
  expect(sandbox.store.jobs.size).toBe(0);

  const [sent] = await call('campaign.sendToList', {
    ...settings,
    options: { unsubscribeLink: false },
  });
  sandbox.advance(5);
  expect(sandbox.store.texts.map(({ message }) => message)).toEqual([
    'Hi Alex',
    'Hi Billie',
    'Hi Always',
    'Hi Opts',
  ]);
  const jobId = pick(sent.jobId);
  expect(await call('job.get', { jobId })).toMatchObject([
    { status: 'completed', deliveredCount: 3, failedCount: 1 },
  ]);
  expect(await call('job.getAll', { filters: { statuses: ['completed'] } })).toMatchObject([
    { jobId: sent.jobId },
  ]);
  expect(await call('job.getAll', { filters: { campaignId } })).toEqual([]);
  expect(await call('job.getFailedMessages', { jobId })).toMatchObject([
    { phoneNumber: TEST_NUMBERS.fails, failedInJob: true },
    { phoneNumber: TEST_NUMBERS.unsubscribes, unsubscribedInJob: true },
  ]);

  await call('campaign.delete', { campaignId });
  expect(sandbox.store.campaigns.has(created.campaignId)).toBe(false);
});

test('senders, SMS and the account', async () => {
  const { sandbox } = stack;
  const names = () => sandbox.store.identities.map(({ name }) => name);
  const [{ senderId }] = await call('sender.create', { name: 'Bakery' });
  await call('sender.rename', { sender: pick(senderId), newName: 'Deli' });
  expect(await call('sender.get', { sender: pick('Deli') })).toEqual([
    { senderId, name: 'Deli', isApproved: true },
  ]);
  expect((await call('sender.getAll')).map(({ name }) => name)).toEqual(names());

  const sms = { sender: pick('Deli'), to: phone(0), message: 'It’s ready' };
  expect(await call('sms.preview', sms)).toMatchObject([
    { status: 'ready', encoding: 'UCS-2', unicodeCharacters: ['’'] },
  ]);
  expect(sandbox.store.texts).toEqual([]);
  expect(
    await call('sms.sendReminders', { ...sms, eventTime: '2099-01-01', leadTime: '1d' }),
  ).toEqual([]);
  const normal = { about: 'oven', state: 'on', options: { normalState: 'on' } };
  expect(await call('sms.sendOnChange', { ...sms, ...normal }, undefined, VERSION_5)).toMatchObject(
    [{ reasonCode: 'no_change' }],
  );
  const followUps = { followUp: [{ after: '1 day', message: 'Thanks' }] };
  const visit = { eventTime: '2099-01-15', followUps };
  expect(await call('sms.sendFollowUps', { ...sms, ...visit }, undefined, VERSION_5)).toEqual([]);
  const sent = await call('sms.send', sms);
  expect(await call('sms.getDelivery', {}, sent)).toMatchObject([{ delivery: 'pending' }]);
  expect(sandbox.store.texts).toMatchObject([
    { from: 'Deli', to: phone(0), message: 'It’s ready' },
  ]);

  expect(await call('account.revokeToken')).toEqual([{ revoked: true }]);
  const tokensBefore = requestsTo(sandbox, 'POST token').length;
  await call('sender.delete', { sender: pick('Deli') });
  expect(requestsTo(sandbox, 'POST token')).toHaveLength(tokensBefore + 1);
  expect(names()).toEqual(['FernCafe', '55501', 'NewBrand']);
});

test('the tests above ran every operation, and reached every endpoint', () => {
  const all = RESOURCES.flatMap(({ option, operations }) =>
    operations.map(({ value }) => `${option.value}.${value}`),
  );
  expect([...operationsRun].sort()).toEqual(all.sort());
  expect([...endpointsSeen].sort()).toEqual(ENDPOINTS.toSorted());
  expect(endpointsSeen.size).toBe(33);
});

test('with Stop Workflow, one bad row keeps a whole run of writes from starting', async () => {
  const deleting = step('contact', 'delete', {
    listId: pick(LIST_ID),
    customId: pick('={{ $json.id }}'),
  });
  const run = await runRows(stack, deleting, [{ id: 'crm-1' }, { id: 'nobody' }]);

  expect(run.error.message).toMatch(/^Row 2: No contact has this Custom ID/);
  expect(writesIn(stack.sandbox)).toEqual([]);
});

test('10,000 contacts sync in at most 110 requests, again with no write, and 100 changes with 100', async () => {
  const { sandbox } = stack;
  const list = sandbox.store.addList('Large');
  list.columns.push({ name: 'First Name', type: 'text', isRequired: false, defaultValue: null });
  const workflow = await rowsWorkflow(stack, [
    step('contact', 'upsert', { listId: pick(list.id), fields: AUTO_MAP }),
  ]);
  const sync = async (changed) => {
    sandbox.requests = [];
    const rows = times(10_000, (i) => ({
      custom_id: `c${i}`,
      phone: phone(i),
      first_name: i < changed ? 'New' : 'Old',
    }));
    return countBy((await workflow.run(rows)).output(), 'status');
  };

  expect(await sync(0)).toEqual({ created: 10_000 });
  expect(sandbox.requests.length).toBeLessThanOrEqual(110);
  expect(await sync(0)).toEqual({ unchanged: 10_000 });
  expect(writesIn(sandbox)).toHaveLength(0);
  expect(await sync(100)).toEqual({ updated: 100, unchanged: 9_900 });
  expect(writesIn(sandbox)).toHaveLength(100);
});
