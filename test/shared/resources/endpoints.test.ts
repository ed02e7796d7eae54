import nock from 'nock';
import { collect } from 'sentlyplus-core/hosted';
import { NOW } from '../../support/core';
import { nockedClient, ok, ORIGIN, TOKEN, useNock } from '../../support/nocked';

useNock();

// Replies have the shapes of the vendor's reference, its odd spellings included.
const L = '11111111-aaaa-4aaa-8aaa-111111111111';
const S = '22222222-bbbb-4bbb-8bbb-222222222222';
const NUMBER = '+61491570156';
const mobile = { name: 'Mobile Number', type: 'phone', isRequired: true, defaultValue: null };
const visits = { name: 'Visits', type: 'number', isRequired: false, defaultValue: null };
const wireList = { listid: L, columns: [mobile], unsubscribedCount: 1, size: 3, bounceCount: 2 };
const list = {
  listId: L,
  name: null,
  columns: [mobile],
  contactCount: 3,
  unsubscribedCount: 1,
  bouncingCount: 2,
};
const wireItem = {
  CustomId: 'a/1',
  rowData: { 'Mobile Number': NUMBER, Visits: '4', IsUnsubscribed: 'True', IsBouncing: 'False' },
};
const contact = {
  listId: L,
  customId: 'a/1',
  phoneNumber: NUMBER,
  isUnsubscribed: true,
  isBouncing: false,
  fields: { 'Mobile Number': NUMBER, Visits: 4 },
};
const saved = { MobilePhoneNumber: NUMBER, Id: 'a/1' };
const storedCampaign = {
  Id: 7,
  ListId: L,
  Text: 'Hi',
  SuppressUnsubscribe: true,
  SupressHeader: false,
  UserId: 3,
  CampaignName: 'Spring',
  DateCreated: '2026-04-26T07:07:37.423',
  DateModified: '2026-05-26T12:30:10.64289Z',
  SenderId: S,
  UnsubscribeTemplate: 'Stop: /u/{0}',
  CallbackUrlTemplate: '/d/{0}',
};
const wireCampaign = {
  SenderIdValue: 'FernCafe',
  ListName: 'Customers',
  Reach: 3,
  ...storedCampaign,
};
const settings = {
  name: 'Spring',
  message: 'Hi',
  listId: L,
  senderId: S,
  unsubscribeLink: false,
  header: true,
};
const campaign = {
  ...settings,
  campaignId: 7,
  listName: 'Customers',
  senderName: 'FernCafe',
  recipientCount: 3,
  createdAt: '2026-04-26T07:07:37.423Z',
  updatedAt: '2026-05-26T12:30:10.642Z',
};
const campaignBody = {
  campaignName: 'Spring',
  text: 'Hi',
  listId: L,
  senderId: S,
  suppressUnsubscribe: true,
  isUnsubscribeEnabled: false,
  supressHeader: false,
};
const wireJob = {
  Id: 9,
  CampaignId: 7,
  ListId: L,
  DateScheduled: '2026-05-27T07:52:23.65',
  Status: 6,
  CreditsNeeded: 5,
  MessagesSent: 4,
  MessagesDelivered: 3,
  MessagesFailed: 2,
  FailureReason: 3,
  DateUpdated: '2026-05-27T08:08:40.7472043Z',
  IsCreditDeductionDone: false,
  MessagesUnsubscribed: 1,
};
const job = {
  jobId: 9,
  campaignId: 7,
  listId: L,
  status: 'failed',
  failureReason: 'Insufficient credits',
  failureAdvice: 'Buy credits, then schedule the campaign again.',
  scheduledAt: '2026-05-27T07:52:23.650Z',
  updatedAt: '2026-05-27T08:08:40.747Z',
  creditsNeeded: 5,
  creditsDeducted: false,
  sentCount: 4,
  deliveredCount: 3,
  failedCount: 2,
  unsubscribedCount: 1,
};
const wireSender = { SenderId: S, SenderIdValue: 'FernCafe', IsApproved: true };
const sender = { senderId: S, name: 'FernCafe', isApproved: true };
const inAMinute = new Date(NOW + 60_000);

