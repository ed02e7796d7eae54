import { DateTime } from 'luxon';
import { DAY_MS } from '../../model/time';
import { show } from '../values';
import { findClock, type FoundClock, timeOfDay } from './clock';
import { type DateOrder, datesMeant, isEnglishWeekday, mayBeWeekday, yearIn } from './dates';
import { findSpan, type Span, startOf, tailKind } from './span';
import { isOffsetInUse } from './zones';

/** `fix` is set where an example of a good time would not help. */
export interface Problem {
  problem: string;
  fix?: string;
  /** An option of the step would settle it, for this value and for others like it. */
  needsOption?: boolean;
}

/** A date and time as written, held in UTC so that no zone has touched it yet. */
export interface WrittenTime {
  wallClock: number;
  /** Whatever stands beside the date and time. Each must prove to be a zone. */
  zones: string[];
  /** A second time, which is a span's end or an offset. */
  tail?: { text: string; kind: ReturnType<typeof tailKind> };
}

/** A date with no time of day, at midnight UTC. */
export interface WrittenDay {
  day: number;
}

/** A `doubt` is a reason why the reading may be wrong. */
type Reading = ((WrittenTime | WrittenDay) & { doubt?: Problem }) | Problem;

const NOT_A_TIME = { problem: 'is not a date and time.' };
const FOUR_DIGITS = 'Write the date with its year in four digits, like 15 Jan 2027.';
const NO_YEAR = { problem: 'is not a date and time: it has no year.', fix: FOUR_DIGITS };
const UNSURE_YEAR = {
  problem: 'may have no year, as its two digits could be a day or an hour.',
  fix: FOUR_DIGITS,
};
export const SPAN_OR_OFFSET = {
  problem: 'could be a span of time, or a time with an offset.',
  fix: 'Give only the start, or write the offset like UTC-05:00.',
};
const COUNT_OR_OFFSET = {
  problem: 'has a number in brackets, which could be a note or an offset.',
  fix: 'Remove it, or write the offset like UTC+1.',
};
const AM_OR_PM = {
  problem: 'could be am or pm.',
  fix: 'Add am or pm. On the 24-hour clock, write 07:30 for the morning and 19:30 for the evening.',
};

/** Chinese, Japanese and Korean put am and pm before the time. Japanese calls the twelfth hour 0. */
const HALF_DAY_FIRST = /(?:(上午|午前|오전)|下午|午後|오후) ?(\d\d?:\d\d(?::\d\d)?)/;
const BRACKET = /\([^()]*\)|\[[^[\]]*\]/g;
/** What leads from a date to its time: "T", "at", "um", "a las". */
const LEAD_IN = /(?:(?<=\d)t|(?<![^ ,])(?:at|@|um|à|a las?|às|alle(?: ore)?|om|kl\.?|klo|o|в) ?)$/i;
/** An offset that has no UTC before it. */
const BARE_OFFSET = /^[+-] ?[\d:]+/;
/** A minus that may be a dash before a second time, or a plus that may mean "and". */
const LOOSE_SIGN = /^-\d\d?(?!\d)|^[+-] \d/;

function eitherDay(one: number, other: number): Problem {
  const days = [one, other].map((date) =>
    DateTime.fromMillis(date, { zone: 'utc' }).toFormat('d MMMM yyyy', { locale: 'en-US' }),
  );
  return {
    problem: `is ambiguous: it could be ${days.join(' or ')}.`,
    fix: 'Set the option Date Order, or write the year first.',
    needsOption: true,
  };
}

function readDay(text: string, order?: DateOrder): (WrittenDay & { doubt?: Problem }) | Problem {
  const [day, other] = datesMeant(text, order);
  if (day === undefined) {
    // In a leap year, every day and month make a date.
    const lacksYear = !/\d{4}/.test(text) && datesMeant(`${text} 2028`).length > 0;
    return lacksYear ? NO_YEAR : NOT_A_TIME;
  }
  const year = yearIn(text);
  if (year === 'none') return NO_YEAR;
  if (other !== undefined) return eitherDay(day, other);
  return year === 'sure' ? { day } : { day, doubt: UNSURE_YEAR };
}

/** What follows the time may be the date or its year, with a zone ahead of it or behind it. */
function findDate(found: FoundClock, order?: DateOrder): { date: string; zones: string[] } {
  const before = found.before.replace(LEAD_IN, '');
  const words = found.after.split(/[ ,]+/).filter(Boolean);
  for (let length = words.length; length >= 0; length--) {
    for (let start = 0; start + length <= words.length; start++) {
      const rest = words.slice(start, start + length).join(' ');
      if (/\d/.test(before) && !/^\D*(?:(?<!-)\d{4}\D*)?$/.test(rest)) continue;
      const date = `${before} ${rest}`;
      if (datesMeant(date, order).length === 0) continue;
      const zones = [words.slice(0, start), words.slice(start + length)];
      return { date, zones: zones.map((part) => part.join(' ')) };
    }
  }
  return { date: /\d/.test(before) ? before : `${before} ${found.after}`, zones: [] };
}

