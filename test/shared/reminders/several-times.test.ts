import { phone, times } from '../../support/data';
import { setUpReminders, statusesOf } from '../../support/reminders';

const BOTH = ['1 day', '2 hours'];

describe.each(['host', 'list'])('with the memory in a %s', (memory) => {
  /** Runs on one booking of 15 January. Each run is previewed first, which has to foretell it. */
  async function statusesAt(time, runs) {
    const { runAt, sandbox } = setUpReminders({ memory });
    const statuses = [];
    for (const [now, leadTime] of runs) {
      const rows = [{ eventTime: `2027-01-15 ${time}`, leadTime, message: '*|Date|*, *|Time|*' }];
      const [preview] = (await runAt(`2027-01-${now}`, rows, { dryRun: true })).results;
      const [{ status, message, dueAt }] = (await runAt(`2027-01-${now}`, rows)).results;
      expect(preview).toMatchObject({
        status: status === 'sent' ? 'ready' : status,
        message,
        dueAt,
      });
      statuses.push(status);
    }
    expect(sandbox.store.texts).toHaveLength(statuses.filter((one) => one === 'sent').length);
    return statuses.join(' ');
  }
  const withBoth = (...times) => times.map((now) => [now, BOTH]);

  test('each time gives one reminder', async () => {
    const runs = withBoth('14 13:45', '14 14:00', '15 11:45', '15 12:00', '15 12:15', '15 14:00');
    expect(await statusesAt('14:00', runs)).toBe('not_due sent skipped sent skipped past');
  });

  test('a late booking gets one, and the earlier one never follows', async () => {
    expect(await statusesAt('14:00', withBoth('15 12:30', '15 12:45'))).toBe('sent skipped');
  });

  test('nor does it when the later time is removed', async () => {
    const runs = [
      ['15 12:30', BOTH],
      ['15 12:45', '1 day'],
    ];
    expect(await statusesAt('14:00', runs)).toBe('sent skipped');
  });

  test('nor in a large run with three times', async () => {
    const { runAt, sandbox } = setUpReminders({ memory });
    const all = ['1 week', ...BOTH];
    for (const leadTime of [all, ...all]) {
      const rows = times(120, (index) => ({
        to: phone(index),
        eventTime: '2027-01-15 14:00',
        leadTime,
      }));
      expect(new Set(statusesOf(await runAt('2027-01-15 12:30', rows)))).toEqual(
        new Set([leadTime === all ? 'sent' : 'skipped']),
      );
    }
    expect(sandbox.store.texts).toHaveLength(120);
  });

  test('adding a time, or changing their order, repeats nothing', async () => {
    const runs = [
      ['14 14:00', '1 day'],
      ['14 14:15', BOTH],
      ['14 14:30', ['2 hours', '3 days', '24 hours', '']],
      ['15 12:00', BOTH],
    ];
    expect(await statusesAt('14:00', runs)).toBe('sent skipped skipped sent');
  });

  test.each(['1 hour', '3 hours'])(
    'nor does adding %s, which the hours move to the same moment',
    async (added) => {
      const runs = [
        ['14 19:00', '2 hours'],
        ['14 19:15', ['2 hours', added]],
      ];
      expect(await statusesAt('08:30', runs)).toBe('sent skipped');
    },
  );

  test.each(['1 hour', '2 hours'])(
    'of two times at one moment, %s can stay alone',
    async (kept) => {
      const runs = [
        ['14 19:00', ['1 hour', '2 hours']],
        ['14 19:15', kept],
      ];
      expect(await statusesAt('08:30', runs)).toBe('sent skipped');
    },
  );
});

test('two times at one moment wait while the memory is out of order', async () => {
  const { runAt, store, sandbox } = setUpReminders();
  const row = { eventTime: '2027-01-15 08:30', leadTime: '2 hours' };
  await runAt('2027-01-14 19:00', [row]);
  const { add } = store;
  // Only the look for the key that went fails, so the other key would be free.
  store.add = (entries, most) =>
    entries.some((entry) => entry.includes(' 120 none'))
      ? Promise.reject(new Error('The database is busy.'))
      : add(entries, most);
  const report = await runAt('2027-01-14 19:15', [{ ...row, leadTime: ['2 hours', '1 hour'] }]);
  expect(statusesOf(report)).toEqual(['not_sent']);
  expect(report.problem.message).toMatch(/memory/);
  expect(sandbox.store.texts).toHaveLength(1);
});

test.each([
  ['1 day, 2 hours', {}, '01:00', /"1 day, 2 hours" is added up/],
  ['1 day and 2 hours', {}, '01:00', /is added up/],
  ['1 day 2 hours', {}, '01:00'],
  [BOTH, {}, '03:00'],
  [BOTH, { cutoff: '3 hours' }, '03:00', /"2 hours" leaves no time/],
])('%j %j is first due at %s UTC', async (leadTime, more, due, ...[warning]) => {
  const rows = [{ eventTime: '2027-01-15 14:00', leadTime, ...more }];
  expect((await setUpReminders().runAt('2027-01-10 12:00', rows)).results).toMatchObject([
    {
      dueAt: `2027-01-14T${due}:00.000Z`,
      warning: warning ? expect.stringMatching(warning) : null,
    },
  ]);
});

test.each([
  [[], /How Long Before: this is empty/],
  [['', ' '], /How Long Before: this is empty/],
  [['1 day', 'soon'], /How Long Before: "soon"/],
])('%j is refused', async (leadTime, words) => {
  const rows = [{ eventTime: '2027-01-15 11:00', leadTime }];
  expect((await setUpReminders().runAt('2027-01-14 12:00', rows)).problem.message).toMatch(words);
});

test('a list counts each time that has come among the 40 keys of a number', async () => {
  const { runAt, sandbox } = setUpReminders({ memory: 'list' });
  const rowsOf = (count) =>
    times(count, (index) => ({ eventTime: `2027-01-15 14:${10 + index}`, leadTime: BOTH }));
  expect((await runAt('2027-01-15 13:00', rowsOf(21))).problem.message).toMatch(/42 reminders/);
  for (const now of ['13:00', '13:15']) await runAt(`2027-01-15 ${now}`, rowsOf(20));
  expect(sandbox.store.texts).toHaveLength(20);
});
