import { DateTime } from 'luxon';
import { DAY_MS } from '../../model/time';
import { type DateOrder, datesMeant, isEnglishWeekday, mayBeWeekday } from './dates';

/** A date and time as written, held in UTC so that no zone has touched it yet. */
export interface WrittenTime {
  wallClock: number;
  /** Whatever stands beside the date and time. Each must prove to be a zone. */
  zones: string[];
}

/** A date with no time of day, at midnight UTC. */
export interface WrittenDay {
  day: number;
}

/** `fix` is set where an example of a good time would not help. */
type Reading = WrittenTime | WrittenDay | { problem: string; fix?: string };

const NOT_A_TIME = { problem: 'is not a date and time.' };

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
  order?: DateOrder,
): { dates: number[]; zones: string[] } | undefined {
  const words = after.split(/[ ,]+/).filter(Boolean);
  for (let length = words.length; length >= 0; length--) {
    for (let start = 0; start + length <= words.length; start++) {
      const dates = datesMeant(`${before} ${words.slice(start, start + length).join(' ')}`, order);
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
  const day = Date.UTC(1899, 11, 30) + Number(days) * DAY_MS;
  if (!Number(fraction)) return { day };
  const seconds = Number(`0.${fraction}`) * 86_400;
  const isWholeMinute = Math.abs(seconds - Math.round(seconds / 60) * 60) < 0.001;
  if (fraction.length < 5 && !isWholeMinute)
    return { problem: "is a sheet's date that was rounded, and has lost its minutes." };
  return { wallClock: day + Math.round(seconds) * 1000, zones: [] };
}

/** Most sheets write "2027-01-15 09:00", and thousands of those need no search for their parts. */
function readPlain(written: string): WrittenTime | undefined {
  const [, date, day, time] = /^(\d{4}-\d\d-(\d\d))[ T](\d\d:\d\d(?::\d\d)?)$/.exec(written) ?? [];
  const parsed = new Date(date ? `${date}T${time}Z` : NaN);
  return parsed.getUTCDate() === Number(day)
    ? { wallClock: parsed.getTime(), zones: [] }
    : undefined;
}

function readInOrder(written: string, order?: DateOrder): Reading {
  const [, days, fraction] = /^(\d{5})(?:[.,](\d+))?$/.exec(written) ?? [];
  if (days) return fromSerial(days, fraction);

  const spelt = written
    .replace(/\s+/g, ' ')
    .replace(
      /^(\d{4})-?(\d\d)-?(\d\d)T(\d\d)(\d\d)(\d\d)?(?!\d)/,
      (_all, y, m, d, hour, minute, second = '00') => `${y}-${m}-${d}T${hour}:${minute}:${second}`,
    )
    .replace(/^(20\d\d)(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/(?: - | \()US (?:&|and) Canada(?:(?<=\(US.*)\))?/i, '')
    .replace(/\b(?:12(?::00)? ?)?noon\b/i, '12:00 pm');
  const brackets = spelt.match(BRACKET)?.map((bracket) => bracket.slice(1, -1).trim()) ?? [];
  const text =
    `${spelt.replace(BRACKET, ' ').trim()} ${brackets.filter(isEnglishWeekday).join(' ')}`.trim();

  const time = TIMES.map((pattern) => pattern.exec(text)).find(Boolean);
  if (!time?.groups) {
    const [date, other] = datesMeant(text, order);
    if (date === undefined) return NOT_A_TIME;
    return other === undefined ? { day: date } : eitherDay(date, other);
  }
  const [before, after] = [text.slice(0, time.index), text.slice(time.index + time[0].length)];
  if (mayBeSpan(before, time.groups, after))
    return {
      problem:
        'could be a span of time, or a time with an offset. Give one time, and put UTC before an offset.',
    };
  const millis = timeOfDay(time.groups);
  const found = findDate(before.replace(LEAD_IN, ''), after, order);
  const [date, other] = found?.dates ?? [];
  if (!found || date === undefined || millis === undefined) return NOT_A_TIME;
  if (other !== undefined) return eitherDay(date, other);
  const zones = [...found.zones, ...brackets.filter((inner) => !isEnglishWeekday(inner))];
  const unclear = zones.flatMap((zone) => zone.split(' ')).find((word) => mayBeWeekday(word, date));
  if (unclear)
    return {
      problem: `has "${unclear}", which could be its weekday or a time zone.`,
      fix: 'Leave the weekday out, or write the zone in capitals.',
    };
  return {
    wallClock: date + millis,
    zones: zones.map((zone) => zone.replace(/^- (?=\D)| -$|\.$/g, '')).filter(Boolean),
  };
}

function eitherDay(one: number, other: number): Reading {
  const days = [one, other].map((date) =>
    DateTime.fromMillis(date, { zone: 'utc' }).toFormat('d MMMM yyyy', { locale: 'en-US' }),
  );
  return {
    problem: `is ambiguous: it could be ${days.join(' or ')}.`,
    fix: 'Set the option Date Order, or write the year first.',
  };
}

/** A date that fits only the other order is refused: the dates around it are probably misread. */
export function readWrittenTime(written: string, order?: DateOrder): Reading {
  const reading = readPlain(written) ?? readInOrder(written, order);
  if (reading !== NOT_A_TIME) return reading;
  if (order && readInOrder(written) !== NOT_A_TIME) {
    return {
      problem: `does not have the ${order === 'dayFirst' ? 'day' : 'month'} first.`,
      fix: 'Correct the date, or the option Date Order.',
    };
  }
  const bare = written.replace(/\(?([a-z]+)\)?/gi, (all, word: string) =>
    isEnglishWeekday(word) ? '' : all,
  );
  if (bare === written || readInOrder(bare, order) === NOT_A_TIME) return reading;
  return { problem: 'has a weekday that does not fit its date.', fix: 'Correct one of them.' };
}
