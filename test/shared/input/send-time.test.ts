import fc from 'fast-check';
import { DateTime } from 'luxon';
import { EMPTY_MAPPING, InputError, readSendTime, showTime } from 'sentlyplus-core/hosted';
import { checkSendTime, readAskedTime } from '../../../shared/input/send-time';
import { readTimeZone } from '../../../shared/input/send-time/zones';
import { NOW } from '../../support/core';
import { runs } from '../../support/long-runs';

const SYDNEY = { now: NOW, timeZone: 'Australia/Sydney' };
const INSTANT = '2027-01-14T22:00:00.000Z';

test.each([
  '2027-01-15T09:00:00',
  '2027-01-15 09:00',
  '2027/1/15 9:00',
  '2027-01-15T06:00:00+08:00',
  '2027-01-14 22:00 UTC',
  '15 Jan 2027 9:00 am',
  'January 15th, 2027 at 9 a.m.',
  '15\u00a0Jan\u00a02027 9:00\u202fAM',
  'Thu, 14 Jan 2027 22:00:00 GMT',
  'Fri Jan 15 2027 09:00:00 GMT+1100 (Australian Eastern Daylight Time)',
  'Thu Jan 14 2027 23:00:00 GMT+0100 (Mitteleuropäische Normalzeit)',
  '2027-01-15 06:00 (GMT+8)',
  '2027-01-14 17:00 (EST)',
  '2027-01-14 17:00 EST',
  '2027-01-14 16:00 -06:00 (CST)',
  '2027-01-15 07:00 (Asia/Tokyo)',
  '2027-01-15 06:00 +08:00 (Singapore)',
  '2027-01-15T07:00:00+09:00[Asia/Tokyo]',
  '2:00pm - Thursday, January 14, 2027 (Pacific Time - US & Canada)',
  'Thu Jan 14 22:00:00 UTC 2027',
  '20270114T220000Z',
  '1/15/2027 9:00:00',
  '15/01/2027 09:00',
  '15.01.2027 09:00',
  '15-Jan-27 9:00',
  '09:00am - Friday, January 15, 2027',
  '2027-01-15 (Fri) 09:00',
  '15. Januar 2027 um 9:00 Uhr',
  'vendredi 15 janvier 2027 à 9h00',
  '2027年1月15日 9:00',
  46402.375,
  '46402,375',
  '15 Jan 2027 9.00am',
  Date.parse(INSTANT),
  String(Date.parse(INSTANT) / 1000),
  new Date(INSTANT),
  DateTime.fromISO(INSTANT, { zone: 'Asia/Tokyo' }),
])('%s is that instant', (value) => {
  expect(readSendTime(value, SYDNEY).toISOString()).toBe(INSTANT);
});

test.each([undefined, '', ' now ', new Date(NOW - 120_000)])('%j means now', (value) => {
  expect(readSendTime(value, SYDNEY)).toBeUndefined();
});

test.each([
  ['03/04/2027', /ambiguous/],
  ['01/02/2027 09:00', /could be 1 February 2027 or 2 January 2027/],
  ['2027-01-15 14:00 (tentative)', /"tentative" beside the time/],
  ['2027-01-15 14:00 (Christmas)', /not a time zone/],
  ['2027-01-15 9:00 (pm)', /not a time zone/],
  ['2027-01-15T09:00:00+25:00', /not a time zone/],
  ['2027-01-15 14:00 (CST)', /could be in UTC-6 or UTC\+8/],
  ['2027-01-15 14:00 IST', /could be in .*UTC\+5:30/],
  ['2027-01-15 14:00 EDT', /could be in UTC-4 or UTC-5/],
  ['2027-01-15 14:00 UTC (Asia/Tokyo)', /could be in UTC or UTC\+9/],
  ['2027-01-15 09:00-10:00', /span of time/],
  ['9:00 - 10:00 15 Jan 2027', /span of time/],
  ['2027-01-15 [Mon] 09:00', /"Mon" beside the time/],
  ['soon', /not a date and time/],
  ['2027-01-15', /no time of day/],
  ['2027-02-30 09:00', /not a date and time/],
  ['15 Jan 2027 13:00 am', /not a date and time/],
  ['Mon 15 Jan 2027 9:00', /weekday that does not fit/],
  [46402, /no time of day/],
  ['46402.38', /was rounded/],
  [0, /not a date and time/],
  [false, /not a date and time/],
  [new Date(NaN), /an invalid date/],
  [new Date(NOW - 3_600_000), /in the past/],
  [new Date(NOW + 30 * 86_400_000), /too far ahead/],
  [EMPTY_MAPPING, /mapped field is empty/],
])('%p is refused, not sent now', (value, words) => {
  expect(() => readSendTime(value, SYDNEY)).toThrow(new RegExp(`^Send At: .*${words.source}`));
});