// prettier-ignore
const CALLS = [
  // Request, its body, responseData, the call, its result.
  ['GET /list', undefined, [wireList], (c) => c.lists.getAll(), [list]],
  [`GET /list/${L}`, undefined, wireList, (c) => c.lists.get(L), list],
  ['POST /list', { listName: 'A', listFields: [visits] }, { listId: L }, (c) => c.lists.create('A', [visits]), L],
  ['PUT /list', { listId: L, listName: 'B' }, { listId: L }, (c) => c.lists.rename(L, 'B')],
  [`DELETE /list/${L}`, undefined, null, (c) => c.lists.delete(L)],
  [`GET /listschema/${L}`, undefined, [mobile, visits], (c) => c.columns.getAll(L), [mobile, visits]],
  [`GET /listschema/${L}/Mobile%20Number`, undefined, mobile, (c) => c.columns.get(L, 'Mobile Number'), mobile],
  ['POST /listschema', { listId: L, ...visits }, null, (c) => c.columns.add(L, visits)],
  ['PUT /listschema', { listId: L, name: 'A', renameTo: 'B' }, null, (c) => c.columns.rename(L, 'A', 'B')],
  [`DELETE /listschema/${L}/50%25`, undefined, null, (c) => c.columns.delete(L, '50%')],
  [`GET /listitem/${L}?take=1000&skip=0`, undefined, [wireItem], (c) => collect(c.contacts.iterate(L, { columns: [mobile, visits] }), 1), [contact]],
  [`GET /listitem/${L}/a%2F1`, undefined, wireItem, (c) => c.contacts.get(L, 'a/1', [mobile, visits]), contact],
  ['POST /listitem', { listId: L, listItems: [{ CustomId: 'a/1', rowData: { Visits: 4 } }] }, { listItems: [saved] }, (c) => c.contacts.add(L, [{ customId: 'a/1', fields: { Visits: 4 } }]), [{ customId: 'a/1', phoneNumber: NUMBER }]],
  ['PUT /listitem', { CustomId: 'a/1', rowData: { Visits: 5 } }, saved, (c) => c.contacts.update('a/1', { Visits: 5 }), { customId: 'a/1', phoneNumber: NUMBER }],
  ['DELETE /listitem/a%2F1', undefined, null, (c) => c.contacts.delete('a/1')],
  ['GET /campaign', undefined, [wireCampaign], (c) => c.campaigns.getAll(), [campaign]],
  ['GET /campaign/7', undefined, wireCampaign, (c) => c.campaigns.get(7), campaign],
  ['POST /campaign', { ...campaignBody, callbackUrl: 'https://example.com/d' }, { Id: 7 }, (c) => c.campaigns.create({ ...settings, callbackUrl: 'https://example.com/d' }), 7],
  ['PUT /campaign', { id: 7, ...campaignBody }, { isCreditTopupNeeded: true, campaign: storedCampaign }, (c) => c.campaigns.update(7, settings), { ...campaign, listName: null, senderName: null, recipientCount: null, needsCredits: true }],
  ['DELETE /campaign/7', undefined, null, (c) => c.campaigns.delete(7)],
  ['GET /campaignjob', undefined, [wireJob], (c) => c.jobs.getAll(), [job]],
  ['GET /campaignjob/9', undefined, wireJob, (c) => c.jobs.get(9), job],
  ['POST /campaignjob', { campaignId: 7, sendWhenMilliseconds: 60_000 }, wireJob, (c) => c.jobs.schedule(7, inAMinute), job],
  ['DELETE /campaignjob/9', undefined, null, (c) => c.jobs.cancel(9)],
  ['GET /identity', undefined, [wireSender], (c) => c.senders.getAll(), [sender]],
  [`GET /identity/${S}`, undefined, wireSender, (c) => c.senders.get(S), sender],
  ['POST /identity', { senderName: 'FernCafe' }, wireSender, (c) => c.senders.create('FernCafe'), sender],
  ['PUT /identity', { senderId: S, senderName: 'FernCafe' }, wireSender, (c) => c.senders.rename(S, 'FernCafe'), sender],
  [`DELETE /identity/${S}`, undefined, null, (c) => c.senders.delete(S)],
  ['GET /failedmessages/9?take=1000&skip=0', undefined,
    { CampaignJobId: 9, Items: [{ 'Mobile phone number': NUMBER, IsUnsubscribed: 'False', IsBouncing: 'True', DateFlagged: '2026-01-04 16:19:19', IsUnsubscribedDueToCampaign: 'False', IsFailedDueToCampaign: 'True' }] },
    (c) => collect(c.failedMessages.iterate(9), 1),
    [{ jobId: 9, phoneNumber: NUMBER, failedInJob: true, unsubscribedInJob: false, isUnsubscribed: false, isBouncing: true, flaggedAt: '2026-01-04T16:19:19.000Z', fields: { 'Mobile phone number': NUMBER } }]],
  ['POST /sms',
    { phoneNumbers: [NUMBER], message: 'Hi', senderId: S, description: 'Test', sendWhenMilliseconds: 60_000, clientDate: '2027-01-10T00:00:00.000Z', isUnsubscribeEnabled: true },
    { campaignJobId: 9, listItems: [{ MobilePhoneNumber: NUMBER, Id: L.toUpperCase() }] },
    (c) => c.sms.send({ phoneNumbers: [NUMBER], message: 'Hi', senderId: S, description: 'Test', sendAt: inAMinute, unsubscribeLink: true }),
    { jobId: 9, recipients: [{ phoneNumber: NUMBER, smsId: L }] }],
].map(([request, body, data, call, result]) => ({ request, body, data, call, result }));