/** Few things happen at "2:30" or "6:30" in the morning, and many people leave out the pm. */
const mayBeAfternoon = (found: FoundClock | Span): boolean =>
  /^[1-7]$/.test(found.clock.hour ?? '') &&
  !found.clock.half &&
  !found.clock.unit &&
  !('end' in found && (found.end.half || Number(found.end.hour) > 12));

function readDateAndTime(found: FoundClock | Span, brackets: string[], order?: DateOrder): Reading {
  const { date, zones: beside } = findDate(found, order);
  const written = readDay(date, order);
  if ('problem' in written) return written;
  const tail = 'tail' in found ? { text: found.tail, kind: tailKind(found) } : undefined;
  const millis = 'tail' in found && tail?.kind === 'end' ? startOf(found) : timeOfDay(found.clock);
  if (millis === undefined)
    return { problem: 'could start in the morning or the evening.', fix: 'Put am or pm on both.' };
  if (Number.isNaN(millis)) return NOT_A_TIME;

  const loose = beside.map((zone) => zone.replace(/^- (?=\D)| -$|^[-.]$/g, '')).filter(Boolean);
  const zones = [...loose, ...brackets].filter(Boolean);
  const unclear = zones
    .flatMap((zone) => zone.split(' '))
    .find((word) => mayBeWeekday(word, written.day));
  if (unclear)
    return {
      problem: `has "${unclear}", which could be its weekday or a time zone.`,
      fix: 'Leave the weekday out, or write the zone in capitals.',
    };
  const offset = loose.map((zone) => BARE_OFFSET.exec(zone)?.[0]).find(Boolean);
  if (offset && !isOffsetInUse(offset) && !/\dt$/i.test(found.before))
    return { problem: `has ${show(offset)} beside the time, which is not a time zone.` };
  const reading = { wallClock: written.day + millis, zones, tail };
  if (brackets.some((note) => /^[+-]\d$/.test(note))) return { ...reading, doubt: COUNT_OR_OFFSET };
  const doubt = loose.some((zone) => LOOSE_SIGN.test(zone)) ? SPAN_OR_OFFSET : written.doubt;
  return { ...reading, doubt: doubt ?? (mayBeAfternoon(found) ? AM_OR_PM : undefined) };
}

function readDateAlone(text: string, brackets: string[], order?: DateOrder): Reading {
  const written = readDay(text, order);
  const note = brackets.filter(Boolean).join(', ');
  if ('problem' in written || !note) return written;
  const doubt = {
    problem: `has ${show(note)} in brackets beside the date.`,
    fix: 'Remove it, or write a time of day without brackets.',
  };
  // With a time of day or a cancellation, it is certainly no all-day event.
  return /\d|cancel/i.test(note) ? doubt : { ...written, doubt };
}

/** A sheet counts days from the end of 1899, with the time of day as the fraction. */
function fromSerial(days: string, fraction = ''): Reading {
  const day = Date.UTC(1899, 11, 30) + Number(days) * DAY_MS;
  if (!Number(fraction)) return { day };
  const seconds = Number(`0.${fraction}`) * 86_400;
  const isWholeMinute = Math.abs(seconds - Math.round(seconds / 60) * 60) < 0.001;
  if (fraction.length < 5 && !isWholeMinute)
    return {
      problem: "is a sheet's date that was rounded, and has lost its minutes.",
      fix: 'In the sheet, format its column as a date and time.',
    };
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
    .replace(/(?<=Time)(?: - | \()US (?:&|and) Canada(?:(?<=\(US.*)\))?/i, '')
    .replace(
      HALF_DAY_FIRST,
      (_all, am: string | undefined, clock: string) =>
        ` ${clock.replace(/^0?0(?=:)/, '12')} ${am ? 'am' : 'pm'}`,
    )
    .replace(/\b(?:12(?::00)? ?)?noon\b/i, '12:00 pm');
  const inner = spelt.match(BRACKET)?.map((bracket) => bracket.slice(1, -1).trim()) ?? [];
  const brackets = inner.filter((word) => !isEnglishWeekday(word));
  const text = [spelt.replace(BRACKET, ' '), ...inner.filter(isEnglishWeekday)]
    .join(' ')
    .replace(/ +/g, ' ')
    .trim();

  const span = findSpan(text);
  const asSpan = span && readDateAndTime(span, brackets, order);
  // What looks like a span's start in "2027 Jan 15 - 9:00" is the day.
  if (asSpan && (asSpan !== NOT_A_TIME || !span.hasBareStart || !/\d{4}/.test(text))) return asSpan;
  const found = findClock(text);
  return found ? readDateAndTime(found, brackets, order) : readDateAlone(text, brackets, order);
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
  const without = bare === written ? reading : readInOrder(bare, order);
  if (without === NOT_A_TIME || without === NO_YEAR) return without;
  return { problem: 'has a weekday that does not fit its date.', fix: 'Correct one of them.' };
}
