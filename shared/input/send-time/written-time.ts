import { DateTime } from 'luxon';
import { datesMeant, isEnglishWeekday } from './dates';

/** A date and time as written, held in UTC so that no zone has touched it yet. */
export interface WrittenTime {
  wallClock: DateTime;
  /** Whatever stands beside the date and time. Each must prove to be a zone. */
  zones: string[];
}

type Reading = WrittenTime | { problem: string };

const NOT_A_TIME = { problem: 'is not a date and time.' };
const NO_TIME_OF_DAY = { problem: 'has no time of day.' };
const DAY_MS = 86_400_000;

const BRACKET = /\([^()]*\)|\[[^[\]]*\]/g;
const HALF_DAY = ' ?(?<half>[ap])\\.? ?m\\b\\.?';
/** In order of certainty: 9:00, then 9.00, 9h00, 9 am and 9 Uhr. */
const TIMES = [
  `(?<![\\d:+])(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?(?![\\d:])(?:${HALF_DAY}| ?(?:uhr|hrs|h)\\b)?`,
  `(?<![\\d./-])(?<hour>\\d\\d?)(?:\\.(?<minute>\\d\\d))?(?:${HALF_DAY}| uhr\\b)`,
  `(?<![\\d./-])(?<hour>\\d\\d?) ?h(?: ?(?<minute>\\d\\d))?\\b`,
  `(?<=\\d{4}\\D* )(?<hour>\\d\\d?)\\.(?<minute>\\d\\d)(?:\\.(?<second>\\d\\d))?(?= |$)`,
].map((source) => new RegExp(source, 'i'));
/** What leads from a date to its time: "T", "at", "um", "a las". */
const LEAD_IN = /(?:(?<=\d)t|(?<![^ ,])(?:at|@|um|à|a las?|às|alle(?: ore)?|om|kl\.?|klo|o|в) ?)$/i;

function timeOfDay(parts: Record<string, string | undefined>): number | undefined {
  const [hour = 0, minute = 0, second = 0] = [parts.hour, parts.minute, parts.second].map((part) =>
    Number(part ?? 0),
  );
  const half = parts.half?.toLowerCase();
  const hours = half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour;
  const millis =
    ((hours * 60 + minute) * 60 + second) * 1000 +
    Number((parts.fraction ?? '').padEnd(3, '0').slice(0, 3));
  const isSound = minute < 60 && second < 60 && (half ? hour >= 1 && hour <= 12 : millis <= DAY_MS);
  return isSound ? millis : undefined;
}

/** "09:00-10:00" is an hour's slot, or nine o'clock in Hawaii. */
function mayBeSpan(
  before: string,
  time: Record<string, string | undefined>,
  after: string,
): boolean {
  const [, gap, end, minutes] = /^( ?- |-)(\d\d?)(:\d\d)?(?!\d)/.exec(after) ?? [];
  // In "9:00 - 15 Jan 2027", the dash leads to the date.
  if (end === undefined || /\dt$/i.test(before) || !(minutes || /\d/.test(before))) return false;
  return gap !== '-' || !!time.half || (!time.second && Number(end) >= Number(time.hour));
}

/** What follows the time may be the date, with a zone ahead of it or behind it. */
function findDate(
  before: string,
  after: string,
): { dates: DateTime[]; zones: string[] } | undefined {
  const words = after.split(/[ ,]+/).filter(Boolean);
  for (let length = words.length; length >= 0; length--) {
    for (let start = 0; start + length <= words.length; start++) {
      const dates = datesMeant(`${before} ${words.slice(start, start + length).join(' ')}`);
      const zones = [words.slice(0, start), words.slice(start + length)].map((part) =>
        part.join(' '),
      );
      if (dates.length > 0) return { dates, zones };
    }
  }
  return undefined;
}

/** A sheet counts days from the end of 1899, with the time of day as the fraction. */
function fromSerial(days: string, fraction = ''): Reading {
  if (!Number(fraction)) return NO_TIME_OF_DAY;
  const seconds = Number(`0.${fraction}`) * 86_400;
  const isWholeMinute = Math.abs(seconds - Math.round(seconds / 60) * 60) < 0.001;
  if (fraction.length < 5 && !isWholeMinute)
    return { problem: "is a sheet's date that was rounded, and has lost its minutes." };
  return {
    wallClock: DateTime.utc(1899, 12, 30).plus({
      days: Number(days),
      seconds: Math.round(seconds),
    }),
    zones: [],
  };
}

export function readWrittenTime(written: string): Reading {
  const [, days, fraction] = /^(\d{5})(?:[.,](\d+))?$/.exec(written) ?? [];
  if (days) return fromSerial(days, fraction);

  const spelt = written
    .replace(/\s+/g, ' ')
    .replace(
      /^(\d{4})-?(\d\d)-?(\d\d)T(\d\d)(\d\d)(\d\d)?(?!\d)/,
      (_all, y, m, d, hour, minute, second = '00') => `${y}-${m}-${d}T${hour}:${minute}:${second}`,
    )
    .replace(/(?: - | \()US (?:&|and) Canada(?:(?<=\(US.*)\))?/i, '')
    .replace(/\b(?:12(?::00)? ?)?noon\b/i, '12:00 pm');
  const brackets = spelt.match(BRACKET)?.map((bracket) => bracket.slice(1, -1).trim()) ?? [];
  const text =
    `${spelt.replace(BRACKET, ' ').trim()} ${brackets.filter(isEnglishWeekday).join(' ')}`.trim();

  const time = TIMES.map((pattern) => pattern.exec(text)).find(Boolean);
  if (!time?.groups) {
    const [date, other] = datesMeant(text);
    return date && other
      ? eitherDay(date, other, ' It also has no time of day.')
      : date
        ? NO_TIME_OF_DAY
        : NOT_A_TIME;
  }
  const [before, after] = [text.slice(0, time.index), text.slice(time.index + time[0].length)];
  if (mayBeSpan(before, time.groups, after))
    return {
      problem:
        'could be a span of time, or a time with an offset. Give one time, and put UTC before an offset.',
    };
  const millis = timeOfDay(time.groups);
  const found = findDate(before.replace(LEAD_IN, ''), after);
  const [date, other] = found?.dates ?? [];
  if (!found || !date || millis === undefined) return NOT_A_TIME;
  if (other) return eitherDay(date, other);
  const zones = [...found.zones, ...brackets.filter((inner) => !isEnglishWeekday(inner))];
  return {
    wallClock: date.plus(millis),
    zones: zones.map((zone) => zone.replace(/^- (?=\D)| -$|\.$/g, '')).filter(Boolean),
  };
}

function eitherDay(one: DateTime, other: DateTime, more = ''): Reading {
  const days = [one, other].map((date) => date.toFormat('d MMMM yyyy', { locale: 'en-US' }));
  return { problem: `is ambiguous: it could be ${days.join(' or ')}.${more}` };
}
