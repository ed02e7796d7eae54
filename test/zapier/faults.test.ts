import { DateTime } from 'luxon';
import { phone, requestsTo, textedNumbers, times, writesIn } from '../support/data';
import { startServer } from '../support/servers';
import { useZapier } from '../support/zapier';

const zap = useZapier();
const send = (count, more, bundle) =>
  zap.perform(
    'send_sms',
    { to: times(count, phone), message: 'Hi', sender_id: 'FernCafe', ...more },
    bundle,
  );
const fault = (kind, more) => zap.sandbox.faults.add({ kind, endpoint: 'POST sms', ...more });
const failure = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error,
  );

test('a token that is stale at the start asks Zapier for a new one, with nothing sent', async () => {
  zap.sandbox.tokens.expire();

  expect((await failure(send(1))).name).toBe('RefreshAuthError');
  expect(zap.sandbox.store.texts).toEqual([]);
  await zap.signIn();
  expect(await send(1)).toMatchObject({ status: 'sent' });
});

test.each(['expireToken', 'rateLimit'])(
  '%s after the first batch is handled inside the step',
  async (kind) => {
    fault(kind, { skip: 1 });

    expect(await send(250)).toMatchObject({ sentCount: 250 });
    expect(textedNumbers(zap.sandbox)).toEqual(times(250, phone));
  },
);

test('a 429 that lasts halts the step and says who was sent; it is never thrown as throttling', async () => {
  fault('rateLimit', { skip: 1, times: 99 });
  const error = await failure(send(150, { skip_bad_rows: true }));

  expect(error.name).toBe('HaltedError');
  expect(error.message).toMatch(/^100 sent, 50 not sent[^]*Not sent \(50\)/);
  expect(zap.sandbox.store.texts).toHaveLength(100);
});

test('a 429 before anything was sent lets Zapier try later', async () => {
  fault('rateLimit', { times: 99 });
  expect((await failure(send(1))).name).toBe('ThrottledError');
});

test.each(['drop', 'serverError', 'internalError', 'databaseError'])(
  '%s halts the step as unknown, with no second try',
  async (kind) => {
    fault(kind, { afterWork: true });
    const error = await failure(send(1));

    expect(error).toMatchObject({
      name: 'HaltedError',
      message: expect.stringContaining('It is unknown whether'),
    });
    expect(requestsTo(zap.sandbox, 'POST sms')).toHaveLength(1);
    expect(error.message).not.toContain(zap.authData.access_token);
  },
);

test("a 401 after a write does not reach Zapier's own handling", async () => {
  let sends = 0;
  const proxy = await startServer(({ url, headers, body }, response) => {
    if (url.endsWith('/sms') && ++sends === 2) return void response.writeHead(401).end();
    return JSON.parse(
      zap.sandbox.handle({
        method: body ? 'POST' : 'GET',
        url,
        authorization: headers.authorization,
        body,
      }).body,
    );
  });
  process.env.SENTLYPLUS_BASE_URL = proxy.url;

  expect(await send(200).finally(proxy.close)).toMatchObject({ sentCount: 200 });
  expect(zap.sandbox.store.texts).toHaveLength(200);
});

test('a step that runs out of time stops early, and says what was and was not done', async () => {
  // Each request that the sandbox has seen takes two seconds off the clock.
  const start = Date.now();
  const clock = jest
    .spyOn(Date, 'now')
    .mockImplementation(() => start + zap.sandbox.requests.length * 2_000);
  const error = await failure(send(3_000)).finally(() => clock.mockRestore());

  const sent = zap.sandbox.store.texts.length;
  expect(error).toMatchObject({
    name: 'HaltedError',
    message: expect.stringContaining(`${sent} sent, ${3_000 - sent} not sent`),
  });
  expect(error.message).toContain('time allowed for this step ran out');
});

test('a bad number stops the step, unless bad rows are to be skipped and some row is good', async () => {
  const to = `${phone(0)}, n/a`;

  await expect(send(0, { to })).rejects.toThrow(/Nothing was sent.*is not a phone number/);
  await expect(send(0, { to: 'n/a', skip_bad_rows: true })).rejects.toThrow(
    'is not a phone number',
  );
  expect(writesIn(zap.sandbox)).toEqual([]);
  expect(await send(0, { to, skip_bad_rows: 'yes' })).toMatchObject({
    sentCount: 1,
    rejectedCount: 1,
  });
});

test('more recipients than one step takes are refused before any request', async () => {
  zap.sandbox.requests = [];

  await expect(send(5_001)).rejects.toThrow('To: this has 5001 entries, and one step takes 5000');
  expect(zap.sandbox.requests).toEqual([]);
});

test("a send time is in the Zap's zone, and a mapped one that is empty is refused", async () => {
  const at = DateTime.now()
    .setZone('Australia/Sydney')
    .plus({ days: 2 })
    .set({ hour: 9 })
    .startOf('hour');

  expect((await send(1, { send_at: at.toFormat('yyyy-MM-dd HH:mm') })).scheduledAt).toBe(
    at.toUTC().toISO(),
  );
  await expect(
    send(1, { send_at: '' }, { inputDataRaw: { send_at: '{{12__when}}' } }),
  ).rejects.toThrow('mapped field is empty');
  expect(await send(1, { send_at: '' }, { inputDataRaw: { send_at: '' } })).toMatchObject({
    scheduledAt: null,
  });
});
