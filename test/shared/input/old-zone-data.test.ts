// These hold on zone data of any age: where this Node is right, they expect no warning.

import { DateTime } from 'luxon';
import { actions, runRows, sendBulk, sendOnChange } from 'sentlyplus-core/hosted';
import { readBookingsReadAt } from '../../../shared/fields/reminders';
import { wallClockAt } from '../../../shared/model/time';
import { updated } from '../../../shared/model/old-zone-data';
import { setUp } from '../../support/core';
import { hostStore } from '../../support/host-store';
import { series, setUpReminders } from '../../support/reminders';
import { hasTz } from '../../support/zone-data';

const VANCOUVER = 'America/Vancouver';
const [CANADIAN, GERMAN] = ['+15062345678', '+4915123456789'];
const IS_OLD = !hasTz('2026b');
const at = (iso) => Date.parse(iso);

const warningsOf = ({ warning }) => warning?.match(/[\w ]+(?=: this may be an hour out)/g) ?? [];
/** `field` is the one that old data warns of, if any. */
function expectWarned(result, field, isOld = IS_OLD) {
  expect(result.status).not.toBe('rejected');
  expect(warningsOf(result).map((name) => name.trim())).toEqual(isOld && field ? [field] : []);
  expect(result.warningCodes.includes('old_zone_data')).toBe(Boolean(isOld && field));
}

async function send(row, { timeZone = VANCOUVER, now = '2027-01-10T00:00Z', ...options } = {}) {
  const { run, clock } = setUp();
  clock.now = at(now);
  const rows = [{ to: CANADIAN, sender: 'FernCafe', message: 'Hello', ...row }];
  return (await sendBulk(run({ timeZone, ...options }), rows)).results[0];
}

// From zdump on tz 2026f: the release, the first instant that differs, and the offset from then on.
describe.each([
  [VANCOUVER, '2026b', '2026-11-01T09:00Z', -7],
  ['Canada/Pacific', '2026b', '2026-11-01T09:00Z', -7],
  ['america/vancouver', '2026b', '2026-11-01T09:00Z', -7],
  ['America/Edmonton', '2026c', '2026-11-01T08:00Z', -6],
  ['America/Yellowknife', '2026c', '2026-11-01T08:00Z', -6],
  ['Canada/Mountain', '2026c', '2026-11-01T08:00Z', -6],
  ['Africa/Casablanca', '2026c', '2026-09-20T01:00Z', 0],
  ['Africa/El_Aaiun', '2026c', '2026-09-20T01:00Z', 0],
  ['America/Inuvik', '2026d', '2026-11-01T08:00Z', -6],
  ['America/Winnipeg', '2026e', '2026-11-01T07:00Z', -5],
  ['America/Rainy_River', '2026e', '2026-11-01T07:00Z', -5],
  ['Canada/Central', '2026e', '2026-11-01T07:00Z', -5],
  ['America/Havana', '2026f', '2026-11-01T05:00Z', -4],
  ['Cuba', '2026f', '2026-11-01T05:00Z', -4],
])('%s, changed in tz %s', (timeZone, release, from, hours) => {
  const isOld = !hasTz(release);
  const sendAt = '2027-01-15 09:00';
  const right = new Date(at('2027-01-15T09:00Z') - hours * 3_600_000).toISOString();

  test('the probe agrees with the version of the data, from the first instant on', () => {
    const isOut = (time) => wallClockAt(time, timeZone) !== wallClockAt(time, updated(timeZone));
    expect([at(from) - 1, at(from)].map(isOut)).toEqual([false, isOld]);
    expect(wallClockAt(at(from), updated(timeZone)) - at(from)).toBe(hours * 3_600_000);
  });

  test('Send At is right or is warned of, and the zone that the warning offers is right', async () => {
    const result = await send({ sendAt }, { timeZone });
    expectWarned(result, 'Send At', isOld);
    expect([result.status, result.scheduledAt === right]).toEqual(['sent', !isOld]);

    const offered = /Or use (\S+),/.exec(result.warning)?.[1] ?? timeZone;
    const again = await send({ sendAt }, { timeZone: offered });
    expect(again.scheduledAt).toBe(right);
    expectWarned(again);
  });
});

const inSydney = { timeZone: 'Australia/Sydney' };

