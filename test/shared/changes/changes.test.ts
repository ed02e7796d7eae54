import { DateTime } from 'luxon';
import { actions, EMPTY_MAPPING, EMPTY_PART } from 'sentlyplus-core/hosted';
import { describeChanges } from '../../support/change-contract';
import { withChanges } from '../../support/changes';
import { phone, requestsTo } from '../../support/data';
import { KIM, SAM } from '../../support/sends';
import { DAY, MINUTE, statusesOf } from '../../support/simulated-host';

const NOTICE = { purpose: 'notice' };

describe.each(['n8n', 'zapier'])('in %s, with the automatic list', (app) =>
  describeChanges(() => withChanges(app)),
);

describe('a state', () => {
  test("is the message's words, unless it is given", async () => {
    const { tell, heardBy } = withChanges();
    for (const message of ['At 91%', 'At  91% ', 'At 92%']) await tell({ message });
    for (const message of ['At 93%', 'At 94%']) await tell({ message, state: 'full' });
    expect(heardBy()).toEqual(['At 91%', 'At 92%', 'At 93%']);
  });

  test.each([
    [false, 'False'],
    [0, '0'],
    [1, '1.0'],
    [['down'], 'DOWN\u200b'],
    [new Date(1.8e12), DateTime.fromMillis(1.8e12, { zone: 'utc' })],
  ])('of %j is the same as %j, and differs from another', async (state, same) => {
    const { poll } = withChanges();
    expect(await poll([state, same, true])).toBe('sent skipped sent');
  });

  test.each([
    ['false', [false, true, false], 'skipped sent sent'],
    [0, ['0', 3, 0], 'skipped sent sent'],
    ['200, 204', [204, 500, 200, 204], 'skipped sent sent skipped'],
    ['Open, no wait', ['open, no wait', 'closed'], 'skipped sent'],
  ])('is normal if Normal State is %j', async (normalState, states, statuses) => {
    expect(await withChanges().poll(states, { normalState })).toBe(statuses);
  });

  test.each([EMPTY_MAPPING, '#N/A', 'undefined'])(
    'that is broken, as %p is, refuses a notice, and is news for an alert',
    async (state) => {
      const { tell } = withChanges();
      const row = { state, message: 'Check the tank' };
      expect(await tell({ ...row, ...NOTICE })).toMatchObject([
        { status: 'rejected', reason: expect.stringMatching(/^State: /) },
      ]);
      expect(await tell(row)).toMatchObject([
        { status: 'sent', warning: expect.stringMatching(/a state of its own/) },
      ]);
      expect(statusesOf(await tell(row))).toEqual(['skipped']);
    },
  );
});

test.each([
  [{ about: '' }, /^About: this is empty/],
  [{ about: EMPTY_PART }, /^About: a mapped part/],
  [{ about: '#N/A' }, /^About: .*missing value/],
  [{ state: { level: 1 } }, /^State: .*a group of fields/],
  [{ repeatEvery: '4' }, /^Repeat Every: "4" has no unit/],
  [{ to: '12' }, /^To: /],
  [{ message: '' }, /^Message: this is empty/],
  [{ shareWithAllSteps: true }, /^Share With All Steps: this needs Redis/],
])('a row with %p is rejected, and stops no other', async (fault, reason) => {
  const { report, heardBy } = withChanges();
  const rows = [
    { state: 'down', ...NOTICE, ...fault },
    { state: 'down', ...NOTICE, to: SAM },
  ];
  const { results, problem } = await report(rows, { stopOnError: true });
  expect(results[0]).toMatchObject({ status: 'rejected', reason: expect.stringMatching(reason) });
  expect([problem.row, heardBy(SAM)]).toEqual([1, ['Now down']]);
});

test('a last row that has a fault is not replaced by an older state', async () => {
  const { tell } = withChanges();
  const rows = ['paid', { state: '#REF!', message: 'Hi' }].map((row) => ({
    ...(typeof row === 'string' ? { state: row } : row),
    ...NOTICE,
  }));
  expect(statusesOf(await tell(rows))).toEqual(['skipped', 'rejected']);
});

