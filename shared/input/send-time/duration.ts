import { DateTime } from 'luxon';
import { InputError } from '../../errors';
import { LIMITS } from '../../limits';
import { DAY_MS, firstInstantAt, MINUTE_MS, wallClockAt } from '../../model/time';
import { isBlank, readName, readScalar, show, toAscii } from '../values';

/** Months and days are those of the calendar, so a day can have 23 or 25 hours. */
export interface Duration {
  months: number;
  days: number;
  minutes: number;
}

const UNITS: [spelling: RegExp, part: keyof Duration, size: number][] = [
  [/^(?:yrs?|years?)$/, 'months', 12],
  [/^months?$/, 'months', 1],
  [/^(?:w|wks?|weeks?)$/, 'days', 7],
  [/^(?:d|days?)$/, 'days', 1],
  [/^(?:h|hrs?|hours?)$/, 'minutes', 60],
  [/^(?:m|mins?|minutes?)$/, 'minutes', 1],
];

const SMALL =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const NUMBER_IN_WORDS = new RegExp(
  `\\b(?:(${TENS.join('|')})(?:[ -](${SMALL.slice(1, 10).join('|')}))?|(${SMALL.join('|')}))(?= )`,
  'g',
);

const inDigits = (_all: string, tens?: string, ones?: string, small?: string): string =>
  String((tens ? 20 + 10 * TENS.indexOf(tens) : 0) + SMALL.indexOf(ones ?? small ?? 'zero'));

const AMOUNT = /(\d+(?:\.\d+)?) ?([a-z]+)/g;
const DAY_MINUTES = 24 * 60;
const LONGEST_MINUTES = 366 * DAY_MINUTES;

/** The same for "1 day" and "24 hours". A month counts as 30 days. */
export const roughMinutes = ({ months, days, minutes }: Duration): number =>
  (months * 30 + days) * DAY_MINUTES + minutes;

/** Months and days move on the calendar, to the same time of day. Minutes are elapsed time. */
export function moved(time: number, sign: number, length: Duration, zone: string): number {
  const { months, days, minutes } = length;
  if (months === 0 && days === 0) return time + sign * minutes * MINUTE_MS;
  let wallClock = wallClockAt(time, zone);
  if (months > 0)
    wallClock = DateTime.fromMillis(wallClock, { zone: 'utc' })
      .plus({ months: sign * months })
      .toMillis();
  return firstInstantAt(wallClock + sign * days * DAY_MS, zone) + sign * minutes * MINUTE_MS;
}

/** "1 day", "2 hours", "1h 30m" or "1 week and 2 days before". */
export function readDuration(value: unknown, field: string): Duration {
  const refuse = (problem: string): InputError =>
    new InputError(field, `${show(value)} ${problem} Write it like 1 day, 2 hours or 30 minutes.`);
  const text = toAscii(readScalar(value, field))
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^(?:half an?|a half) hour/, '30 minutes')
    .replace(/^an? /, '1 ')
    .replace(NUMBER_IN_WORDS, inDigits)
    .replace(/after/i.test(field) ? / (?:after|later)$/ : / before$/, '');
  const duration: Duration = { months: 0, days: 0, minutes: 0 };
  if (text === '0') return duration;
  if (/^[\d.]+$/.test(text)) throw refuse('has no unit.');
  if (/^\d ?m$/.test(text)) throw refuse('could be minutes or months.');
  if (
    text.length > LIMITS.timeLength ||
    !/^#(?:,? ?(?:and )?#)*$/.test(text.replace(AMOUNT, '#')) ||
    text.includes('#')
  )
    throw refuse('is not a length of time.');

  for (const [, amount, word = ''] of text.matchAll(AMOUNT)) {
    const [, part, size = 0] = UNITS.find(([spelling]) => spelling.test(word)) ?? [];
    if (!part) throw refuse('is not in minutes, hours, days, weeks, months or years.');
    const count = Number((Number(amount) * size).toFixed(6));
    if (!Number.isInteger(count)) throw refuse(`is not a whole number of ${part}.`);
    duration[part] += count;
  }
  if (roughMinutes(duration) > LONGEST_MINUTES)
    throw refuse('is more than a year, which is the limit.');
  return duration;
}

/** How long before or after an event a text goes. */
export interface Offset extends Duration {
  /** Its place among the step's entries. */
  index: number;
  /** As the builder wrote it. */
  written: string;
  /** Written like a list, as in "1 day, 2 hours" or "48h 24h", though it is one sum. */
  looksLikeSeveral: boolean;
}

export function readOffset(entry: unknown, label: string, index: number): Offset {
  const duration = readDuration(entry, label);
  const written = readName(entry, label);
  const looksLikeSeveral = /,|and|\d\s*([a-z]+)\s+\d+\s*\1/i.test(written);
  return { ...duration, index, written, looksLikeSeveral };
}

/** One length of time or a list of them. An entry that was added and left empty is passed over. */
export function readLeadTimes(value: unknown, label: string): Offset[] {
  const entries: unknown[] = [value].flat(2).filter((entry) => !isBlank(entry));
  return (entries.length > 0 ? entries : ['']).map((one, index) => readOffset(one, label, index));
}
