import { DateTime, FixedOffsetZone, Info } from 'luxon';
import { InputError, NoZoneError } from '../../errors';
import { isRecord } from '../../model/json';
import { optional, readChoice, show, toAscii } from '../values';
import { DATE_ORDERS, type DateOrder } from './dates';
import { readWrittenTime, type WrittenDay } from './written-time';
import { type ZoneMeaning, zonesOfCity } from './zone-names';
import { fixedZone, instantsIn, zonesMeant } from './zones';

/** What settles a time that does not say everything itself. */
export interface TimeSettings {
  /** The zone of a time that names none. */
  timeZone?: string;
  /** The option Date Order, as a form delivers it. */
  dateOrder?: unknown;
  /** Refuses a value whose reading is in doubt. Otherwise the reading stands, with a warning. */
  strictChecks?: boolean;
  warn?(warning: string): void;
  /** The clicks that give the run a time zone, if the host has such. */
  howToSetZone?: string;
}

export interface Instant {
  /** Epoch milliseconds. */
  instant: number;
  /** The value named no zone, so it was read in `timeZone`. */
  isZoneAssumed?: boolean;
}

export const EXAMPLE = 'Write it like 2027-01-15 09:00 or 15 Jan 2027 9:00 am.';
const NAME_THE_ZONE = 'Give one zone, like Asia/Singapore or +08:00.';
const LONGEST_SPELLING = 120;

/** JavaScript prints an offset and then its name, in the language of the computer. */
const PRINTED_DATE = /:\d\d:\d\d GMT[+-]\d{4} \([^()]+\)$/;

type Refuse = (problem: string) => InputError;

/** The zones that each part beside the time could mean. The workflow's, if there is no such part. */
function zonesOf(
  text: string,
  parts: string[],
  { timeZone: home, howToSetZone }: TimeSettings,
  refuse: Refuse,
): ZoneMeaning[][] {
  if (parts.length === 0) {
    if (home && Info.normalizeZone(home).isValid) return [[{ zone: home }]];
    const fix = howToSetZone ?? 'Add one, as in 2027-01-15T09:00:00+11:00.';
    throw new NoZoneError(refuse(`has no time zone. ${fix}`));
  }
  // "-05:00 EST" is two parts.
  const names = parts.flatMap((part) => /^(\S*[+-][\d:]+) (\D.*)$/.exec(part)?.slice(1) ?? [part]);
  const hasOffset = names.some(fixedZone);
  return names.flatMap((name, index) => {
    const meant = zonesMeant(name, home);
    // A city may only bear out an offset. Alone, "(Christmas)" or "(Reunion)" is just a note.
    const zones = meant.length === 0 && hasOffset ? zonesOfCity(name) : meant;
    if (zones.length > 0) return [zones];
    if (index === 1 && PRINTED_DATE.test(text)) return [];
    throw refuse(
      `has ${show(name)} beside the time, which is not a time zone. Remove it. ${EXAMPLE}`,
    );
  });
}

/** The one instant that all the parts allow. */
function instantOf(wallClock: number, parts: ZoneMeaning[][], refuse: Refuse): number {
  const [first = [], ...others] = parts.map((zones) =>
    zones.flatMap((zone) => instantsIn(wallClock, zone)),
  );
  const agreed = [...new Set(first)].filter((time) =>
    others.every((times) => times.includes(time)),
  );
  if (agreed.length === 1 && agreed[0] !== undefined) return agreed[0];

  const [only, ...more] = parts.flat();
  if (only && !only.season && more.length === 0) {
    throw refuse(
      `${agreed.length === 0 ? 'does not exist' : 'happens twice'} in ${only.zone}, as the clocks change then. Choose another time, or add an offset such as +11:00.`,
    );
  }
  const times = agreed.length > 0 ? agreed : [...new Set([first, ...others].flat())];
  const offsets = times.map((time) => FixedOffsetZone.instance((wallClock - time) / 60_000).name);
  if (offsets.length < 2)
    throw refuse('does not exist, as the clocks change then. Choose another time.');
  throw refuse(`could be in ${offsets.join(' or ')} on that day. ${NAME_THE_ZONE}`);
}

export const readDateOrder = (value: unknown): DateOrder | undefined =>
  optional(value, 'Date Order', (given, field) => readChoice(given, field, DATE_ORDERS));

function parseText(value: string, field: string, settings: TimeSettings): Instant | WrittenDay {
  const refuse: Refuse = (problem) => new InputError(field, `${show(value)} ${problem}`);
  const order = readDateOrder(settings.dateOrder);
  const text = value.length > LONGEST_SPELLING ? '' : toAscii(value);
  // Unix time from 2001 to 2065, in seconds or milliseconds. Most phone numbers fall outside it.
  if (/^[12]\d{9}(\.\d+)?$/.test(text)) return { instant: Math.round(Number(text) * 1000) };
  if (/^[12]\d{12}$/.test(text)) return { instant: Number(text) };
  if (/^\d{4}-\d\d-\d\dT[\d:.,]+(Z|[+-](0\d|1[0-4]):?[0-5]\d)$/.test(text)) {
    const iso = DateTime.fromISO(text, { zone: 'utc' });
    if (iso.isValid) return { instant: iso.toMillis() };
  }

  const written = readWrittenTime(text, order);
  if ('problem' in written) throw refuse(`${written.problem} ${written.fix ?? EXAMPLE}`);
  if ('day' in written) return written;
  const zones = zonesOf(text, written.zones, settings, refuse);
  return {
    instant: instantOf(written.wallClock, zones, refuse),
    isZoneAssumed: written.zones.length === 0,
  };
}

/** An instant, or a date that has no time of day. */
export function readTime(
  value: unknown,
  field: string,
  settings: TimeSettings,
): Instant | WrittenDay {
  if (typeof value === 'string' || typeof value === 'number')
    return parseText(String(value), field, settings);
  // Dates and DateTimes come from the host's own realm and luxon, where instanceof fails.
  const isDate = Object.prototype.toString.call(value) === '[object Date]';
  const millis = isDate || (isRecord(value) && value.isLuxonDateTime) ? Number(value) : NaN;
  if (!Number.isNaN(millis)) return { instant: millis };
  throw new InputError(
    field,
    `${isDate ? 'an invalid date' : show(value)} is not a date and time. ${EXAMPLE}`,
  );
}
