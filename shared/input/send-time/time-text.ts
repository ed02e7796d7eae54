import { DateTime, FixedOffsetZone } from 'luxon';
import { LIMITS } from '../../limits';
import { isHourOut, trueInstant, useSameClock } from '../../model/old-zone-data';
import { DAY_MS, isZone, wallClockAt } from '../../model/time';
import { ifReadable, type Refuse, refusing, show, toAscii } from '../values';
import type { DateOrder } from './dates';
import {
  type Problem,
  readWrittenTime,
  SPAN_OR_OFFSET,
  type WrittenDay,
  type WrittenTime,
} from './written-time';
import { mayBeWord, type ZoneMeaning, zonesOfCity } from './zone-names';
import { fixedZone, instantsIn, isPlace, zonesMeant } from './zones';

export interface Instant {
  /** Epoch milliseconds. */
  instant: number;
  /** The value named no zone, so it was read in `timeZone`. */
  isZoneAssumed?: boolean;
  /** The zone that it named, if that is a place's. */
  place?: string;
  /** It rests on this zone's offset, for which the data is too old. `instant` is the true one, if that is known. */
  oldZone?: { zone: string; instant?: number };
}

export interface TimeReading {
  time: Instant | WrittenDay;
  /** Why the reading may be wrong. */
  doubt?: Problem;
}

export interface TextSettings {
  timeZone?: string;
  howToSetZone?: string;
  order?: DateOrder;
  /** A span such as 11am-12pm stands for its start. Otherwise it is refused. */
  takesSpan?: boolean;
}

export const EXAMPLE = 'Write it like 2027-01-15 09:00 or 15 Jan 2027 9:00 am.';
const NAME_THE_ZONE = 'Give one zone, like Asia/Singapore or +08:00.';

/** JavaScript prints an offset and then its name, in the language of the computer. */
const PRINTED_OFFSET = /:\d\d:\d\d GMT[+-]\d{4} \([^()]+\)$/;
/** No language names a zone in one word of plain letters. */
const PRINTED_DATE = /^\w{3} \w{3} \d\d \d{4} [\d:]{8} \S+ \((?![a-z]+\))/i;

const notAZone = (name: string): Problem => ({
  problem: `has ${show(name)} beside the time, which is not a time zone.`,
  fix: `Remove it. ${EXAMPLE}`,
});

export const explain = ({ problem, fix = EXAMPLE }: Problem): string => `${problem} ${fix}`;

function ownZone({ timeZone, howToSetZone }: TextSettings, refuse: Refuse): ZoneMeaning {
  if (timeZone && isZone(timeZone)) return { zone: timeZone };
  const fix = howToSetZone ?? 'Add one, as in 2027-01-15T09:00:00+11:00.';
  throw refuse(`has no time zone. ${fix}`, 'no_time_zone');
}

/** The zones that each part beside the time could mean. */
function zonesOf(
  text: string,
  parts: string[],
  home: string | undefined,
  refuse: Refuse,
): { zones: ZoneMeaning[][]; doubt?: Problem } {
  // "-05:00 EST" is two parts.
  const names = parts.flatMap((part) => /^(\S*[+-][\d:]+) (\D.*)$/.exec(part)?.slice(1) ?? [part]);
  const hasOffset = names.some(fixedZone);
  const word = names.find(mayBeWord);
  let doubt: Problem | undefined;
  if (word && !hasOffset) {
    const problem = `has ${show(word)}, which could be a note or a time zone.`;
    doubt = { problem, fix: 'Remove it, or write the zone in capitals.' };
  }
  const zones = names.flatMap((name, index) => {
    const meant = zonesMeant(name.replace(/\.$/, ''), home);
    // A city may only bear out an offset. Alone, "(Christmas)" or "(Reunion)" is just a note.
    const found = meant.length === 0 && hasOffset ? zonesOfCity(name) : meant;
    if (found.length > 0) return [found];
    if (index !== 1 || !PRINTED_OFFSET.test(text)) throw refuse(explain(notAZone(name)));
    if (!PRINTED_DATE.test(text)) doubt = notAZone(name);
    return [];
  });
  return { zones, doubt };
}

/** A zone whose data is too old for a time. "Pacific Time" has several zones, and names none of them. */
const namedAndOld = (parts: ZoneMeaning[][], time: number): ZoneMeaning | undefined =>
  parts.find(([only, other]) => only && !other && isHourOut(only.zone, time))?.[0];

