import nock from 'nock';
import { AuthError, createClient, createTokenSource } from 'sentlyplus-core';
import { times } from '../../support/data';
import { ok, ORIGIN, useNock } from '../../support/nocked';

useNock();

const BASIC = { authorization: `Basic ${Buffer.from('my%20id:s%3Acret%2B').toString('base64')}` };
const GRANT = { grant_type: 'client_credentials' };
const url = `${ORIGIN}/data`;
const tokenEndpoint = (body, reqheaders) => nock(ORIGIN, { reqheaders }).post('/oauth/token', body);
const data = (token) =>
  nock(ORIGIN, { reqheaders: { authorization: `Bearer ${token}` } }).get('/data');

function source(options) {
  const clock = { now: 0, waits: [] };
  const runtime = {
    now: () => clock.now,
    sleep: async (ms) => void clock.waits.push(ms),
    random: () => 0.5,
  };
  const tokens = createTokenSource({
    tokenUrl: `${ORIGIN}/oauth/token`,
    clientId: 'my id',
    clientSecret: 's:cret+',
    runtime,
    ...options,
  });
  return { tokens, clock };
}

const inBody = { client_id: 'my id', client_secret: 's:cret+' };

// prettier-ignore
test.each([
  ['SentlyPlus', {}, GRANT, BASIC, { token_type: 'bearer' }, 403],
  ['FireForm', {}, GRANT, BASIC, { token_type: 'bearer' }, 401],
  ['UFC FIT, 401', {}, GRANT, BASIC, { token_type: 'bearer' }, 401],
  ['UFC FIT, 403', {}, GRANT, BASIC, { token_type: 'bearer' }, 403],
  ['RFC 6749', {}, GRANT, BASIC, { token_type: 'Bearer', expires_in: 3600 }, 401],
  ['Mendeley, Basic', { scope: 'all' }, { ...GRANT, scope: 'all' }, BASIC, { token_type: 'bearer', refresh_token: null }, 401],
  ['Mendeley, form', { scope: 'all', credentialsIn: 'body' }, { ...GRANT, scope: 'all', ...inBody }, {}, { token_type: 'bearer', refresh_token: null }, 401],
  ['Tote', { credentialsIn: 'body', bodyFormat: 'json', grantType: 'CLIENT_CREDENTIALS' }, { grant_type: 'CLIENT_CREDENTIALS', ...inBody }, { 'content-type': 'application/json' }, { token_type: 'BEARER', expires_in: 86400 }, 401],
])('%s: signs in, and renews a stale token', async (_name, options, body, headers, reply, staleStatus) => {
  for (const access_token of ['old%2F', 'new%3D']) tokenEndpoint(body, headers).reply(200, { ...reply, access_token });
  data('old%2F').reply(staleStatus, 'Expired');
  data('new%3D').reply(200, 'Here');

  expect(await source(options).tokens.request({ url })).toMatchObject({ status: 200, body: 'Here' });
});

test.each([
  ...[200, 400, 403].map((status) => [
    status,
    { error: 'invalid_client', error_description: 'Bad s:cret+' },
    /invalid_client: Bad \[hidden\]/,
  ]),
  [400, { error: 'invalid_request' }, /how the provider wants/],
  [400, { error: 'invalid_grant' }, /client ID and secret/],
  [400, { error: 'unauthorized_client' }, /allow the client-credentials grant/],
  [400, { error: 'unsupported_grant_type' }, /spells the grant type/],
  [400, { error: 'invalid_scope' }, /Check the scope/],
  [401, 'Credentials are required', /refused \(HTTP 401\)/],
  [401, { error: { code: 'BAD_CLIENT', message: 'No' } }, /BAD_CLIENT: No/],
  [403, { errorCode: 10006, errorType: 1 }, /refused \(10006\)/],
  [200, { token_type: 'mac', access_token: 'a' }, /not a bearer token/],
  [200, { access_token: 'a\r\nX-Evil: 1' }, /other than an API reply/],
  [200, '<html>', /a web page/],
])('the refusal %i %j is explained, and not retried', async (status, body, words) => {
  tokenEndpoint().reply(status, body);
  const { tokens, clock } = source();
  const error = await tokens.getToken().catch((thrown) => thrown);

  expect(error).toBeInstanceOf(AuthError);
  expect(error.message).toMatch(words);
  expect(clock.waits).toEqual([]);
});

test('a 429 from the token endpoint is waited out', async () => {
  tokenEndpoint().reply(429, { error: { code: 'RATE' } }, { 'Retry-After': '5' });
  tokenEndpoint().reply(200, { access_token: 'a' });
  const { tokens, clock } = source();

  expect(await tokens.getToken()).toBe('a');
  expect(clock.waits).toEqual([5_000]);
});

test('many callers share one fetch, and one renewal', async () => {
  for (const access_token of ['a', 'b']) tokenEndpoint().reply(200, { access_token });
  data('a').times(20).reply(401);
  data('b').times(20).reply(200);
  const { tokens } = source();

  const replies = await Promise.all(times(20, () => tokens.request({ url })));
  expect(replies.map(({ status }) => status)).toEqual(times(20, () => 200));
});

