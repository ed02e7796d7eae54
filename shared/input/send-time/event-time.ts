import { InputError } from '../../errors';
import { isRecord, parseJson } from '../../model/json';
import { EMPTY_MAPPING, isBlank, onlyValue, readName } from '../values';
import { type Instant, readTime, type TimeSettings } from './read-time';
import { windowsZone } from './windows-zones';
import type { WrittenDay } from './written-time';
import { readTimeZone } from './zones';

const FIELD = 'Event Time';

/** Sheets and databases give a time of day alone a date in 1899, 1970 or 2000. It would be `past` for ever. */
const FIRST_YEAR = 2001;

/** A date alone is an all-day event. */
export type EventTime = Instant | WrittenDay;

/** Google Calendar's `start` has one of the first two, Outlook's the first, and Notion's date the last. */
const TIME_KEYS = ['dateTime', 'date', 'start'];
const ZONE_KEYS = ['timeZone', 'time_zone'];
const KNOWN_KEYS = [...TIME_KEYS, ...ZONE_KEYS, 'end'];

/** A host writes a group as JSON when it is mapped into a text field. */
const fromJson = (value: unknown): unknown =>
  (typeof value === 'string' && value.startsWith('{') && parseJson(value)) || value;

const isGroup = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) &&
  !value.isLuxonDateTime &&
  Object.prototype.toString.call(value) !== '[object Date]';

function readValue(value: unknown, settings: TimeSettings): EventTime {
  if (!isBlank(value) && value !== EMPTY_MAPPING) return readTime(value, FIELD, settings);
  throw new InputError(
    FIELD,
    'this is empty. Enter a date, or check the field that is mapped to it.',
  );
}

/** Any other key is refused: it may hold the time of day, or say that the event is cancelled. */
function readGroup(group: Record<string, unknown>, settings: TimeSettings): EventTime {
  const keys = Object.keys(group).filter((key) => !isBlank(group[key]));
  const valuesOf = (wanted: string[]): unknown[] =>
    wanted.filter((key) => keys.includes(key)).map((key) => group[key]);
  const [time] = valuesOf(TIME_KEYS);
  if (isGroup(time) || keys.some((key) => !KNOWN_KEYS.includes(key))) {
    throw new InputError(
      FIELD,
      "this is a group of fields. Map the one that holds the event's start.",
    );
  }
  const [zone] = valuesOf(ZONE_KEYS);
  if (zone === undefined) return readValue(time, settings);

  // The group's zone counts only for a time that has no offset of its own.
  const asWritten = readValue(time, { ...settings, timeZone: 'UTC' });
  if ('day' in asWritten || !asWritten.isZoneAssumed) return asWritten;
  const timeZone = windowsZone(readName(zone, FIELD)) ?? readTimeZone(zone, FIELD);
  return { ...readValue(time, { ...settings, timeZone }), isZoneAssumed: false };
}

/** The start of an event as a sheet or a calendar gives it, however far ahead. */
export function readEventTime(given: unknown, settings: TimeSettings): EventTime {
  const value = fromJson(onlyValue(given));
  const event = isGroup(value) ? readGroup(value, settings) : readValue(value, settings);
  const year = new Date('day' in event ? event.day : event.instant).getUTCFullYear();
  if (year >= FIRST_YEAR) return event;
  throw new InputError(
    FIELD,
    `this is in the year ${year}, so it is probably a time of day without its date, or a date of birth. Map the date on which the event takes place, with its time.`,
  );
}
