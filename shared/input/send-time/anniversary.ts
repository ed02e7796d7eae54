// A day that comes back every year, such as a birthday.

import { InputError } from '../../errors';
import { LIMITS } from '../../limits';
import { isRecord, parseJson } from '../../model/json';
import { updated } from '../../model/old-zone-data';
import { DAY_MS, HOUR_MS, isZone, MINUTE_MS, wallClockAt } from '../../model/time';
import { onlyValue, readName, show, toAscii } from '../values';
import { datesMeant } from './dates';
import { EVENT_TIME } from './index';
import { type Instant, readDateOrder, readTime, type TimeSettings } from './read-time';
import type { WrittenDay } from './written-time';

/** Every day and month make a date in it. */
const LEAP_YEAR = 2000;

/** What sheets and databases show for a date that was never filled in. */
const STAND_INS = /^(?:(?:0001|1753|1900|1970)-01-01|1899-12-30|(?:1899|1969|9999)-12-31)$/;

/** The times of day in UTC that apps give a date: midnight, or noon, as that is the same date in most places. */
const NOON = [12 * HOUR_MS - MINUTE_MS, 12 * HOUR_MS];

const isoDate = (day: number): string => new Date(day).toISOString().slice(0, 10);

/** Rewrites the spellings that only a date of birth has. */
function respelt(value: unknown): unknown {
  const group = typeof value === 'string' && /^\s*\{/.test(value) ? parseJson(value) : value;
  // Google Contacts and Shopify give the parts.
  if (isRecord(group) && !group.isLuxonDateTime && 'month' in group && 'day' in group)
    return [LEAP_YEAR, group.month, group.day].map((part) => readName(part, EVENT_TIME)).join('-');
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  if (String(value).length > LIMITS.timeLength) return value;
  const text = toAscii(String(value));
  // Unix time from before 2001 could be a phone number, unless it is a midnight.
  const instant =
    /^-?\d{11,12}$/.test(text) || /^-\d{13}$/.test(text)
      ? Number(text)
      : /^-?\d{9}$/.test(text)
        ? Number(text) * 1000
        : NaN;
  if (instant % DAY_MS === 0) return isoDate(instant);
  const rewritten = text
    .replace(/^(?:--|0000-(?!00))(\d\d)-?(\d\d)$/, `${LEAP_YEAR}-$1-$2`)
    .replace(/^(19\d\d)(\d\d)(\d\d)$/, '$1-$2-$3')
    // A time with its own offset is on the date that it shows.
    .replace(/^(\d{4}-\d\d-\d\d)T[\d:.]+[+-](?!00:?00)\d\d:?\d\d$/, '$1');
  return rewritten === text ? value : rewritten;
}

function withoutYear(value: unknown, { dateOrder }: TimeSettings): number | undefined {
  if (typeof value !== 'string' || value.length > LIMITS.timeLength) return undefined;
  const text = toAscii(value);
  const dated = /[月월]/.test(text) ? `${LEAP_YEAR}/${text}` : `${text} ${LEAP_YEAR}`;
  // A sheet shows January 2019 as Jan-19.
  const mayHaveYear = /\d{3}|^\p{L}+-\d\d$/u.test(text);
  const [day, other] = mayHaveYear ? [] : datesMeant(dated, readDateOrder(dateOrder));
  if (other === undefined) return day;
  throw new InputError(
    EVENT_TIME,
    `${show(value)} is ambiguous: the day could be first, or the month. Set the option Date Order.`,
    'no_date_order',
  );
}

function dateOf(
  { instant, isZoneAssumed, place, oldZone }: Instant,
  settings: TimeSettings,
): number {
  const midnightOf = (time: number): number => Math.floor(time / DAY_MS) * DAY_MS;
  if (isZoneAssumed || (!place && instant === midnightOf(instant))) return midnightOf(instant);
  const zone = place ?? settings.timeZone;
  if (!zone || !isZone(zone)) {
    const fix = settings.howToSetZone ?? 'Map the date alone.';
    const problem = `its date depends on the time zone, and there is none. ${fix}`;
    throw new InputError(EVENT_TIME, problem, 'no_time_zone');
  }
  // Old zone data would make a midnight the day before, unless that data also made the instant.
  const wallClock = wallClockAt(instant, oldZone ? zone : updated(zone));
  const isNoon =
    NOON.includes(instant - midnightOf(instant)) && wallClock !== midnightOf(wallClock);
  return midnightOf(isNoon && !place ? instant : wallClock);
}

/** A date of any year, or of none, with no time of day. Where its year is not known, it is one long past. */
export function readAnniversary(given: unknown, settings: TimeSettings): WrittenDay {
  const value = respelt(onlyValue(given));
  const bare = withoutYear(value, settings);
  if (bare !== undefined) return { day: bare };
  const { dateOrder } = settings;
  const time = readTime(value, EVENT_TIME, { dateOrder, timeZone: 'UTC', takesSpan: true });
  const day = 'day' in time ? time.day : dateOf(time, settings);
  if (Number.isNaN(new Date(day).getTime()))
    throw new InputError(EVENT_TIME, 'this is not a date. Write it like 15 Jan 1990.', 'bad_time');
  // Two digits leave the century open.
  const hasYear = typeof value !== 'string' || /\d{4}/.test(value);
  if (!STAND_INS.test(isoDate(day))) return hasYear ? { day } : inYear({ day }, LEAP_YEAR);
  throw new InputError(
    EVENT_TIME,
    `${isoDate(day)} is what many apps show for an empty date. Clear it, or if it is real, write it without its year.`,
    'bad_time',
  );
}

/** 29 February is the 28th in other years. */
export function inYear({ day }: WrittenDay, year: number): WrittenDay {
  const date = new Date(day);
  const lastOfMonth = Date.UTC(year, date.getUTCMonth() + 1, 0);
  return { day: Math.min(Date.UTC(year, date.getUTCMonth(), date.getUTCDate()), lastOfMonth) };
}