test('a token is kept, then renewed before it expires', async () => {
  for (const access_token of ['a', 'b'])
    tokenEndpoint().reply(200, { access_token, expires_in: 3600 });
  const { tokens, clock } = source();

  expect(await tokens.getToken()).toBe('a');
  clock.now = 3_500_000;
  expect(await tokens.getToken()).toBe('a');
  clock.now = 3_550_000;
  expect(await tokens.getToken()).toBe('b');
});

test('a request is replayed only once, and a failed fetch is not kept', async () => {
  tokenEndpoint().reply(401);
  tokenEndpoint().twice().reply(200, { access_token: 'a' });
  data('a').twice().reply(401);
  const { tokens } = source();

  await expect(tokens.request({ url })).rejects.toThrow(AuthError);
  expect((await tokens.request({ url })).status).toBe(401);
});

test.each([10002, 10008])(
  'SentlyPlus replays a write after 403 with %i; pasted keys work',
  async (errorCode) => {
    const api = nock(`${ORIGIN}/api`);
    api
      .post('/token')
      .twice()
      .basicAuth({ user: 'key', pass: 'secret' })
      .reply(200, { access_token: 'a' });
    api
      .post('/list')
      .reply(403, { errorCode })
      .post('/list')
      .reply(200, ok({ listId: 'l' }));
    const client = createClient({
      consumerKey: ' key\n',
      consumerSecret: '\u200bsecret\r\n',
      baseUrl: ORIGIN,
    });

    expect(await client.lists.create('A')).toBe('l');
  },
);

test('the secret can go into Basic auth as it is, and is hidden in that spelling too', async () => {
  const raw = Buffer.from('my id:s:cret+').toString('base64');
  tokenEndpoint(GRANT, { authorization: `Basic ${raw}` }).reply(400, {
    error: 'invalid_client',
    error_description: raw,
  });

  await expect(source({ encodeCredentials: false }).tokens.getToken()).rejects.toThrow(
    'invalid_client: [hidden]',
  );
  expect(() => source({ encodeCredentials: false, clientId: 'a:b' })).toThrow(
    /^Client ID: .*colon/,
  );
});

test.each([
  [429, ''],
  [503, ''],
  [400, { errorCode: 5001, errorMessage: 'No such tenant' }],
  [302, ''],
])("another provider's %i %j is not blamed on SentlyPlus", async (status, body) => {
  tokenEndpoint()
    .times(status === 429 || status === 503 ? 4 : 1)
    .reply(status, body);

  await expect(source().tokens.getToken()).rejects.toThrow(
    /^Could not sign in\.(?!.*(SentlyPlus|base URL))/,
  );
});

test.each([
  [403, 'Access denied', {}, 1],
  [403, '', {}, 1],
  [403, { error: 'insufficient_scope' }, {}, 1],
  [403, { error: 'invalid_token' }, {}, 2],
  [403, { error: { code: 'TOKEN_EXPIRED' } }, {}, 2],
  [403, '', { 'WWW-Authenticate': 'Bearer error="invalid_token"' }, 2],
  [401, '', {}, 2],
])(
  'after %i %j %j a POST is made %i time(s), and the token renewed',
  async (status, body, headers, count) => {
    for (const access_token of ['a', 'b']) tokenEndpoint().reply(200, { access_token });
    let posts = 0;
    nock(ORIGIN)
      .post('/data')
      .times(count)
      .reply(() => (posts++ ? [200] : [status, body, headers]));
    const { tokens } = source();

    expect((await tokens.request({ url, method: 'POST' })).status).toBe(count === 1 ? status : 200);
    expect(await tokens.getToken()).toBe('b');
  },
);

test('an empty 403 from SentlyPlus renews the token for a read, and repeats no write', async () => {
  const api = nock(`${ORIGIN}/api`);
  api.post('/token').twice().reply(200, { access_token: 'a' });
  api.get('/list').reply(403).get('/list').reply(200, ok([])).post('/list').reply(403);
  const client = createClient({ consumerKey: 'key', consumerSecret: 'secret', baseUrl: ORIGIN });

  expect(await client.lists.getAll()).toEqual([]);
  await expect(client.lists.create('A')).rejects.toMatchObject({
    httpStatus: 403,
    maybeProcessed: false,
  });
});

test.each([
  [undefined, undefined, 30_000],
  [500, undefined, 500],
  [500, 900, 900],
])(
  'with a time limit of %s, and %s for the request, that gets %i ms',
  async (usual, own, wanted) => {
    const transport = jest.fn(async () => ({
      status: 200,
      headers: {},
      body: '{"access_token":"a"}',
    }));
    await source({ transport, timeoutMs: usual }).tokens.request({ url, timeoutMs: own });
    expect(transport.mock.calls.map(([{ timeoutMs }]) => timeoutMs)).toEqual([
      usual ?? 30_000,
      wanted,
    ]);
  },
);
