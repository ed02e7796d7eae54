import { addSampleData } from '../../sandbox/sample-data';
import { startSandbox } from '../../sandbox/server';
import { TEST_NUMBERS } from '../../sandbox/settings';
import { waitFor } from '../../scripts/lib/shell';
import { LIST_ID, SENDER_ID } from '../support/data';
import { startServer } from '../support/servers';

let sandbox;
let token;

const post = (path, body, headers) => fetch(sandbox.url + path, { method: 'POST', headers, body });
const signIn = (pair) =>
  post('/api/token', 'grant_type=client_credentials', {
    authorization: `Basic ${Buffer.from(pair).toString('base64')}`,
  });
const control = (body) =>
  post('/control', JSON.stringify(body), { 'content-type': 'application/json' });

async function call(path, body) {
  const init = {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Bearer ${token}` },
    body: JSON.stringify(body),
  };
  const response = await fetch(`${sandbox.url}/api/${path}`, init);
  return { status: response.status, ...(await response.json()) };
}

beforeEach(async () => {
  sandbox = await startSandbox({ jobStepMs: 5 });
  addSampleData(sandbox.store);
  token = (await (await signIn('sandbox-key:sandbox-secret')).json()).access_token;
});
afterEach(() => sandbox.close());

test("it has the service's quirks", async () => {
  expect(Object.keys((await call('list')).responseData[0])).toEqual([
    'listid',
    'columns',
    'unsubscribedCount',
    'size',
    'bounceCount',
  ]);
  expect(await call('list/none')).toMatchObject({
    status: 200,
    errorCode: 5005,
    responseData: null,
  });
  expect(await call(`listitem/${LIST_ID}`)).toMatchObject({ errorCode: 5012 });
  expect((await call(`listitem/${LIST_ID}/crm-1`)).responseData.rowData.IsUnsubscribed).toBe(
    'False',
  );
  expect(await call('nothing')).toMatchObject({ status: 400, errorCode: 10014 });
  expect((await signIn('sandbox-secret:sandbox-key')).status).toBe(403);
});

test('a token expires', async () => {
  await control({ settings: { tokenLifeMs: 0 } });
  expect(await call('list')).toMatchObject({ status: 403, errorCode: 10002 });
});

test('a send is called back by GET with an upper-case smsid, and shows on the page', async () => {
  const receiver = await startServer();
  const sms = {
    phoneNumbers: [TEST_NUMBERS.fails],
    message: 'Hi',
    senderId: SENDER_ID,
    callbackUrl: `${receiver.url}/hook`,
  };
  const { campaignJobId, listItems } = (await call('sms', sms)).responseData;
  await waitFor('two callbacks', () => receiver.requests.length === 2).finally(receiver.close);

  expect(receiver.requests.map(({ url }) => url).sort()).toEqual(
    [1, 2].map(
      (status) =>
        `/hook?jobid=${campaignJobId}&status=${status}&smsid=${listItems[0].Id.toUpperCase()}`,
    ),
  );
  expect(await (await fetch(`${sandbox.url}/texts`)).json()).toMatchObject({
    total: 1,
    texts: [{ status: 'failed' }],
  });
});

test('it calls back to loopback only', async () => {
  await call('sms', {
    phoneNumbers: ['+61491570156'],
    message: 'Hi',
    senderId: SENDER_ID,
    callbackUrl: 'http://hooks.invalid/',
  });
  await waitFor('two callbacks', () => sandbox.callbacks.log.length === 2);

  expect(sandbox.callbacks.log.map(({ outcome }) => outcome)).toEqual([
    'not loopback',
    'not loopback',
  ]);
});

test('faults and settings can be set over HTTP, and wrong ones are named', async () => {
  await control({ settings: { pageCap: 1 }, faults: [{ kind: 'drop', endpoint: 'GET list' }] });

  await expect(call('list')).rejects.toThrow('fetch failed');
  expect((await call(`listitem/${LIST_ID}?take=9&skip=0`)).responseData).toHaveLength(1);
  expect((await (await control({ settings: { pageCup: 1 } })).json()).problem).toContain(
    '"pageCup" is no setting',
  );
});
