import { InputError } from '../../errors';
import { isRecord, parseJson } from '../../model/json';
import { isBlank, isTooLong, onlyValue, show } from '../values';
import { foldWord } from '../words';

/** What a calendar gives for an event's start. */
export interface TimeParts {
  time: unknown;
  /** Further fields that claim to hold the time. */
  otherTimes?: unknown[];
  zones?: unknown[];
  ends?: unknown[];
}

/** Google Calendar's `start` has one of the first two, Outlook's the first, and Notion's date the last. */
const TIME_KEYS = ['datetime', 'date', 'start'];
const ZONE_KEYS = ['timezone', 'tz', 'tzid', 'zone'];
/** PHP's dates say how their zone is spelt. */
const KNOWN_KEYS = [...TIME_KEYS, ...ZONE_KEYS, 'end', 'timezonetype'];

/** iCalendar's start, with or without its name: DTSTART;TZID=Australia/Perth:20270115T110000. */
const ICALENDAR =
  /^(?:DTSTART)?(?:;?VALUE=DATE(?:-TIME)?)?(?:;?TZID=(?:"([^"]+)"|([^";]+)))?(?:;VALUE=DATE(?:-TIME)?)?:(\d{8}(?:T\d{4,6}Z?)?)$/i;

export const isDate = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object Date]';

const isGroup = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && !value.isLuxonDateTime && !isDate(value);

/** Any other key is refused: it may hold the time of day, or say that the event is cancelled. */
function partsOfGroup(group: Record<string, unknown>, field: string): TimeParts {
  const entries = Object.entries(group)
    .filter(([, value]) => !isBlank(value))
    .map(([key, value]) => ({ key, name: foldWord(key), value: onlyValue(value) }));
  const valuesOf = (names: string[]): unknown[] =>
    names.flatMap((wanted) =>
      entries.filter(({ name }) => name === wanted).map(({ value }) => value),
    );
  const [time, ...otherTimes] = valuesOf(TIME_KEYS);
  const unknown = entries.find(({ name }) => !KNOWN_KEYS.includes(name));
  if (!unknown && !isGroup(time))
    return { time, otherTimes, zones: valuesOf(ZONE_KEYS), ends: valuesOf(['end']) };
  const which = unknown ? `, of which ${show(unknown.key)} can't be read` : '';
  throw new InputError(
    field,
    `this is a group of fields${which}. Map the one that holds the event's start. If its time of day or its zone is in another, map them side by side, like 2027-01-15 09:00 Australia/Perth.`,
  );
}

/** Takes a group of fields or an iCalendar line apart. Any other value is just the time. */
export function partsOf(value: unknown, field: string): TimeParts {
  if (isGroup(value)) return partsOfGroup(value, field);
  if (typeof value !== 'string' || isTooLong(value)) return { time: value };
  const text = value.trim();
  // A host writes a group as JSON when it is mapped into a text field.
  const parsed = text.startsWith('{') ? parseJson(text) : undefined;
  if (isGroup(parsed)) return partsOfGroup(parsed, field);
  const [, quoted, zone = quoted, time] = ICALENDAR.exec(text) ?? [];
  return time && !text.startsWith(':') ? { time, zones: zone ? [zone] : [] } : { time: value };
}