test.each([
  ['2027-10-03 02:30', '2027-10-01', SYDNEY.timeZone, /does not exist/],
  ['2027-04-04 02:30', '2027-04-01', SYDNEY.timeZone, /happens twice/],
  ['2027-01-15 09:00', '2027-01-10', undefined, /has no time zone/],
])('%s is no single instant', (value, today, timeZone, words) => {
  expect(() => readSendTime(value, { now: Date.parse(today), timeZone })).toThrow(words);
});

test.each([
  ['2026-12-20 09:00', 'Sun 20 Dec 2026, 09:00 (America/New_York) is in the past.'],
  ['2027-06-01T13:00Z', 'Tue 1 Jun 2027, 09:00 (America/New_York) is too far ahead.'],
])("the refusal of %s gives the time on the user's clock", (value, words) => {
  expect(() => readSendTime(value, { now: NOW, timeZone: 'America/New_York' })).toThrow(words);
});

test.each([
  ['Australia/Sydney', 'Fri 15 Jan 2027, 09:00 (Australia/Sydney)'],
  ['UTC+8', 'Fri 15 Jan 2027, 06:00 (UTC+8)'],
  [undefined, 'Thu 14 Jan 2027, 22:00 (UTC)'],
  ['Mars/Olympus', 'Thu 14 Jan 2027, 22:00 (UTC)'],
])('a time shown for %s names its zone, and can be pasted back', (zone, words) => {
  expect(showTime(new Date(INSTANT), zone)).toBe(words);
  expect(readSendTime(words, SYDNEY).toISOString()).toBe(INSTANT);
});

test('a past time can be read before it is judged', () => {
  const [old, late] = [NOW - 86_400_000, NOW - 120_000].map((time) => readAskedTime(time, SYDNEY));
  expect([old.getTime(), late.getTime()]).toEqual([NOW - 86_400_000, NOW - 120_000]);
  expect(() => checkSendTime(old, SYDNEY)).toThrow(/in the past/);
  expect(checkSendTime(late, SYDNEY)).toBeUndefined();
});

describe('Date Order', () => {
  const read = (value, dateOrder) => readAskedTime(value, { timeZone: 'UTC', dateOrder });

  test.each([
    ['03/04/2027 9:00', 'dayFirst', '2027-04-03'],
    ['03/04/2027 9:00', 'monthFirst', '2027-03-04'],
    ['9am 3.4.27', 'dayFirst', '2027-04-03'],
    ['2027-03-04 9:00', 'dayFirst', '2027-03-04'],
    ['3 April 2027 9:00', 'monthFirst', '2027-04-03'],
  ])('%s with %s is %s', (value, order, day) => {
    expect(read(value, order).toISOString()).toBe(`${day}T09:00:00.000Z`);
  });

  test.each([
    ['03/04/2027 9:00', '', /ambiguous.*Set the option Date Order/],
    ['1/15/2027 9:00', 'dayFirst', /does not have the day first.*Date Order/],
    ['15/1/2027 9:00', 'monthFirst', /does not have the month first/],
    ['31/31/2027 9:00', 'dayFirst', /not a date and time/],
    ['03/04/2027 9:00', 'British', /^Date Order: .*dayFirst, monthFirst/],
  ])('%s with %j is refused', (value, order, words) => {
    expect(() => read(value, order)).toThrow(words);
  });
});

test('an array of one time is that time', () => {
  expect(readSendTime(['2027-01-15 09:00'], SYDNEY).toISOString()).toBe(INSTANT);
});

test('PST is not taken for Pacific time in the Philippines', () => {
  const read = (timeZone) => readSendTime('2027-01-15 09:00 PST', { now: NOW, timeZone });
  expect(read('Europe/Paris').toISOString()).toBe('2027-01-15T17:00:00.000Z');
  expect(() => read('Asia/Manila')).toThrow(/UTC-8 or UTC\+8/);
});

test.each([
  ['Asia/Tokyo', 'Asia/Tokyo'],
  ['gmt', 'UTC'],
  ['GMT-03:30', 'UTC-3:30'],
  ['+8', 'UTC+8'],
  ['EST', 'America/New_York'],
  ['Eastern Time', 'America/New_York'],
  [['New York'], 'America/New_York'],
])('the zone %j is %s', (value, zone) => {
  expect(readTimeZone(value, 'Zone')).toBe(zone);
  expect(DateTime.fromMillis(NOW, { zone }).isValid).toBe(true);
});

