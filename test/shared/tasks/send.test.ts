import { setImmediate as nextTurn } from 'node:timers/promises';
import { EMPTY_MAPPING, previewSend } from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { setUp } from '../../support/core';
import {
  countBy,
  LIST_ID,
  phone,
  requestsTo,
  SENDER_ID,
  textedNumbers,
  times,
  writesIn,
} from '../../support/data';

const row = (more) => ({ to: phone(0), message: 'Hi', sender: 'FernCafe', ...more });
const rows = (count, more = () => {}) =>
  times(count, (index) => row({ to: phone(index), ...more(index) }));
const statuses = ({ results }) => results.map(({ status }) => status);

test('equal texts and options share requests of 100, and each recipient gets a result', async () => {
  const { client, sandbox } = setUp();
  const { results } = await client.sendBulk(
    rows(450, (index) => ({ message: index % 3 ? 'A' : 'B' })),
  );

  expect(
    requestsTo(sandbox, 'POST sms').map(({ body }) => `${body.message}${body.phoneNumbers.length}`),
  ).toEqual(['B100', 'B50', 'A100', 'A100', 'A100']);
  const texts = new Map(sandbox.store.texts.map((text) => [text.to, text]));
  expect(results).toMatchObject(
    times(450, (i) => ({
      row: i + 1,
      phoneNumber: phone(i),
      smsId: texts.get(phone(i)).itemId,
      jobId: texts.get(phone(i)).jobId,
    })),
  );
});

test.each([
  [undefined, 32],
  [3, 3],
])('with concurrency %s, %i requests are under way at most', async (concurrency, most) => {
  let [open, peak] = [0, 0];
  const wrap = (transport) => async (request) => {
    peak = Math.max(peak, ++open);
    await nextTurn();
    return transport(request).finally(() => open--);
  };
  await setUp({}, { wrap }).client.sendBulk(
    rows(40, (index) => ({ message: `No. ${index}` })),
    { concurrency },
  );

  expect(peak).toBe(most);
});

test('two texts to one number keep their order, even when the first has to wait', async () => {
  const { client, sandbox } = setUp();
  sandbox.faults.add({ kind: 'rateLimit', endpoint: 'POST sms', skip: 1, times: 2 });
  await client.sendBulk([
    row({ to: phone(1), message: 'Second' }),
    row({ message: 'First' }),
    row({ message: 'Second' }),
  ]);

  expect(
    sandbox.store.texts.filter(({ to }) => to === phone(0)).map(({ message }) => message),
  ).toEqual(['First', 'Second']);
});

test.each([
  4821,
  'Tea + cake & more',
  'Hi {{name}}',
  ' "Quoted"\r\n\'lines\' ',
  '🍰👩‍👩‍👧',
  '<b>50%</b>',
])('the text %j arrives unchanged', async (message) => {
  const { client, sandbox } = setUp();
  await client.sendBulk([row({ message })]);
  expect(sandbox.store.texts).toMatchObject([{ message: String(message) }]);
});

test.each([
  ['55501', '55501'],
  [55501, '55501'],
  [' ferncafe ', 'FernCafe'],
  [SENDER_ID.toUpperCase(), 'FernCafe'],
])('the sender %j is %s', async (sender, from) => {
  const { client, sandbox } = setUp();
  await client.sendBulk([row({ sender, defaultCountry: 'AU' })]);
  expect(sandbox.store.texts).toMatchObject([{ from }]);
});

test.each([
  [{ to: null }, /^Row 2: To: this is empty/],
  [{ to: { a: 1 } }, /^Row 2: To: a group of fields/],
  [{ to: 'n/a' }, /^Row 2: To: "n\/a"/],
  [{ to: [] }, /^Row 2: To: this is empty/],
  [{ sender: 'NewBrand' }, /"NewBrand" is not approved/],
  [{ sender: 'Nobody' }, /no sender "Nobody"\. Choose one of "FernCafe"/],
  [{ sender: '' }, /Sender: this is empty/],
  [{ message: undefined }, /Message: this is empty/],
  [{ message: 'Hi [object Object]' }, /holds no text/],
  [{ message: '#N/A' }, /holds no text/],
  [{ message: '🍰'.slice(0, 1) }, /half an emoji/],
  [{ message: 'a'.repeat(5_001) }, /limit is 5000/],
  [{ message: 'Hi *|First Name|*' }, /needs a list/],
  [{ message: `${'a'.repeat(99)}’`, maxSegments: '1' }, /2 segments.*’/],
  [{ sendAt: 'soon' }, /Send At: "soon"/],
  [{ callbackUrl: 'javascript:alert(1)' }, /Callback URL: this is not a web address/],
  [{ skipUnsubscribedIn: EMPTY_MAPPING }, /Skip Unsubscribed In: this is empty/],
  [{ skipUnsubscribedIn: 'gone' }, /list does not exist/],
])(
  '%#: a bad row stops the run before the first write, or is the only one left out',
  async (bad, words) => {
    const { client, sandbox } = setUp();
    const input = [row(), row({ to: phone(1), ...bad })];

    const stopped = await client.sendBulk(input, { stopOnError: true });
    expect(stopped.problem).toMatchObject({
      message: expect.stringMatching(words),
      row: 2,
      partlyDone: false,
    });
    expect(writesIn(sandbox)).toEqual([]);
    expect(statuses(await client.sendBulk(input))).toEqual(['sent', 'rejected']);
  },
);

