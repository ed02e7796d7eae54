import { DateTime, IANAZone } from 'luxon';
import { InputError } from '../errors';
import { isRecord } from '../model/json';
import { LIMITS } from '../limits';
import { delayUntil } from '../model/delay';
import { EMPTY_MAPPING, isBlank, readName, show, toAscii } from './values';

const FIELD = 'Send At';
const EXAMPLE = 'Write it like 2027-01-15 09:00 or 15 Jan 2027 9:00 am.';
const LONGEST_SPELLING = 100;

const DATES = [
  'yyyy-M-d',
  'yyyy/M/d',
  'd MMM yyyy',
  'd MMMM yyyy',
  'MMM d yyyy',
  'MMMM d yyyy',
  'd-MMM-yyyy',
];
const TIMES = ['H:mm', 'H:mm:ss', 'H:mm:ss.u', 'h:mm a', 'h:mm:ss a', 'h a'];
const OFFSET = / ?(?:(?:utc|gmt)? ?([+-]\d{1,2})(?::?(\d\d))?|utc|gmt|z)$/;

function tidy(text: string): string {
  return text
    .toLowerCase()
    .replace(/ ?\([^()]*\)$/, '')
    .replace(/(?<=\d)t(?=\d)/, ' ')
    .replace(/(\d) ?([ap])\.?m\b\.?/, '$1 $2m')
    .replace(/(?<=\d)(st|nd|rd|th)\b/, '')
    .replace(/\bsept\b/, 'sep')
    .replace(/,|\b(at|of)\b|(?<=[a-z])\./g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The date and time as written, held in UTC so that no zone has touched them yet. */
function readWallClock(text: string): DateTime | undefined {
  const weekday = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]* /.exec(text);
  const rest = text.slice(weekday?.[0].length);
  // Luxon would read "13:00 am" as 13:00.
  if (/\b(1[3-9]|2\d|0+)(:\d\d){0,2} [ap]m$/.test(rest.replace(/(:\d\d)+(?= [ap]m$)/, '')))
    return undefined;
  for (const date of DATES) {
    for (const time of TIMES) {
      const parsed = DateTime.fromFormat(rest, `${date} ${time}`, { zone: 'utc', locale: 'en-US' });
      if (!parsed.isValid) continue;
      return !weekday || parsed.toFormat('ccc').toLowerCase() === weekday[1] ? parsed : undefined;
    }
  }
  return undefined;
}

export function readTimeZone(value: unknown, field: string): string {
  const name = readName(value, field);
  if (/\/|^utc$/i.test(name) && IANAZone.isValidZone(name)) return name;
  throw new InputError(field, `${show(value)} is not a time zone. Write it like Asia/Singapore.`);
}

function inZone(wallClock: DateTime, zone: string | undefined, value: unknown): number {
  if (!zone || !IANAZone.isValidZone(zone)) {
    throw new InputError(
      FIELD,
      `${show(value)} has no time zone. Add one, as in 2027-01-15T09:00:00+11:00.`,
    );
  }
  const local = wallClock.setZone(zone, { keepLocalTime: true });
  const skipped = local.hour !== wallClock.hour || local.minute !== wallClock.minute;
  if (skipped || local.getPossibleOffsets().length > 1) {
    throw new InputError(
      FIELD,
      `${show(value)} ${skipped ? 'does not exist' : 'happens twice'} in ${zone}, as the clocks change then. Choose another time, or add an offset such as +11:00.`,
    );
  }
  return local.toMillis();
}

function whyUnreadable(text: string): string {
  if (/^\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}\b/.test(text)) {
    return 'is ambiguous: some countries write the day first, others the month.';
  }
  return readWallClock(`${text} 0:00`) ? 'has no time of day.' : 'is not a date and time.';
}

function parseText(value: string, zone: string | undefined): number {
  const ascii = value.length > LONGEST_SPELLING ? '' : toAscii(value);
  // Unix time, in seconds or milliseconds. Within the 24 days allowed, the two can't be confused.
  if (/^\d{10}$|^\d{13}$/.test(ascii)) return Number(ascii.padEnd(13, '0'));
  if (/^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:?\d\d)$/.test(ascii)) {
    const iso = DateTime.fromISO(ascii);
    if (iso.isValid) return iso.toMillis();
  }

  const text = tidy(ascii);
  const offset = /:\d\d|[ap]m\b/.test(text) ? OFFSET.exec(text) : null;
  const wallClock = readWallClock(text.slice(0, offset?.index));
  const [hours, minutes] = [Math.abs(Number(offset?.[1] ?? 0)), Number(offset?.[2] ?? 0)];
  if (!wallClock || hours > 14 || minutes > 59) {
    throw new InputError(FIELD, `${show(value)} ${whyUnreadable(text)} ${EXAMPLE}`);
  }
  if (!offset) return inZone(wallClock, zone, value);
  return (
    wallClock.toMillis() - (offset[1]?.startsWith('-') ? -1 : 1) * (hours * 60 + minutes) * 60_000
  );
}

function toMillis(value: unknown, zone: string | undefined): number {
  if (typeof value === 'string' || typeof value === 'number') return parseText(String(value), zone);
  // Dates and DateTimes come from the host's own realm and luxon, where instanceof fails.
  const isDate = Object.prototype.toString.call(value) === '[object Date]';
  const millis = isDate || (isRecord(value) && value.isLuxonDateTime) ? Number(value) : NaN;
  if (!Number.isNaN(millis)) return millis;
  throw new InputError(
    FIELD,
    `${isDate ? 'an invalid date' : show(value)} is not a date and time. ${EXAMPLE}`,
  );
}

/** The instant to send at; undefined means now. What can't be read is refused, never sent now. */
export function readSendTime(
  value: unknown,
  { now, timeZone }: { now: number; timeZone?: string },
): Date | undefined {
  if (value === EMPTY_MAPPING) {
    throw new InputError(
      FIELD,
      'the mapped field is empty. Give a time, or the word "now" to send at once.',
    );
  }
  if (isBlank(value) || (typeof value === 'string' && /^now$/i.test(value.trim())))
    return undefined;

  const time = new Date(toMillis(value, timeZone));
  if (now - time.getTime() > LIMITS.lateSendMs) {
    throw new InputError(
      FIELD,
      `${time.toISOString()} is in the past. Give a later time, or the word "now" to send at once.`,
    );
  }
  return delayUntil(time, now) > 0 ? time : undefined;
}
