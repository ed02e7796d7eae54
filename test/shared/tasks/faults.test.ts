import fc from 'fast-check';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { networkError, setUp } from '../../support/core';
import { phone, times } from '../../support/data';
import { runs } from '../../support/long-runs';

const SEEDED = { seed: 5, numRuns: runs(150) };
const TRIES = 3;

const placed = {
  endpoint: fc.constantFrom('POST sms', 'POST sms', 'POST sms', 'POST token', 'GET identity'),
  skip: fc.nat(4),
  times: fc.integer({ min: 1, max: 5 }),
};
const fault = fc.oneof(
  // These can strike before or after the service accepts a request.
  fc.record({
    ...placed,
    kind: fc.constantFrom(
      'drop',
      'hang',
      'serverError',
      'html',
      'empty',
      'internalError',
      'databaseError',
    ),
    afterWork: fc.boolean(),
  }),
  fc.record({ ...placed, kind: fc.constantFrom('expireToken', 'rateLimit', 'rejectFirstRow') }),
);

const schedule = fc.record({
  faults: fc.array(fault, { minLength: 1, maxLength: 5 }),
  people: fc.oneof(
    { arbitrary: fc.integer({ min: 1, max: 12 }), weight: 9 },
    fc.integer({ min: 101, max: 260 }),
  ),
  texts: fc.integer({ min: 1, max: 4 }),
  extras: fc.array(fc.constantFrom(phone(0), phone(1), 'n/a', TEST_NUMBERS.rejected), {
    maxLength: 3,
  }),
  stopOnError: fc.boolean(),
  concurrency: fc.integer({ min: 1, max: 4 }),
});

/** Tries a send as a host with Retry On Fail does, and judges it by the sandbox's own record. */
async function judge(
  { faults, people, texts, extras, ...options },
  { keepJournal = true, wrap } = {},
) {
  const { client, sandbox } = setUp({}, { wrap });
  for (const one of faults) sandbox.faults.add(one);
  const rows = [...times(people, phone), ...extras].map((to, i) => ({
    to,
    message: `Text ${i % texts}`,
    sender: 'FernCafe',
  }));

  let report;
  let journal = {};
  for (let tries = 0; tries < TRIES && (!report || report.problem); tries++) {
    report = await client.sendBulk(rows, { ...options, journal });
    journal = keepJournal ? JSON.parse(JSON.stringify(journal)) : {};
  }

  const received = new Map(sandbox.store.texts.map((text) => [`${text.to} ${text.message}`, text]));
  if (received.size < sandbox.store.texts.length) throw new Error('Someone got a text twice.');
  expect(report.results.map(({ row }) => row)).toEqual(times(rows.length, (index) => index + 1));

  const claimed = new Set();
  for (const { row, status, smsId, reason } of report.results) {
    const key = `${rows[row - 1].to} ${rows[row - 1].message}`;
    if (status === 'sent' && smsId !== received.get(key)?.itemId)
      throw new Error(`Row ${row} was not sent.`);
    if (['not_sent', 'rejected'].includes(status) && received.has(key))
      throw new Error(`Row ${row} was sent.`);
    if (status !== 'sent' && !reason) throw new Error(`Row ${row} gives no reason.`);
    if (status === 'sent' || status === 'unknown') claimed.add(key);
  }
  expect([...received.keys()].filter((key) => !claimed.has(key))).toEqual([]);
  return report.results;
}

test('through seeded schedules of faults, nobody gets a text twice and every outcome is true', async () => {
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(schedule, async (one) => {
      for (const { status } of await judge(one)) outcomes.add(status);
    }),
    SEEDED,
  );
  expect([...outcomes].sort()).toEqual(['not_sent', 'rejected', 'sent', 'skipped', 'unknown']);
});

const takeEveryFaultForHarmless = (transport) => (request) =>
  transport(request).catch(() => Promise.reject(networkError('ECONNREFUSED')));

test.each([
  ['the journal between tries', { keepJournal: false }],
  ['the rule against repeating an unanswered write', { wrap: takeEveryFaultForHarmless }],
])('without %s, the same schedules text someone twice', async (_guard, without) => {
  const property = fc.asyncProperty(schedule, (one) =>
    judge(one, without).then(
      () => true,
      ({ message }) => message !== 'Someone got a text twice.',
    ),
  );
  expect((await fc.check(property, { ...SEEDED, endOnFailure: true })).failed).toBe(true);
});