test('the same text to the same number goes once, unless that is allowed', async () => {
  const { client, sandbox } = setUp();
  const input = (allowDuplicates) =>
    ['+61491570156', '0491 570 156'].map((to) =>
      row({ to, defaultCountry: 'AU', allowDuplicates }),
    );

  expect(statuses(await client.sendBulk(input('No')))).toEqual(['sent', 'skipped']);
  expect(statuses(await client.sendBulk(input('yes')))).toEqual(['sent', 'sent']);
  expect(sandbox.store.texts).toHaveLength(3);
});

test('people who are unsubscribed in the chosen list are skipped, with one read of it', async () => {
  const { client, sandbox, list } = setUp();
  list.item('crm-1').unsubscribed = true;
  const input = ['+61491570156', '+61491570157', phone(0)].map((to) =>
    row({ to, message: to, skipUnsubscribedIn: LIST_ID }),
  );

  expect(statuses(await client.sendBulk(input))).toEqual(['skipped', 'sent', 'sent']);
  expect(
    requestsTo(sandbox, 'GET listitem/{id}').filter(({ url }) => url.endsWith('skip=0')),
  ).toHaveLength(1);
});

test.each([
  ['“It’s on” – now…', undefined, '“It’s on” – now…'],
  ['“It’s on” – now…', true, '"It\'s on" - now...'],
  ['It’s 🍰', true, 'It’s 🍰'],
])('%s with look-alikes %s is sent as %s', async (message, replaceLookalikes, sent) => {
  const { client, sandbox } = setUp();
  await client.sendBulk([row({ message, replaceLookalikes })]);
  expect(sandbox.store.texts[0].message).toBe(sent);
});

test('a number that the service refuses does not sink its batch', async () => {
  const { client, sandbox } = setUp();

  expect(
    statuses(await client.sendBulk([row({ to: [phone(0), TEST_NUMBERS.rejected, phone(1)] })])),
  ).toEqual(['sent', 'rejected', 'sent']);
  expect(textedNumbers(sandbox)).toEqual([phone(0), phone(1)]);
});

test('a service that keeps failing is left alone after five requests', async () => {
  const { client, sandbox } = setUp();
  sandbox.faults.add({ kind: 'serverError', endpoint: 'POST sms', times: 99 });
  const { results } = await client.sendBulk(rows(1_000), { concurrency: 1 });

  expect(countBy(results, 'status')).toEqual({ unknown: 500, not_sent: 500 });
});

test('no batch starts after a cancel, or too near a deadline', async () => {
  const cancel = new AbortController();
  for (const halt of [() => cancel.abort(), (clock) => (clock.now += 27_000)]) {
    const wrap = (transport) => (request) =>
      transport(request).finally(() => request.url.endsWith('/sms') && halt(clock));
    const runtime = cancel.signal.aborted
      ? { deadline: setUp().clock.now + 30_000 }
      : { signal: cancel.signal };
    const { client, clock } = setUp({}, { wrap, runtime });

    expect(
      countBy((await client.sendBulk(rows(300), { concurrency: 1 })).results, 'status'),
    ).toEqual({ sent: 100, not_sent: 200 });
  }
});

test('a preview sends nothing, and gives the cost and its cause', async () => {
  const { run, sandbox } = setUp();
  const { results } = await previewSend(run(), [
    row({ to: [phone(0), phone(1), phone(0)], message: `${'a'.repeat(99)}’` }),
  ]);

  expect(results.map(({ status }) => status)).toEqual(['ready', 'ready', 'skipped']);
  expect(results[0]).toMatchObject({
    encoding: 'UCS-2',
    segments: 2,
    totalSegments: 4,
    recipientCount: 2,
    unicodeCharacters: ['’'],
  });
  expect(results[0].note).toMatch(/header or an unsubscribe link/);
  expect(writesIn(sandbox)).toEqual([]);
});
