import { DateTime } from 'luxon';
import { EMPTY_MAPPING } from 'sentlyplus-core/hosted';
import { readDuration } from '../../../shared/input/send-time/duration';
import { readEventTime } from '../../../shared/input/send-time';

const read = (value, more = {}) => readEventTime(value, { timeZone: 'Australia/Sydney', ...more });
const INSTANT = Date.parse('2029-07-15T08:30:00Z');

test.each([
  ['2029-07-15 18:30'],
  ['15/07/2029 6:30 PM'],
  [47314.770833333336],
  [INSTANT / 1000],
  [new Date(INSTANT)],
  [DateTime.fromMillis(INSTANT)],
  [['2029-07-15T08:30:00.000000Z']],
  // Google Calendar: the offset is the calendar's, and the zone the event's.
  [{ dateTime: '2029-07-15T18:30:00+10:00', timeZone: 'Europe/Paris' }],
  [{ dateTime: '2029-07-15T10:30:00', timeZone: 'Europe/Paris', date: null }],
  ['{"dateTime":"2029-07-15T18:30:00+10:00","timeZone":"Australia/Sydney"}'],
  // Outlook.
  [{ dateTime: '2029-07-15T08:30:00.0000000', timeZone: 'UTC' }],
  [{ dateTime: '2029-07-15T08:30:00.0000000', timeZone: 'tzone://Microsoft/Utc' }],
  [{ dateTime: '2029-07-15T01:30:00.0000000', timeZone: 'Pacific Standard Time' }],
  [{ dateTime: '2029-07-15T09:30:00.0000000', timeZone: 'GMT Standard Time' }],
  [{ dateTime: '2029-07-15T10:30:00.0000000', timeZone: 'W. Europe Standard Time' }],
  [{ dateTime: '2029-07-15T02:30:00.0000000', timeZone: 'Central Standard Time (Mexico)' }],
  // Notion.
  [{ start: '2029-07-15T18:30:00.000+10:00', end: '2029-07-16', time_zone: null }],
])('%j is that instant', (value) => {
  expect(read(value).instant).toBe(INSTANT);
});

test.each([
  ['2029-07-15'],
  ['Sunday, July 15, 2029'],
  ['15.07.2029'],
  ['20290715'],
  [47314],
  [{ date: '2029-07-15' }],
  [{ date: '2029-07-15', timeZone: 'America/Los_Angeles' }],
  [{ start: '2029-07-15', end: null, time_zone: null }],
])('%j is an all-day event', (value) => {
  expect(read(value)).toEqual({ day: Date.UTC(2029, 6, 15) });
});

test('Date Order settles a date alone too', () => {
  expect(read('03/04/2027', { dateOrder: 'monthFirst' })).toEqual({ day: Date.UTC(2027, 2, 4) });
});

test.each([
  ['', /is empty/],
  [EMPTY_MAPPING, /is empty/],
  [{}, /is empty/],
  [{ dateTime: null, timeZone: 'UTC' }, /is empty/],
  ['TBC', /not a date and time/],
  ['now', /not a date and time/],
  ['18:30', /not a date and time/],
  ['15 July 18:30', /not a date and time/],
  ['31/04/2027', /not a date and time/],
  ['1899-12-30T14:00:00.000Z', /year 1899.*time of day without its date/],
  [new Date('1970-01-01T14:00:00Z'), /year 1970/],
  ['2000-01-01T14:00:00Z', /year 2000/],
  ['1984-07-15', /date of birth/],
  ['Thursday, 15 January 2027 2pm', /weekday that does not fit/],
  ['15 Jan 2027 (Thu)', /weekday that does not fit/],
  ['Thursday 2pm', /not a date and time/],
  ['0491570156', /not a date and time/],
  ['03/04/2027', /3 April 2027 or 4 March 2027.*Date Order/],
  [{ date: '2029-07-15', time: '18:30:00' }, /group of fields/],
  [{ status: 'cancelled', start: { date: '2029-07-15' } }, /Map the one that holds the event's/],
  [{ dateTime: '2029-07-15T08:30:00', timeZone: 'tzone://Microsoft/Custom' }, /not a time zone/],
  [['2029-07-15', '2029-07-16'], /a list of values/],
])('%p is refused', (value, words) => {
  expect(() => read(value)).toThrow(new RegExp(`^Event Time: .*${words.source}`));
});

test.each([
  ['1 day', 0, 1, 0],
  ['A day before', 0, 1, 0],
  ['2 Hours', 0, 0, 120],
  ['1.5h', 0, 0, 90],
  ['1h30m', 0, 0, 90],
  ['45m', 0, 0, 45],
  ['1 week, 2 days and 3 mins', 0, 9, 3],
  ['2 months', 2, 0, 0],
  [0, 0, 0, 0],
])('the length %j is %i months, %i days and %i minutes', (value, months, days, minutes) => {
  expect(readDuration(value, 'Length')).toEqual({ months, days, minutes });
});

test.each([
  [24, /has no unit/],
  ['1m', /minutes or months/],
  ['-1 day', /not a length of time/],
  ['1-2 days', /not a length of time/],
  ['1,5 hours', /not a length of time/],
  ['1 day, 2', /not a length of time/],
  ['1 day after', /not a length of time/],
  ['2 business days', /not a length of time/],
  ['1:30', /not a length of time/],
  ['tomorrow', /not a length of time/],
  ['3 fortnights', /not in minutes, hours/],
  ['1.5 days', /whole number of days/],
  ['400 days', /more than a year/],
  ['', /is empty/],
])('the length %j is refused', (value, words) => {
  expect(() => readDuration(value, 'Length')).toThrow(words);
});
