import { actions } from 'sentlyplus-core/hosted';
import { times } from './data';
import { KIM, SAM } from './sends';
import { DAY, HOUR, liveTexts, MINUTE, statusesOf } from './simulated-host';

/** What At Most Once Every must do with any store. `setUp` gives a world of `withSends`, and what its rows need. */
export function describeCap(setUp, { knowsJobs = true } = {}) {
  function start(atMostEvery = '90 days') {
    const { world, fields = {} } = setUp();
    let count = 0;
    const rowOf = (row) => ({
      ...{ to: KIM, message: `Text ${++count}`, bookingId: count, sendingHours: 'any' },
      ...{ atMostEvery, recipientTimeZone: 'Australia/Sydney', ...fields, ...row },
    });
    const report = (kind, rows = {}, options) =>
      world.send(kind, [rows].flat().map(rowOf), options);
    const status = async (kind, row, options) =>
      (await report(kind, row, options)).results[0].status;
    return { ...world, report, status };
  }

  test.each([
    ['text', '90 days', 90],
    ['text', '1 year', 365],
    ['change', '1 week', 7],
    ['campaign', '3 months', 90],
  ])('a %s with %s is held back for %i days, whatever its words', async (kind, length, days) => {
    const { status, report, host } = start(length);
    for (let round = 0; round < 2; round++) {
      expect(await status(kind)).toBe('sent');
      host.pass(days * DAY - 5 * MINUTE);
      expect((await report(kind)).results).toMatchObject([
        { status: 'skipped', reasonCode: 'too_soon' },
      ]);
      host.pass(HOUR + 5 * MINUTE);
    }
    expect(await status(kind)).toBe('sent');
  });

  test.each(['text', 'reminder', 'followUp', 'change'])(
    "of one run's %s rows for a person, the first goes, and a preview says so",
    async (kind) => {
      const { report, texted } = start();
      const rows = [{ about: 'a' }, { about: 'b', to: SAM }, { about: 'c' }];
      expect(statusesOf((await report(kind, rows, { dryRun: true })).results)).toEqual([
        'ready',
        'ready',
        'skipped',
      ]);
      expect(statusesOf((await report(kind, rows)).results)).toEqual(['sent', 'sent', 'skipped']);
      expect(texted()).toEqual([KIM, SAM]);
    },
  );

  test('an old row that is a repeat does not stand in the way of a new one', async () => {
    const { report, host } = start('1 day');
    await report('text', { sendOnceKey: 'visit 1' });
    host.pass(2 * DAY);
    const { results } = await report(
      'text',
      [1, 2].map((visit) => ({ sendOnceKey: `visit ${visit}` })),
    );
    expect(results.map(({ reasonCode }) => reasonCode)).toEqual(['repeat', null]);
  });

  test('a text that is held back uses up neither its key nor a place of the day', async () => {
    const { status, host } = start('2 hours');
    await status('text');
    const row = { sendOnceKey: 'second' };
    expect(await status('text', row)).toBe('skipped');
    host.pass(3 * HOUR);
    expect(await status('text', row)).toBe('sent');
  });

  test('it counts between the times at which texts go', async () => {
    const { status, host, account } = start('2 days');
    const row = { sendingHours: 'Thu 09:00-18:00, Sun 12:00-18:00' };
    expect(await status('text', row)).toBe('sent');
    host.pass(DAY);
    // It is Monday, a day after the first, and this one waits until Thursday.
    expect(await status('text', row)).toBe('sent');
    host.pass(3 * DAY);
    expect([await status('text', row), liveTexts(account).length]).toEqual(['skipped', 2]);
  });

  test('a later text that does not go leaves the earlier one in force', async () => {
    const { status, account } = start('2 days');
    await status('text');
    account.faults.add({ endpoint: 'POST sms', kind: 'rejectFirstRow' });
    expect(await status('text', { sendingHours: 'Thu any' })).toBe('rejected');
    expect(await status('text')).toBe('skipped');
  });

  test.each(['text', 'change'])(
    'a %s that an empty account could not send does not count',
    async (kind) => {
      const { status, account } = start();
      account.settings.credits = 0;
      expect(await status(kind, { checkCredits: true })).toBe('not_sent');
      account.settings.credits = 10;
      expect([await status(kind), await status(kind)]).toEqual(['sent', 'skipped']);
    },
  );

  test('one that may have gone counts, and puts no other in doubt', async () => {
    const { status, report, account } = start();
    account.faults.add({ endpoint: 'POST sms', kind: 'drop', afterWork: true });
    expect(await status('text')).toBe('unknown');
    const { results, problem } = await report('text');
    expect([results[0].reason, problem]).toEqual([
      expect.stringMatching(/may have gone/),
      undefined,
    ]);
  });

  test('a state that was held back is told once the time is over', async () => {
    const { status, host } = start('1 hour');
    expect([
      await status('change', { state: 'down' }),
      await status('change', { state: 'up' }),
    ]).toEqual(['sent', 'skipped']);
    host.pass(2 * HOUR);
    expect([
      await status('change', { state: 'up' }),
      await status('change', { state: 'up' }),
    ]).toEqual(['sent', 'skipped']);
  });

  test('a new state goes before the repeat of one that lasts', async () => {
    const { report, host } = start('4 hours');
    const fridge = { about: 'fridge', state: 'warm' };
    await report('change', fridge);
    host.pass(5 * HOUR);
    const { results } = await report('change', [fridge, { about: 'oxygen', state: 'down' }]);
    expect(statusesOf(results)).toEqual(['skipped', 'sent']);
  });

  test('a waiting state that a newer one cancels does not count', async () => {
    const { status, account, host } = start();
    for (const state of ['Friday', 'Saturday'])
      await status('change', { state, message: state, sendingHours: '18:00-20:00' });
    host.pass(DAY);
    expect(liveTexts(account).map(({ message }) => message)).toEqual(['Saturday']);
  });

  if (!knowsJobs) return;

  test('a cancelled text does not count', async () => {
    const { report, status, act } = start();
    const [{ jobId }] = (await report('text', { sendingHours: '18:00-20:00' })).results;
    await act(actions.cancelJob, { jobId });
    expect(await status('text')).toBe('sent');
  });

  test('steps of any kind share the count if they set the same length', async () => {
    const { status, host } = start('7 days');
    const elsewhere = () => ({ step: host.addStep() });
    await status('text');
    const statuses = [];
    for (const kind of ['text', 'followUp', 'reminder', 'change'])
      statuses.push(await status(kind, { atMostEvery: '1 week' }, elsewhere()));
    statuses.push(await status('text', { atMostEvery: '8 days' }, elsewhere()));
    expect(statuses).toEqual([...times(4, () => 'skipped'), 'sent']);
  });
}