test.each([
  ['2027-01-15 09:00 America/Vancouver', inSydney, 'Send At'],
  [{ dateTime: '2027-01-15T09:00:00', timeZone: VANCOUVER }, inSydney, 'Send At'],
  [DateTime.fromISO('2027-01-15T09:00', { zone: VANCOUVER }), inSydney, 'Send At'],
  ['2027-01-15 09:00 PT', {}, 'Send At'],
  ['2027-01-15 09:00 Pacific Time', {}, 'Send At'],
  ['2027-01-15 09:00 Pacific Time', inSydney],
  ['2027-01-15 09:00 Mountain Time', inSydney],
  ['2027-01-15 09:00 Central Time', inSydney],
  ['2027-01-15 09:00 Pacific Standard Time', inSydney],
  ['in 7 days', { now: '2027-03-10T20:00Z' }, 'Send At'],
  ['in 7 days', {}],
  ['in 2 hours', {}],
  ['2027-01-15T09:00:00-07:00', {}],
  ['2027-01-15 09:00 -08:00', {}],
  ['2027-01-15 09:00 America/Los_Angeles', {}],
  [{ dateTime: '2027-01-15T09:00:00-07:00', timeZone: VANCOUVER }, {}],
  ['2026-10-15 09:00', { now: '2026-10-10T00:00Z' }],
  ['2027-07-15 09:00', { now: '2027-07-10T00:00Z' }],
  // Older data has Morocco on UTC during Ramadan.
  ['2027-02-15 09:00', { now: '2027-02-10T00:00Z', timeZone: 'Africa/Casablanca' }],
  ['2027-12-15 09:00', { now: '2027-12-10T00:00Z', timeZone: 'America/Havana' }],
])('Send At %j with %j', async (...[sendAt, options, field]) => {
  expectWarned(await send({ sendAt }, options), field);
});

test.each([1, 2, 3, 4, 5])('version %d of the rules warns, and sends', async (rulesVersion) => {
  const purpose = rulesVersion === 5 ? 'notice' : undefined;
  const row = { sendAt: '2027-01-15 09:00', purpose };
  const result = await send(row, { rulesVersion, store: hostStore() });
  expectWarned(result, 'Send At');
  expect(result.status).toBe('sent');
});

test.each(['2027-01-15 09:00 -07:00 America/Vancouver', '2027-03-14 02:30'])(
  'where only old data refuses %s, the error says what to use',
  async (sendAt) => {
    const { reason } = await send({ sendAt }, { now: `${sendAt.slice(0, 7)}-10T00:00Z` });
    expect(reason).toEqual(IS_OLD ? expect.stringContaining('use America/Whitehorse') : null);
  },
);

describe('Sending Hours', () => {
  const sendingHours = '09:00-20:00';
  const there = { sendingHours, recipientTimeZone: VANCOUVER };

  test.each([
    ['at night', there, '2027-01-12T10:00Z', 'Sending Hours'],
    ['in the first real hour', there, '2027-01-12T16:30Z', 'Sending Hours'],
    ['after the real closing', there, '2027-01-13T03:30Z', 'Sending Hours'],
    ['at midday', there, '2027-01-12T20:00Z', undefined],
    ['on a summer night', there, '2027-07-12T10:00Z', undefined],
    ['at night, for all of Canada', { sendingHours }, '2027-01-12T10:00Z', 'Sending Hours'],
    ['at midday, for all of Canada', { sendingHours }, '2027-01-12T20:00Z', undefined],
    ['abroad', { sendingHours, to: GERMAN }, '2027-01-12T02:00Z', undefined],
    ['with a Send At', { ...there, sendAt: '2027-01-13 7:00 am' }, '2027-01-12T02:00Z', 'Send At'],
  ])('%s', async (_when, row, now, field) => {
    expectWarned(await send(row, { now }), field);
  });

  test('of a campaign', async () => {
    const { run, list, clock } = setUp();
    clock.now = at('2027-01-12T10:00Z');
    const row = { listId: list.id, sender: 'FernCafe', message: 'Hello', sendingHours };
    const { results } = await runRows(run({ timeZone: VANCOUVER }), actions.sendToList, [row]);
    expectWarned(results[0].outputs[0], 'Sending Hours');
  });
});

