import { DateTime } from 'luxon';
import { setUpReminders, SYDNEY } from '../../support/reminders';

const [AU, UK, US, INDIA] = ['+61491570156', '+447400123456', '+12025550123', '+918123456789'];
const NEW_YORK = 'America/New_York';

/** When a row is due, on the clock of `shownIn`. */
async function dueAt(row, { timeZone = SYDNEY, shownIn = timeZone } = {}) {
  const { results } = await setUpReminders({ timeZone }).runAt('2026-01-01 12:00', [row]);
  expect(results[0].status).toBe('not_due');
  return DateTime.fromISO(results[0].dueAt, { zone: shownIn }).toFormat('yyyy-MM-dd HH:mm');
}

test.each([
  ['in the hours', '2027-01-15 14:00', '1 day', {}, '2027-01-14 14:00'],
  ['before the opening', '2027-01-15 06:00', '1 day', {}, '2027-01-14 09:00'],
  ['just after midnight', '2027-01-15 00:15', '1 day', {}, '2027-01-14 09:00'],
  ['in the last open hour', '2027-01-15 19:45', '1 day', {}, '2027-01-14 19:00'],
  ['after closing', '2027-01-15 20:30', '1 day', {}, '2027-01-14 19:00'],
  ['with the opening in time', '2027-01-15 10:00', '2 hours', {}, '2027-01-15 09:00'],
  ['with the opening too late', '2027-01-15 08:30', '2 hours', {}, '2027-01-14 19:00'],
  ['with the event at the opening', '2027-01-15 09:00', '2 hours', {}, '2027-01-14 19:00'],
  [
    'with the opening past the cutoff',
    '2027-01-15 10:00',
    '3h',
    { cutoff: '1h' },
    '2027-01-14 19:00',
  ],
  ['a day across the end of summer time', '2027-04-04 14:00', '1 day', {}, '2027-04-03 14:00'],
  ['24 hours across it', '2027-04-04 14:00', '24 hours', {}, '2027-04-03 15:00'],
  ['a week across its start', '2027-10-05 14:00', '1 week', {}, '2027-09-28 14:00'],
  ['a month before the 31st', '2027-03-31 14:00', '1 month', {}, '2027-02-28 14:00'],
  ['years ahead', '2031-06-01 14:00', '3 days', {}, '2031-05-29 14:00'],
  ['before an all-day event', '2027-01-15', '3 days', {}, '2027-01-12 09:00'],
  ['on the day of one', '2027-01-15', '0 days', {}, '2027-01-15 09:00'],
  [
    'on the day, in hours that end after midnight',
    '2027-01-15',
    '0 days',
    { sendingHours: '9am to 12:30am' },
    '2027-01-15 09:00',
  ],
  [
    'days before, in such hours',
    '2027-01-15',
    '2 days',
    { sendingHours: '9am to 12:30am' },
    '2027-01-13 09:00',
  ],
  [
    'late at night, in such hours',
    '2027-01-15 02:15',
    '2h',
    { sendingHours: '9am to 12:30am' },
    '2027-01-14 23:30',
  ],
  ['hours before one', '2027-01-15', '2 hours', {}, '2027-01-14 19:00'],
  [
    'in hours of its own',
    '2027-01-15 18:00',
    '1d',
    { sendingHours: '8am-5pm' },
    '2027-01-14 16:00',
  ],
  [
    'in half an hour',
    '2027-01-15 18:00',
    '1d',
    { sendingHours: '12:00-12:30' },
    '2027-01-14 12:00',
  ],
  ['in night hours', '2027-01-15 12:00', '1d', { sendingHours: '22:00-06:00' }, '2027-01-14 22:00'],
  [
    'with no closing',
    '2027-01-15 23:50',
    '1d',
    { sendingHours: '00:00-24:00' },
    '2027-01-14 23:50',
  ],
  [
    'in a skipped hour',
    '2027-10-04 02:30',
    '1d',
    { sendingHours: '0:00-24:00' },
    '2027-10-03 03:30',
  ],
])('due %s', async (_name, eventTime, leadTime, more, expected) => {
  expect(await dueAt({ eventTime, leadTime, ...more })).toBe(expected);
});

test.each([
  [
    "the workflow's, in the number's country",
    AU,
    'Australia/Hobart',
    undefined,
    'Australia/Hobart',
  ],
  ["the workflow's, under its newer name", INDIA, 'Asia/Kolkata', undefined, 'Asia/Kolkata'],
  ['Recipient Time Zone, before that', AU, SYDNEY, 'Australia/Adelaide', 'Australia/Adelaide'],
  ["the number's, when the workflow is abroad", UK, NEW_YORK, undefined, 'Europe/London'],
  ['the last of Australia to open', AU, NEW_YORK, undefined, 'Australia/Perth'],
  ['the last of the US to open', US, SYDNEY, undefined, 'America/Los_Angeles'],
])('the hours are in %s', async (_name, to, timeZone, recipientTimeZone, shownIn) => {
  const row = { to, recipientTimeZone, eventTime: '2027-01-15' };
  expect(await dueAt(row, { timeZone, shownIn })).toBe('2027-01-14 09:00');
});

test('with several zones, the last open hour is that of the first to close', async () => {
  const row = { eventTime: '2027-01-15T21:00+11:00' };
  expect(await dueAt(row, { timeZone: NEW_YORK, shownIn: SYDNEY })).toBe('2027-01-14 19:00');
});

test.each([
  [
    '2027-01-15 14:00',
    {},
    '2027-01-14 13:59:59',
    'not_due',
    /^Due on Thu 14 Jan 2027, 14:00 \(Aus/,
  ],
  ['2027-01-15 14:00', {}, '2027-01-14 14:00', 'sent'],
  ['2027-01-15 14:00', {}, '2027-01-14 19:59:59', 'sent'],
  ['2027-01-15 14:00', {}, '2027-01-14 20:00', 'not_due', /closed.* due on Fri 15 Jan 2027, 09:00/],
  ['2027-01-15 14:00', {}, '2027-01-15 13:59', 'sent'],
  ['2027-01-15 14:00', {}, '2027-01-15 14:00', 'past', /ended on Fri 15 Jan 2027, 14:00/],
  ['2027-01-15 14:00', { cutoff: '2 hours' }, '2027-01-15 11:59', 'sent'],
  ['2027-01-15 14:00', { cutoff: '2 hours' }, '2027-01-15 12:00', 'past', /ended on .*12:00/],
  ['2027-01-15 08:30', {}, '2027-01-14 21:00', 'past', /stay closed until/],
  ['2027-01-15', {}, '2027-01-15 19:30', 'sent'],
  ['2027-01-15', {}, '2027-01-16 09:00', 'past', /ended on Sat 16 Jan 2027, 00:00/],
  ['2027-01-15', { cutoff: '0' }, '2027-01-15 09:00', 'past', /ended on Fri 15 Jan 2027, 00:00/],
])('%s %j, first seen at %s, is %s', async (eventTime, more, now, status, ...[reason]) => {
  const { runAt, sandbox } = setUpReminders();
  const { results, problem } = await runAt(now, [{ eventTime, ...more }]);
  expect([results[0].status, problem]).toEqual([status, undefined]);
  expect(results[0].reason).toEqual(reason ? expect.stringMatching(reason) : null);
  expect(sandbox.store.texts).toHaveLength(status === 'sent' ? 1 : 0);
});
