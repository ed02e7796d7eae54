import { DateTime } from 'luxon';
import { EMPTY_MAPPING, readSendTime } from 'sentlyplus-core';
import { NOW } from '../../support/core';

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
  ['15.01.2027 09:00', /ambiguous/],
  ['soon', /not a date and time/],
  ['2027-01-15', /no time of day/],
  ['2027-02-30 09:00', /not a date and time/],
  ['15 Jan 2027 13:00 am', /not a date and time/],
  ['Mon 15 Jan 2027 9:00', /not a date and time/],
  ['15 Jan 2027 9:00 EST', /not a date and time/],
  [46402.375, /not a date and time/],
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