test.each([
  ['IST', /could be .*Asia\/Kolkata/],
  ['BST', /could be Europe\/London or Asia\/Dhaka/],
  ['AEST', /could be Australia\/Brisbane or Australia\/Sydney/],
  ['Mars/Olympus', /not a time zone/],
  ['local', /not a time zone/],
])('the zone %j is refused', (value, words) => {
  expect(() => readTimeZone(value, 'Zone')).toThrow(words);
});

const ZONES =
  `UTC America/New_York America/Chicago America/Phoenix America/Los_Angeles America/St_Johns
  America/Sao_Paulo Europe/London Europe/Dublin Europe/Berlin Africa/Cairo Asia/Jerusalem Asia/Dubai
  Asia/Kolkata Asia/Kathmandu Asia/Shanghai Asia/Singapore Australia/Brisbane Australia/Sydney
  Australia/Lord_Howe Pacific/Auckland Pacific/Honolulu Pacific/Kiritimati`.split(/\s+/);
const DAYS = [
  'yyyy-MM-dd',
  'yyyy/M/d',
  'M/d/yyyy',
  'dd/MM/yyyy',
  'd.M.yy',
  'M-d-yy',
  'd-MMM-yy',
  'd MMMM yyyy',
  'MMM d, yyyy',
  'DDD',
  'DDDD',
  'ccc, dd MMM yyyy',
];
const CLOCKS = ['HH:mm', 'H:mm:ss', 'HH:mm:ss.SSS', 'h:mm a', 'hh:mma', 't'];
const ZONE_SPELLINGS = [
  '',
  'ZZ',
  ' ZZZ',
  " 'GMT'Z",
  ' z',
  ' (z)',
  'ZZ[z]',
  ' ZZZZ',
  ' (ZZZZ)',
  ' ZZZZZ',
  " 'GMT'ZZZ (ZZZZZ)",
];
const LOCALES = [
  'en-US',
  'en-US',
  'en-GB',
  'en-AU',
  'en-IN',
  'de',
  'fr',
  'es',
  'pt',
  'pl',
  'fi',
  'ja',
  'ko',
];

describe('a word that is a zone, and a weekday in some language', () => {
  const read = (text) => readSendTime(text, { now: NOW, timeZone: 'Europe/Warsaw' }).toISOString();

  test.each(['09:00 - pt., 15 sty 2027', '15.01.2027 (Pt.) 09:00', '14. 1. 2027 9:00 čt'])(
    'is refused in %s',
    (text) => expect(() => read(text)).toThrow(/could be its weekday or a time zone/),
  );

  test.each([
    '9am PT, 15 Jan 2027',
    '15 Jan 2027 9am pt',
    '15 Jan 2027 9am PT.',
    '15 Jan 2027 11am ct',
  ])('is the zone in %s', (text) => expect(read(text)).toBe('2027-01-15T17:00:00.000Z'));
});

test('an instant in any format, zone and language is read as that instant, or refused', () => {
  const any = (values) => fc.constantFrom(...values);
  const minute = fc.noBias(fc.integer({ min: 0, max: 365 * 24 * 60 }));
  const counts = { read: 0, refused: 0 };
  fc.assert(
    fc.property(
      fc.tuple(minute, any(ZONES), any(ZONES), any(LOCALES)),
      fc.tuple(any(DAYS), any(CLOCKS), any(ZONE_SPELLINGS), fc.boolean()),
      ([minutes, zone, otherZone, locale], [day, clock, zoneSpelling, timeFirst]) => {
        const instant = NOW + minutes * 60_000;
        const format = timeFirst
          ? `${clock}${zoneSpelling} - ${day}`
          : `${day} ${clock}${zoneSpelling}`;
        const text = DateTime.fromMillis(instant, { zone, locale }).toFormat(format);
        let read;
        try {
          read = readSendTime(text, {
            now: instant - 86_400_000,
            timeZone: zoneSpelling ? otherZone : zone,
          });
        } catch (error) {
          counts.refused++;
          // Too early or too late would be a misreading that only the limits caught.
          expect(error.message).not.toMatch(/in the past|too far ahead/);
          return expect(error).toBeInstanceOf(InputError);
        }
        counts.read++;
        expect([text, read?.getTime()]).toEqual([text, instant]);
      },
    ),
    { seed: 20270115, numRuns: runs(1_000) },
  );
  expect(counts.read).toBeGreaterThan(2 * counts.refused);
});