test('the table and the two token calls make 33 endpoints', () => {
  expect(new Set(CALLS.map(({ request }) => request)).size + 2).toBe(33);
});

test.each(CALLS)('$request', async ({ request, body, data, call, result }) => {
  const { client, api } = nockedClient();
  const [method, path] = request.split(' ');
  api.intercept(path, method, body).reply(200, ok(data));

  expect(await call(client)).toEqual(result);
});

test('POST /token and POST /invalidate_token', async () => {
  const basic = nock(ORIGIN, {
    reqheaders: { 'content-type': 'application/x-www-form-urlencoded;charset=UTF-8' },
  });
  const auth = { user: 'the-key', pass: 'the-secret' };
  basic
    .post('/api/token', 'grant_type=client_credentials')
    .basicAuth(auth)
    .reply(200, { token_type: 'bearer', access_token: TOKEN });
  basic
    .post('/api/invalidate_token', { access_token: TOKEN })
    .basicAuth(auth)
    .reply(200, { access_token: TOKEN });

  await nockedClient().client.revokeToken();
  expect(basic.isDone()).toBe(true);
});

test('unknown keys and statuses are tolerated', async () => {
  const { client, api } = nockedClient();
  api
    .get('/campaignjob/9')
    .reply(200, ok({ ...wireJob, Status: 11, FailureReason: null, Added: 'later' }));

  expect(await client.jobs.get(9)).toMatchObject({ status: 'unknown', failureReason: null });
});

test('no senders and no failed messages are empty results, but a wrong job is an error', async () => {
  const { client, api } = nockedClient();
  api.get('/identity').reply(200, { errorCode: 5018 });
  api
    .get(/failedmessages/)
    .twice()
    .reply(200, { errorCode: 5027 });
  api
    .get('/campaignjob/9')
    .reply(200, ok(wireJob))
    .get('/campaignjob/8')
    .reply(200, { errorCode: 5026 });

  expect(await client.senders.getAll()).toEqual([]);
  expect(await collect(client.failedMessages.iterate(9))).toEqual([]);
  await expect(collect(client.failedMessages.iterate(8))).rejects.toThrow(
    'This job does not exist',
  );
});

test('a write that comes back changed fails loudly, naming the key', async () => {
  const { client, api } = nockedClient();
  api
    .put('/campaign')
    .reply(200, ok({ campaign: { ...storedCampaign, SuppressUnsubscribe: false } }));

  await expect(client.campaigns.update(7, settings)).rejects.toMatchObject({
    key: 'suppressUnsubscribe',
  });
});

test.each(['', '.', '..', ' ', '../list', 'a/../..', '\\..\\'])(
  'the path segment %j reaches no route',
  async (id) => {
    await expect(nockedClient().client.contacts.delete(id)).rejects.toThrow(
      /^Custom ID: .* can't be part of a web address/,
    );
  },
);
