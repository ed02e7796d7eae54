import { InputError, refusingAs } from '../../errors';
import type { OnDoubt } from '../../errors/findings';
import { isRecord } from '../../model/json';
import { isHourOut } from '../../model/old-zone-data';
import { showTime } from '../../model/time';
import {
  EMPTY_MAPPING,
  ifReadable,
  isBlank,
  optional,
  readChoice,
  readName,
  show,
} from '../values';
import { DATE_ORDERS, type DateOrder } from './dates';
import { clockOf } from './span';
import { isDate, partsOf, type TimeParts } from './time-parts';
import {
  EXAMPLE,
  explain,
  type Instant,
  readTimeText,
  type TextSettings,
  type TimeReading,
} from './time-text';
import type { Problem, WrittenDay } from './written-time';
import { isPlace, readTimeZone, windowsZone } from './zones';

export { EXAMPLE, type Instant };

/** What settles a time that does not say everything itself. */
export interface TimeSettings {
  /** The zone of a time that names none. */
  timeZone?: string;
  /** The option Date Order, as a form delivers it. */
  dateOrder?: unknown;
  onDoubt?: OnDoubt;
  /** The clicks that give the run a time zone, if the host has such. */
  howToSetZone?: string;
}

/** Outlook writes seven decimals, and gives the zone in a field of its own. */
const OUTLOOK_TIME = /T\d\d:\d\d:\d\d\.\d{7}\s*$/;
const OUTLOOK_ALONE = {
  problem: "looks like Outlook's start.dateTime without its zone, which is usually UTC.",
  fix: 'Map the whole "start", or add the zone after the time.',
};
const TWO_TIMES = {
  problem: 'comes with a second field for the start.',
  fix: 'Map one, or map the date and the time of day side by side, like 2027-01-15 09:00.',
};

export const readDateOrder = (value: unknown): DateOrder | undefined =>
  optional(value, 'Date Order', (given, field) => readChoice(given, field, DATE_ORDERS));

const placeOf = (zone: unknown): Pick<Instant, 'place'> =>
  typeof zone === 'string' && isPlace(zone) ? { place: zone } : {};

function readValue(value: unknown, field: string, settings: TextSettings): TimeReading {
  if (isBlank(value) || value === EMPTY_MAPPING) {
    throw new InputError(
      field,
      'this is empty. Enter a date, or check the field that is mapped to it.',
    );
  }
  if (typeof value === 'string' || typeof value === 'number')
    return readTimeText(String(value), field, settings);
  // Dates and DateTimes come from the host's own realm and luxon, where instanceof fails.
  const isLuxon = isRecord(value) && value.isLuxonDateTime && typeof value.valueOf === 'function';
  const instant = isDate(value) || isLuxon ? Number(value) : NaN;
  const zone = isLuxon && isRecord(value.zone) && value.zone.type === 'iana' && value.zone.name;
  // The host made it with the same data, from a clock's reading or from an instant.
  const old = typeof zone === 'string' && isHourOut(zone, instant) && { oldZone: { zone } };
  if (!Number.isNaN(instant)) return { time: { instant, ...placeOf(zone), ...old } };
  throw new InputError(
    field,
    `${isDate(value) ? 'an invalid date' : show(value)} is not a date and time. ${EXAMPLE}`,
  );
}

const readZone = (zone: unknown, field: string): string =>
  windowsZone(readName(zone, field)) ?? readTimeZone(zone, field);

/** The zone beside a time that has its own offset only says where the event is. */
function readInZone(parts: TimeParts, field: string, settings: TextSettings): TimeReading {
  const { time: value, zones = [] } = parts;
  if (zones.length === 0) return readValue(value, field, settings);
  const asWritten = readValue(value, field, { ...settings, timeZone: 'UTC' });
  if ('day' in asWritten.time) return asWritten;
  if (!asWritten.time.isZoneAssumed) {
    const place = placeOf(ifReadable(() => readZone(zones[0], field)));
    return { ...asWritten, time: { ...asWritten.time, ...place } };
  }
  const [timeZone, other] = new Set(zones.map((zone) => readZone(zone, field)));
  if (other) throw new InputError(field, `this has two zones, ${timeZone} and ${other}. Give one.`);
  const { time, doubt } = readValue(value, field, { ...settings, timeZone });
  return { time: { ...time, isZoneAssumed: false, ...placeOf(timeZone) }, doubt };
}

/** Even a field that does not change the time must hold what its name says. */
function doubtAbout(
  parts: TimeParts,
  isAllDay: boolean,
  field: string,
  order?: DateOrder,
): Problem | undefined {
  const { otherTimes = [], zones = [], ends = [] } = parts;
  if (otherTimes.length > 0) return TWO_TIMES;
  const isEnd = (end: unknown): unknown =>
    (!isAllDay && typeof end === 'string' && clockOf(end)) ||
    ifReadable(() => readValue(end, field, { order, timeZone: 'UTC' }));
  const unread =
    zones.find((zone) => !ifReadable(() => readZone(zone, field))) ??
    ends.find((end) => !isEnd(end));
  if (unread === undefined) return undefined;
  return {
    problem: `comes with ${show(unread)}, which can't be read.`,
    fix: 'Correct or remove it.',
  };
}

function readParts(
  parts: TimeParts,
  field: string,
  settings: TextSettings,
  onDoubt?: OnDoubt,
): Instant | WrittenDay {
  let reading: TimeReading | undefined;
  const read = (): TimeReading => (reading ??= readInZone(parts, field, settings));
  const report = (doubt: Problem): void =>
    onDoubt?.({
      check: 'bad_time.unclear',
      field,
      message: `${show(parts.time)} ${explain(doubt)}`,
      warning: () =>
        `${field}: ${show(parts.time)} ${doubt.problem} It was read as ${showReading(read(), settings)}. ${doubt.fix ?? EXAMPLE}`,
    });
  const isOutlookAlone =
    typeof parts.time === 'string' && OUTLOOK_TIME.test(parts.time) && !parts.zones?.length;
  // Before the reading, which may ask for the workflow's zone instead.
  if (isOutlookAlone) report(OUTLOOK_ALONE);
  if (parts.ends?.length && !settings.takesSpan)
    throw new InputError(field, 'this is a span of time, with an end. Map only its start.');

  const { time, doubt = doubtAbout(parts, 'day' in time, field, settings.order) } = read();
  // The other field probably holds the time of day.
  if ('day' in time && parts.otherTimes?.length)
    throw new InputError(field, `${show(parts.time)} ${explain(TWO_TIMES)}`);
  if (doubt && !isOutlookAlone) report(doubt);
  return time;
}

const showReading = ({ time }: TimeReading, { timeZone }: TextSettings): string =>
  'day' in time ? new Date(time.day).toISOString().slice(0, 10) : showTime(time.instant, timeZone);

/** An instant, or a date that has no time of day. All of the value is read, or it is refused. */
export function readTime(
  value: unknown,
  field: string,
  {
    dateOrder,
    onDoubt,
    timeZone,
    howToSetZone,
    takesSpan,
  }: TimeSettings & Pick<TextSettings, 'takesSpan'>,
): Instant | WrittenDay {
  const settings = { timeZone, howToSetZone, takesSpan, order: readDateOrder(dateOrder) };
  return refusingAs('bad_time', () => readParts(partsOf(value, field), field, settings, onDoubt));
}