test("a sheet's empty row is skipped", async () => {
  const { report } = withChanges();
  const { results, problem } = await report({ to: '', about: '', isBlankRecord: true });
  expect([results[0].reasonCode, problem]).toEqual(['empty', undefined]);
});

test.each([
  [{ state: 'up', normalState: 'up', allowedCountries: 'NZ' }, /will fail when its state changes/],
  [{ message: 'Site is up', normalState: 'up' }, /Fill in State/],
  [{ state: 'down', changedAt: 'soon' }, /^Changed At: .*having no Changed At/],
  [{ state: 'down', changedAt: '2027-01-10' }, /has no time of day/],
])('a row with %j warns of its slip', async (row, warning) => {
  const { results, problem } = await withChanges().report(row);
  expect([results[0].warning, problem]).toEqual([expect.stringMatching(warning), undefined]);
});

test('a Changed At that is still to come holds no later change back', async () => {
  const { tell, host } = withChanges();
  await tell({ state: 'paid', changedAt: new Date(host.clock.now + DAY) });
  host.pass(MINUTE);
  expect(statusesOf(await tell({ state: 'shipped', changedAt: new Date(host.clock.now) }))).toEqual(
    ['sent'],
  );
});

test('a no outranks a fault, and the person hears the present state once it is lifted', async () => {
  const { tell, act, poll } = withChanges();
  await act(actions.addToDoNotText, { phoneNumber: KIM });
  for (const row of [{ state: 'down' }, { state: 'down', about: '' }])
    expect(await tell(row)).toMatchObject([{ status: 'skipped', reasonCode: 'do_not_text' }]);

  await act(actions.removeFromDoNotText, { phoneNumber: KIM });
  expect(await poll(['down'])).toBe('sent');
});

test('a text over the Daily Limit has told nobody, and only texts count', async () => {
  const { poll, host } = withChanges();
  const settings = { dailyLimit: 2 };
  expect(await poll(['a', 'a', 'b', 'c', 'b'], settings)).toBe(
    'sent skipped sent not_sent skipped',
  );
  host.pass(DAY);
  expect(await poll(['c'], settings)).toBe('sent');
});

test('Max Recipients counts only those who need a text', async () => {
  const { tell } = withChanges();
  await tell({ state: 'down', to: [KIM, SAM] });
  const rows = (state) => ({ state, to: [KIM, SAM, phone(2)], maxRecipients: 1 });
  expect(statusesOf(await tell(rows('down')))).toEqual(['skipped', 'skipped', 'sent']);
  expect(await tell(rows('up'))).toMatchObject([0, 1, 2].map(() => ({ reasonCode: 'too_many' })));
});

test('people with the same text share a request', async () => {
  const { tell, account } = withChanges();
  await tell({ state: 'down', to: [KIM, SAM] });
  expect(requestsTo(account, 'POST sms')).toHaveLength(1);
});

describe('a retried execution', () => {
  async function afterFailure() {
    const world = withChanges();
    const beganAt = world.host.clock.now;
    world.account.settings.credits = 0;
    await world.poll(['Saturday'], NOTICE, { beganAt });
    world.account.settings.credits = 100;
    return { ...world, retry: () => world.poll(['Saturday'], NOTICE, { beganAt, isRetry: true }) };
  }

  test('sends what its first try could not, once', async () => {
    const { retry } = await afterFailure();
    expect([await retry(), await retry()]).toEqual(['sent', 'skipped']);
  });

  test('does not bring its state back after a newer one', async () => {
    const { retry, poll, heardBy } = await afterFailure();
    await poll(['Sunday'], NOTICE);
    expect([await retry(), heardBy()]).toEqual(['skipped', ['Now Sunday']]);
  });
});

test('Retry On Fail still reports what its first try sent', async () => {
  const { tell, account } = withChanges();
  const journal = {};
  const rows = [
    { state: 'down', to: KIM },
    { state: 'off', to: SAM },
  ];
  account.faults.add({ endpoint: 'POST sms', kind: 'rateLimit', skip: 1, times: 4 });
  expect(statusesOf(await tell(rows, { journal, concurrency: 1 }))).toEqual(['sent', 'not_sent']);
  expect(statusesOf(await tell(rows, { journal }))).toEqual(['sent', 'sent']);
  expect(account.store.texts).toHaveLength(2);
});

