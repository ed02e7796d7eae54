import { inspect } from 'node:util';
import { ApiError, ReplyError, SentlyPlusError, UnknownOutcomeError } from 'sentlyplus-core/hosted';
import { nockedClient, ok, TOKEN, useNock } from '../../support/nocked';

useNock();

const SMS = { phoneNumbers: ['+61491570156'], message: 'Hi', senderId: 's' };
const failure = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error,
  );

// prettier-ignore
const CODES = [
  [5001, 200, /list name/], [5002, 200, /Another list already/], [5003, 200, /job still uses this list/],
  [5004, 200, /already has a column/], [5005, 200, /list does not exist/], [5006, 200, /no such column/],
  [5007, 200, /No contact has this Custom ID/], [5008, 200, /did not accept some values/],
  [5010, 200, /columns that the list does not have/], [5012, 200, /did not receive the paging/],
  [5013, 200, /being sent/], [5014, 200, /sender does not exist/], [5016, 200, /Another campaign/],
  [5017, 200, /can't be cancelled/], [5018, 200, /no senders/], [5019, 200, /database problem/],
  [5020, 200, /column type/], [5021, 200, /could not read the paging/], [5022, 200, /already has this Custom ID/],
  [5023, 200, /campaign does not exist/], [5024, 200, /no name/], [5025, 200, /no text/],
  [5026, 200, /job does not exist/], [5027, 200, /no further failed messages/], [5028, 200, /no phone numbers/],
  [5029, 200, /100 phone numbers/], [5030, 200, /can't be renamed/], [5033, 200, /already registered/],
  [10001, 500, /could not create an access token/], [10002, 400, /did not accept the access token/],
  [10003, 400, /HTTPS/], [10004, 500, /could not set up access/], [10005, 500, /could not issue/],
  [10006, 403, /key or secret is wrong/], [10007, 400, /without its credentials/], [10008, 400, /signed in/],
  [10009, 400, /grant type/], [10010, 400, /without the token/], [10011, 400, /could not decode/],
  [10012, 400, /key from the secret/], [10013, 400, /characters/], [10014, 400, /internal problem/],
];

test.each(CODES)('code %i says what happened, then what to do', async (code, status, words) => {
  const { client, api } = nockedClient();
  api
    .post('/list')
    .times(code === 10004 ? 4 : 1)
    .reply(status, { errorMessage: 'Vendor wording', errorCode: code, responseData: null });
  const error = await failure(client.lists.create('A'));

  expect(error).toBeInstanceOf(SentlyPlusError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(words) });
  expect(error.message).toMatch(/^[A-Z][^]+\. [A-Z][^]+\./);
});

test.each([
  [5007, 'post', '/listitem', (c) => c.contacts.add('l', []), /no contacts in the request/],
  [
    5006,
    'post',
    '/campaign',
    (c) => c.campaigns.create({ listId: 'l', senderId: 's' }),
    /merge tag/,
  ],
  [10014, 'post', '/identity', (c) => c.senders.create('A'), /not enabled for this account/],
  [5999, 'get', '/list', (c) => c.lists.getAll(), /does not list\. It said: "Vendor wording"/],
])('code %i is explained for %s %s', async (errorCode, method, path, call, words) => {
  const { client, api } = nockedClient();
  api[method](path).reply(200, { errorMessage: 'Vendor wording', errorCode });

  await expect(call(client)).rejects.toThrow(words);
});

test('row errors keep their row and field', async () => {
  const { client, api } = nockedClient();
  const Errors = [
    {
      ErrorField: 'Visits',
      ErrorMessage: 'x is not numeric',
      ErrorType: 0,
      FieldType: 7,
      RowNumber: 2,
    },
  ];
  api
    .post('/listitem')
    .reply(200, { errorCode: 5008, responseData: { Errors, MainErroMessage: 'Check.' } });
  const error = await failure(client.contacts.add('l', []));

  expect(error).toBeInstanceOf(ApiError);
  expect(error.rowErrors).toEqual([{ row: 2, field: 'Visits', message: 'x is not numeric' }]);
  expect(error.message).toContain('Row 2, Visits');
});

test.each([
  ['HTML', '<html>Hello</html>', /a web page/],
  ['an empty body', '', /an empty reply/],
  ['JSON that is no envelope', '[1]', /something other than an API reply/],
  ['null', 'null', /something other than an API reply/],
  ['no collection', JSON.stringify(ok('none')), /shape .* \(at responseData\)/],
  [
    'a wrong shape',
    JSON.stringify(ok([{ listid: 'l' }])),
    /shape .* \(at responseData\.0\.columns\)/,
  ],
])('%s gives a clear error', async (_name, body, words) => {
  const { client, api } = nockedClient();
  api.get('/list').reply(200, body);
  const error = await failure(client.lists.getAll());

  expect(error).toBeInstanceOf(ReplyError);
  expect(error.message).toMatch(words);
});

describe('retries', () => {
  const broken = (code) => Object.assign(new Error('Broken'), { code });

  test('a read is retried after a network fault, a 5xx and a 429, and heeds Retry-After', async () => {
    const { client, api, waits } = nockedClient();
    api.get('/list').replyWithError(broken('ECONNRESET')).get('/list').reply(503);
    api.get('/list').reply(429, '', { 'Retry-After': '7' }).get('/list').reply(200, ok([]));

    expect(await client.lists.getAll()).toEqual([]);
    expect(waits).toEqual([300, 600, 7_000]);
  });

  test('the waits have jitter, and a read gives up after four tries', async () => {
    const waits = [];
    const runtime = { random: () => 0, sleep: async (ms) => void waits.push(ms) };
    const { client, api } = nockedClient({ runtime });
    api.get('/list').times(4).reply(500);

    await expect(client.lists.getAll()).rejects.toThrow('server problem (HTTP 500)');
    expect(waits).toEqual([150, 300, 600]);
  });

  test('a Retry-After of an hour is not waited for', async () => {
    const { client, api } = nockedClient();
    api.get('/list').reply(429, '', { 'Retry-After': 'Sun, 10 Jan 2027 01:00:00 GMT' });

    await expect(client.lists.getAll()).rejects.toMatchObject({ retryAfterMs: 3_600_000 });
  });

  test('a write is repeated when it provably was not processed', async () => {
    const { client, api } = nockedClient();
    api.post('/sms').reply(429).post('/sms').replyWithError(broken('ECONNREFUSED'));
    api.post('/sms').reply(200, ok({ campaignJobId: 1, listItems: [] }));

    expect(await client.sms.send(SMS)).toMatchObject({ jobId: 1 });
  });

  test.each([
    ['a dropped connection', (request) => request.replyWithError(broken('ECONNRESET'))],
    ['a 502', (request) => request.reply(502)],
    ['10014', (request) => request.reply(400, { errorCode: 10014 })],
    ['5019', (request) => request.reply(200, { errorCode: 5019 })],
    ['HTML under 200', (request) => request.reply(200, '<html>')],
    ['a wrong shape', (request) => request.reply(200, ok({}))],
  ])('after %s a write is unknown, and is not repeated', async (_name, answer) => {
    const { client, api, waits } = nockedClient();
    answer(api.post('/sms'));
    const error = await failure(client.sms.send(SMS));

    expect(error).toBeInstanceOf(UnknownOutcomeError);
    expect(error.message).toContain('Look for a job at this time');
    expect(waits).toEqual([]);
    expect(inspect(error, { depth: 9, showHidden: true })).not.toContain(TOKEN);
  });
});

test('secrets that the server echoes are hidden', async () => {
  const { client, api } = nockedClient();
  api.get('/list').reply(200, { errorCode: 5999, errorMessage: `the-key the-secret ${TOKEN}` });

  await expect(client.lists.getAll()).rejects.toThrow('"[hidden] [hidden] [hidden]"');
});
