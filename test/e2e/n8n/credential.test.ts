import { readFileSync } from 'node:fs';
import { freePort } from '../../../scripts/lib/shell';
import { credentialFor } from '../../../scripts/lib/stack';
import { phone, requestsTo, SENDER_ID } from '../../support/data';
import { redisCredential, startRedis } from '../../support/redis';
import { startServer } from '../../support/servers';
import { useStack } from '../support/stack';
import { node, rowsWorkflow, runRows, sendStep, VERSION_3, VERSION_4 } from '../support/workflows';

const stack = useStack();
const ONE_ROW = [{ to: phone(0) }];
const save = (name, changes) =>
  stack.api.saveCredential(name, { ...credentialFor(stack.sandbox), ...changes });
const sendWith = (credential, more) =>
  sendStep({}, { credentials: { sentlyPlusApi: credential }, ...more });

async function testCredential(changes) {
  const data = { ...credentialFor(stack.sandbox), ...changes };
  const saved = await save('Tested', data);
  return stack.api.call('POST', '/credentials/test', {
    credentials: { ...saved, type: 'sentlyPlusApi', data },
  });
}

test.each([
  ['as it is', () => ({})],
  ['with /api/ in the base URL', () => ({ baseUrl: `${stack.sandbox.url}/api/` })],
  [
    'pasted with spaces',
    () => ({ consumerKey: ' sandbox-key\n', consumerSecret: '\tsandbox-secret ' }),
  ],
])('the credential test passes %s', async (_name, changes) => {
  expect(await testCredential(changes())).toMatchObject({ status: 'OK' });
});

test.each([
  [{ consumerSecret: 'wrong' }, 'The consumer key or secret is wrong'],
  [{ baseUrl: 'http://example.com' }, 'must start with https://'],
])('the credential test explains %j', async (changes, words) => {
  expect(await testCredential(changes)).toEqual({
    status: 'Error',
    message: expect.stringContaining(words),
  });
});

test('an edited credential does not go on with the token of the old key', async () => {
  const workflow = await rowsWorkflow(stack, [sendWith(await save('Edited'))]);
  expect((await workflow.run(ONE_ROW)).status).toBe('success');
  const { id } = await stack.api.find('credentials', 'Edited');
  const { data } = await stack.api.call('GET', `/credentials/${id}?includeData=true`);
  await stack.api.saveCredential('Edited', { ...data, consumerSecret: 'another-secret' });

  expect((await workflow.run(ONE_ROW)).error.message).toContain(
    'The consumer key or secret is wrong',
  );
  expect(stack.sandbox.store.texts).toHaveLength(1);
});

test.each([
  [
    'a wrong secret',
    { consumerSecret: 'wrong' },
    { status: 'Error', message: expect.stringContaining('The consumer key or secret is wrong') },
  ],
  ['a new, right secret', { consumerSecret: 'n+w: s%cret' }, { status: 'OK' }],
  ['a token that has expired', {}, { status: 'OK' }],
])(
  'the test of a credential that has been used tells the truth about %s',
  async (name, changes, answer) => {
    const saved = await save(name);
    expect((await runRows(stack, sendWith(saved), ONE_ROW)).status).toBe('success');
    const { data } = await stack.api.call('GET', `/credentials/${saved.id}?includeData=true`);
    stack.sandbox.tokens.expire();
    if (answer.status === 'OK') Object.assign(stack.sandbox.settings, changes);
    const credentials = { ...saved, type: 'sentlyPlusApi', data: { ...data, ...changes } };

    expect(await stack.api.call('POST', '/credentials/test', { credentials })).toMatchObject(
      answer,
    );
  },
);

test('a service that is down is "not sent", in plain words', async () => {
  const credential = await save('Down', { baseUrl: `http://127.0.0.1:${await freePort()}` });
  const run = await runRows(
    stack,
    sendWith(credential, { onError: 'continueRegularOutput' }),
    ONE_ROW,
  );

  expect(run.output()).toMatchObject([
    {
      error: expect.stringContaining('Could not connect to 127.0.0.1'),
      details: { status: 'not_sent' },
    },
  ]);
});

test('no key, secret or token is saved or logged, even when the server echoes them', async () => {
  const [consumerKey, consumerSecret, token] = [
    'key-7f3a9c1e',
    'secret-b82d4f60',
    'token-51c0e9aa77',
  ];
  const echo = await startServer(({ url, headers }) =>
    url.endsWith('/token')
      ? { token_type: 'bearer', access_token: token }
      : {
          errorCode: 5999,
          errorMessage: `${headers.authorization} ${consumerKey} ${consumerSecret}`,
        },
  );
  const run = await runRows(
    stack,
    sendWith(await save('Echo', { consumerKey, consumerSecret, baseUrl: echo.url })),
    ONE_ROW,
  );
  await echo.close();

  expect(run.error.message).toContain('[hidden]');
  expect(run.raw + readFileSync(stack.n8n.logFile, 'utf8')).not.toMatch(
    new RegExp([consumerKey, consumerSecret, token].join('|')),
  );
});

test.each([
  [
    'a redirect is not followed',
    (response, to) => response.writeHead(307, { location: to }).end(),
    'redirect',
  ],
  [
    'a huge reply is not read',
    (response) => response.end(Buffer.alloc(40 * 2 ** 20, 32)),
    'larger than 32 MB',
  ],
])('%s', async (name, answer, words) => {
  const elsewhere = await startServer();
  const server = await startServer(({ url }, response) =>
    url.endsWith('/token') ? { access_token: 'token-1' } : void answer(response, elsewhere.url),
  );
  const run = await runRows(stack, sendWith(await save(name, { baseUrl: server.url })), ONE_ROW);
  await Promise.all([server.close(), elsewhere.close()]);

  expect(run.error.message).toContain(words);
  expect(elsewhere.requests).toEqual([]);
});