test.each([
  ['*|Time|*', { eventTime: '2027-01-15T16:00:00Z' }, 'Event Time'],
  ['*|Date|*', { eventTime: '2027-01-15T07:30:00Z' }, 'Event Time'],
  ['*|Date|*', { eventTime: '2027-01-15T16:00:00Z' }, undefined],
  ['*|Time|*', { eventTime: '2027-07-15T16:00:00Z' }, undefined],
  // It is shown as it was typed, but someone abroad also gets the zone's name.
  ['*|Time|*', { eventTime: '2027-01-15 09:00' }, undefined],
  ['*|Time|*', { eventTime: '2027-01-15 09:00', to: GERMAN }, 'Event Time'],
])('the tag %s with %j: old data warns of %s', async (tag, row, field) => {
  expectWarned(await send({ message: `See you: ${tag}`, ...row }), field);
});

describe('reminders and follow-ups', () => {
  const NOW = at('2027-01-12T20:00Z');
  const step = (timeZone = VANCOUVER) => setUpReminders({ timeZone });
  const MIDDAY = '2027-01-15T20:00:00Z';

  test.each([
    [{ eventTime: '2027-01-15 13:00' }, 'Event Time'],
    [{ eventTime: '2027-01-13 10:00' }, 'Event Time'],
    [{ eventTime: '2027-01-05 13:00' }, undefined],
    [{ eventTime: '2027-07-15 13:00' }, undefined],
    [{ eventTime: MIDDAY }, undefined],
    [{ eventTime: MIDDAY, message: 'At *|Time|*' }, 'Event Time'],
    [{ eventTime: '2027-01-15T14:00:00Z' }, 'Sending Hours'],
    [{ eventTime: '2027-01-15' }, 'Sending Hours'],
    // A week back from summer time crosses a change of clocks that no longer happens.
    [{ eventTime: '2027-03-17 13:00', leadTime: '1 week' }, 'Sending Hours'],
  ])('%j: old data warns of %s', async (row, field) => {
    expectWarned((await step().runAt(NOW, [{ to: CANADIAN, ...row }])).results[0], field);
  });

  test('one that is past only by old data is warned of', async () => {
    const rows = [{ to: '+212650123456', eventTime: '2027-01-12 12:00', leadTime: '45 minutes' }];
    const { results } = await step('Africa/Casablanca').runAt(at('2027-01-12T11:30Z'), rows);
    expect(results[0].status).toBe(hasTz('2026c') ? 'sent' : 'past');
    expectWarned(results[0], 'Event Time', !hasTz('2026c'));
  });

  test.each([
    [{ eventTime: '2027-01-12 11:00', followUps: series('2 days') }, 'Event Time'],
    [{ eventTime: '2027-01-12T20:00:00Z', followUps: series('2 days') }, undefined],
    [{ eventTime: '1990-01-20', everyYear: true, followUps: series('0') }, 'Sending Hours'],
  ])('the follow-up %j: old data warns of %s', async (row, field) => {
    expectWarned((await step().followAt(NOW, [{ to: CANADIAN, ...row }])).results[0], field);
  });

  test('the warning tells truly that a reminder which is still due goes again after the fix', async () => {
    const { runAt } = step();
    const rows = [{ to: CANADIAN, eventTime: '2027-01-13 10:00' }];
    const [first] = (await runAt(NOW, rows)).results;
    const [second] = (await runAt(NOW, rows, { timeZone: 'America/Whitehorse' })).results;
    expect([first.status, second.status]).toEqual(['sent', IS_OLD ? 'sent' : 'skipped']);
    expect(/goes once more/.test(first.warning)).toBe(IS_OLD);
  });

  test.each([{ allDay: true }, { everyYear: true }])(
    "with %j, an app's midnight is that date",
    async (row) => {
      const rows = [{ to: CANADIAN, eventTime: '2027-01-15T07:00:00Z', ...row }];
      expect((await step().runAt(NOW, rows)).results[0].eventTime).toBe('2027-01-15');
    },
  );

  test("Bookings Read At is the real time, so that it does not stop a Zap's every run", () => {
    const readAt = readBookingsReadAt('2027-01-12 13:00', { timeZone: VANCOUVER });
    expect(readAt).toBe(NOW);
  });
});

test('Changed At is warned of', async () => {
  const { run, store, rememberIn } = setUpReminders({ memory: 'list' });
  const row = { to: CANADIAN, sender: 'FernCafe', message: 'Down', about: 'tank', rememberIn };
  const rows = [{ ...row, changedAt: '2027-01-09 12:00' }];
  const { results } = await sendOnChange(run({ timeZone: VANCOUVER, store }), rows);
  expectWarned(results[0], 'Changed At');
});