/** The one instant that all the parts allow. */
function instantOf(wallClock: number, parts: ZoneMeaning[][], refuse: Refuse): number {
  const [first = [], ...others] = parts.map((zones) =>
    zones.flatMap((zone) => instantsIn(wallClock, zone)),
  );
  const agreed = [...new Set(first)].filter((time) =>
    others.every((times) => times.includes(time)),
  );
  if (agreed.length === 1 && agreed[0] !== undefined) return agreed[0];

  const old = namedAndOld(parts, wallClock - DAY_MS) ?? namedAndOld(parts, wallClock + DAY_MS);
  if (old) throw refuse(`can't be read. ${useSameClock(old.zone)}`);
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

/** An offset fixes the instant, whatever the data says of a zone. */
function oldZoneOf(instant: number, parts: ZoneMeaning[][]): Pick<Instant, 'oldZone'> {
  const old = namedAndOld(parts, instant);
  if (!old || parts.flat().some(({ zone }) => fixedZone(zone))) return {};
  return { oldZone: { zone: old.zone, instant: trueInstant(instant, old.zone) } };
}

function placeInZone(
  text: string,
  { wallClock, zones: named, tail }: WrittenTime,
  settings: TextSettings,
  refuse: Refuse,
): TimeReading {
  function readWith(parts: string[]): TimeReading {
    const isZoneAssumed = parts.length === 0;
    const { zones, doubt } = isZoneAssumed
      ? { zones: [[ownZone(settings, refuse)]] }
      : zonesOf(text, parts, settings.timeZone, refuse);
    const instant = instantOf(wallClock, zones, refuse);
    // A printed date names the zone of the computer.
    const places = isZoneAssumed || PRINTED_OFFSET.test(text) ? [] : zones.flat();
    const place = places.find(
      ({ zone }) => isPlace(zone) && wallClockAt(instant, zone) === wallClock,
    );
    const time = { instant, isZoneAssumed, ...oldZoneOf(instant, zones) };
    return { time: place ? { ...time, place: place.zone } : time, doubt };
  }
  if (!tail) return readWith(named);

  const withOffset = (): TimeReading => readWith([tail.text.trim(), ...named]);
  if (tail.kind === 'offset') return withOffset();
  if (tail.kind !== 'end') {
    // A zone beside it settles the matter: it bears the offset out, or shows that there is none.
    const borneOut = named.length > 0 && ifReadable(withOffset);
    if (borneOut) return borneOut;
    if (named.length === 0 && tail.kind === 'likelyOffset')
      return { ...withOffset(), doubt: SPAN_OR_OFFSET };
    if (named.length === 0 || tail.text.startsWith(' ')) throw refuse(explain(SPAN_OR_OFFSET));
  }
  if (!settings.takesSpan) throw refuse('is a span of time. Give one time.');
  return readWith(named);
}

/** A time that was typed, or that a program printed. */
export function readTimeText(value: string, field: string, settings: TextSettings): TimeReading {
  const refuse = refusing(value, field);
  if (value.length > LIMITS.timeLength) {
    throw refuse(`is not a date and time: it has over ${LIMITS.timeLength} characters. ${EXAMPLE}`);
  }
  const text = toAscii(value);
  // Unix time from 2001 to 2065, in seconds or milliseconds. Most phone numbers fall outside it.
  if (/^[12]\d{9}(\.\d+)?$/.test(text))
    return { time: { instant: Math.round(Number(text) * 1000) } };
  if (/^[12]\d{12}$/.test(text)) return { time: { instant: Number(text) } };
  if (/^\d{4}-\d\d-\d\dT[\d:.,]+(Z|[+-](0\d|1[0-4]):?[0-5]\d)$/.test(text)) {
    const iso = DateTime.fromISO(text, { zone: 'utc' });
    if (iso.isValid) return { time: { instant: iso.toMillis() } };
  }

  const written = readWrittenTime(text, settings.order);
  if ('problem' in written)
    throw refuse(explain(written), written.needsOption ? 'no_date_order' : undefined);
  if ('day' in written) return { time: { day: written.day }, doubt: written.doubt };
  const { time, doubt = written.doubt } = placeInZone(text, written, settings, refuse);
  return { time, doubt };
}