describe('in the HTTP Request node', () => {
  const request = (url) =>
    node(
      'Step',
      'n8n-nodes-base.httpRequest',
      {
        method: 'POST',
        url,
        authentication: 'predefinedCredentialType',
        nodeCredentialType: 'sentlyPlusApi',
        sendBody: true,
        specifyBody: 'json',
        jsonBody: JSON.stringify({ phoneNumbers: [phone(0)], message: 'Hi', senderId: SENDER_ID }),
      },
      { typeVersion: 4.2, credentials: { sentlyPlusApi: stack.credential } },
    );

  test('it signs in, renews an expired token, and does not repeat a write after another error', async () => {
    const { sandbox } = stack;
    const workflow = await rowsWorkflow(stack, [request(`${sandbox.url}/api/sms`)]);
    expect((await workflow.run()).output()).toMatchObject([{ errorCode: 0 }]);
    sandbox.tokens.expire();
    expect((await workflow.run()).output()).toMatchObject([{ errorCode: 0 }]);

    sandbox.requests = [];
    sandbox.faults.add({ kind: 'serverError', endpoint: 'POST sms', afterWork: true });
    expect((await workflow.run()).status).toBe('error');
    expect(requestsTo(sandbox, 'POST sms')).toHaveLength(1);
    expect(sandbox.store.texts).toHaveLength(3);
  });

  test('the token goes to no other origin', async () => {
    const other = await startServer();
    const run = await runRows(stack, request(other.url));
    await other.close();

    expect(run.raw).toContain('This credential only works with addresses that start with');
    expect(other.requests).toEqual([]);
  });
});

describe('with Redis', () => {
  let redis;
  beforeAll(async () => (redis = await startRedis()));
  afterAll(() => redis?.stop());
  const fields = (changes) => ({ ...redisCredential(redis.settings), ...changes });
  const REFUSED = { status: 'Error', message: expect.stringContaining('Redis refused the token') };
  const statusesOf = (run) => run.output().map(({ status }) => status);

  test('the test of a new credential checks it', async () => {
    expect(await testCredential(fields({ redisToken: 'wrong:token' }))).toEqual(REFUSED);
    expect(await testCredential(fields())).toMatchObject({ status: 'OK' });
  });

  test('the test names Allowed HTTP Request Domains, if that leaves Redis or the service out', async () => {
    const redisUrl = redis.settings.url.replace('127.0.0.1', 'localhost');
    const allowing = (allowedDomains) =>
      testCredential(fields({ redisUrl, allowedHttpRequestDomains: 'domains', allowedDomains }));
    const adviceFor = (host) => ({
      status: 'Error',
      message: expect.stringContaining(`Add ${host} under Allowed HTTP Request Domains`),
    });

    expect(await allowing('127.0.0.1')).toEqual(adviceFor('localhost'));
    expect(await allowing('localhost')).toEqual(adviceFor('127.0.0.1'));
    expect(await allowing('127.0.0.1, localhost')).toMatchObject({ status: 'OK' });
  });

  test('a run names that setting too, also when its list is empty', async () => {
    const saved = await save(
      'Closed',
      fields({ allowedHttpRequestDomains: 'domains', allowedDomains: '' }),
    );
    const { error } = await runRows(stack, sendWith(saved), ONE_ROW);
    expect(error.message).toContain('Add 127.0.0.1 under Allowed HTTP Request Domains');
  });

  test('adding it to a credential in use texts nobody again', async () => {
    const saved = await save('Grown');
    const credentials = { sentlyPlusApi: saved };
    const keyed = sendStep(
      { safeguards: { sendOnceKey: 'welcome' } },
      { ...VERSION_3, credentials },
    );
    const workflow = await rowsWorkflow(stack, [keyed]);
    await workflow.run(ONE_ROW);
    const { data } = await stack.api.call('GET', `/credentials/${saved.id}?includeData=true`);
    await stack.api.saveCredential('Grown', { ...data, ...fields({ redisToken: 'wrong:token' }) });
    expect((await workflow.run([{ to: phone(1) }])).error.message).toContain(
      'Redis refused the token',
    );
    await stack.api.saveCredential('Grown', { ...data, ...fields() });

    const rows = [...ONE_ROW, { to: phone(1) }];
    const [second, third] = [await workflow.run(rows), await workflow.run(rows)];
    expect(statusesOf(second)).toEqual(['skipped', 'sent']);
    expect(third.output()[1]).toMatchObject({ status: 'skipped', jobId: second.output()[1].jobId });
    expect(third.raw).not.toContain(redis.settings.token);
  });

  test('a copy of a step that shares texts nobody again', async () => {
    const credentials = { sentlyPlusApi: await save('Shared', fields()) };
    const parameters = {
      safeguards: { sendOnceKey: 'offer', shareWithAllSteps: true },
      options: { checkCredits: false },
    };
    const runACopy = () =>
      runRows(stack, sendStep(parameters, { ...VERSION_4, credentials }), ONE_ROW);

    expect([...statusesOf(await runACopy()), ...statusesOf(await runACopy())]).toEqual([
      'sent',
      'skipped',
    ]);
  });
});