test("an offer's run with no change still saves an opt-out from the month's end", async () => {
  const { poll, account, host } = withChanges();
  const OFFER = { purpose: 'offer', sendingHours: 'any' };
  await poll(['in stock'], OFFER);
  account.optOut(account.store.texts[0]);
  await poll(['in stock'], OFFER);
  host.pass(40 * DAY);
  expect(await poll(['on sale'], OFFER)).toBe('skipped');
});

test('a text that replaces a waiting one takes its place in the Daily Limit', async () => {
  const { poll, tell, heardBy } = withChanges();
  const settings = {
    dailyLimit: 1,
    sendingHours: '18:00-20:00',
    recipientTimeZone: 'Australia/Sydney',
  };
  await poll(['late', 'later', 'cancelled'], settings);
  expect(heardBy()).toEqual(['Now cancelled']);

  const [{ reason }] = await tell({ ...settings, state: 'late', to: SAM });
  expect(reason).toMatch(/^Daily Limit: .*run it again tomorrow\.$/);
});

test('of two rows, one with no Changed At counts by its place', async () => {
  const { tell, host } = withChanges();
  const dated = { state: 'fire', changedAt: new Date(host.clock.now - MINUTE) };
  expect(statusesOf(await tell([{ state: 'ok', changedAt: '' }, dated]))).toEqual([
    'skipped',
    'sent',
  ]);
});

test('a row that gives way says whether it is a copy, and else how to keep both', async () => {
  const [other, copy] = await withChanges().tell(['not boarded', 'on time', 'on time']);
  expect([other.reasonCode, copy.reasonCode]).toEqual(['too_late', 'repeat']);
  expect(other.reason).toMatch(/add what tells them apart to About/);
});

test.each([['/'], ['..'], [`{severity="critical"}:{instance="${'db.'.repeat(80)}"}`]])(
  'a monitor may be about %s',
  async (about) => {
    expect(await withChanges().poll(['full', 'full'], { about })).toBe('sent skipped');
  },
);

test('a Changed At is not held against the time of a run that had none', async () => {
  const { tell, host } = withChanges();
  const changedAt = new Date(host.clock.now - MINUTE);
  await tell({ state: 'paid', ...NOTICE });
  expect(statusesOf(await tell({ state: 'shipped', changedAt, ...NOTICE }))).toEqual(['sent']);
});

test("a notice that is news either way goes while the last one's job can't be read", async () => {
  const { poll, account } = withChanges();
  const settings = { ...NOTICE, checkCredits: false };
  await poll(['paid'], settings);
  await poll(['packed'], settings);
  account.faults.add({ endpoint: 'GET campaignjob/{id}', kind: 'serverError', times: 99 });
  expect(await poll(['paid', 'shipped'], settings)).toBe('not_sent sent');
});

test.each([{}, NOTICE])("with %j, a bad row stops no other of its person's things", async (row) => {
  const rows = [
    { about: 'order 1', state: 'shipped', message: '' },
    { about: 'order 2', state: 'shipped', maxSegments: 1, message: 'Long. '.repeat(40) },
    { about: 'order 3', state: 'shipped' },
  ].map((own) => ({ ...own, ...row }));
  const results = await withChanges().tell(rows, { stopOnError: true });
  expect(statusesOf(results)).toEqual(['rejected', 'rejected', 'sent']);
});

test("a Zap's monitor with a list of its own writes nothing while all is well, and never repeats that", async () => {
  const { tell, listOf, account, host } = withChanges('zapier');
  const row = {
    to: [KIM, SAM],
    normalState: 0,
    repeatEvery: '1 minute',
    rememberIn: listOf([]).id,
  };
  for (const state of [3, 0]) await tell({ ...row, state });
  host.pass(DAY);
  account.requests = [];

  expect(statusesOf(await tell({ ...row, state: 0 }))).toEqual(['skipped', 'skipped']);
  expect(account.requests.map(({ endpoint }) => endpoint)).toEqual([
    'POST token',
    'GET list/{id}',
    'GET listitem/{id}',
  ]);
});
