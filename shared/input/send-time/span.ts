import { DAY_MS, HOUR_MS } from '../../model/time';
import { around, type Clock, type FoundClock, HALF_DAY, timeOfDay } from './clock';
import { isOffsetInUse } from './zones';

/** Two times with a dash or a word between them. `clock` is the first. */
export interface Span extends FoundClock {
  end: Clock;
  /** From the first time on, as in "-10:00" or " to 5pm". */
  tail: string;
  /** The first time is only a number, as in "10-11:30am". */
  hasBareStart: boolean;
}

const CLOCK = `(?<hour>\\d\\d?)(?:[:.h](?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?)?(?:${HALF_DAY}| ?(?:uhr|hrs|h)\\b)?`;
const ANY_CLOCK = CLOCK.replace(/\?<\w+>/g, '?:');
const SPAN = new RegExp(
  `(?:\\b(?:from|von) )?(?<![\\d:+/-]|\\d\\.)(${ANY_CLOCK})((?: ?- ?| (?:to|until|till|bis) )(${ANY_CLOCK}))(?![\\d:]|[./-]\\d)`,
  'gi',
);
const ONLY_CLOCK = new RegExp(`^${CLOCK}$`, 'i');

const HALF_DAY_MS = DAY_MS / 2;
const EARLIEST_START = 7 * HOUR_MS;

export const clockOf = (text: string): Clock | undefined => ONLY_CLOCK.exec(text)?.groups;

const isBare = (text: string): boolean => /^\d+$/.test(text);

export function findSpan(text: string): Span | undefined {
  for (const match of text.matchAll(SPAN)) {
    const [, first = '', tail = '', last = ''] = match;
    const sides = around(match);
    // A bare number may belong to the date, as in "9:00 - 15 Jan 2027" and "15 Jan 27 - 9:00".
    const hasBareStart = isBare(first);
    if (isBare(last) && (hasBareStart || !/\d/.test(sides.before))) continue;
    if (hasBareStart && Number(first) > 24) continue;
    return { clock: clockOf(first) ?? {}, end: clockOf(last) ?? {}, tail, hasBareStart, ...sides };
  }
  return undefined;
}

/**
 * What the second time is: "09:00-10:00" is an hour's slot, or nine o'clock in Hawaii. It is a
 * `likelyOffset` where older steps go on reading it as one.
 */
export function tailKind(span: Span): 'end' | 'offset' | 'likelyOffset' | 'either' {
  const { clock, end, tail } = span;
  const [, gap, hours = ''] = /^( ?- ?)(\d\d?)(?::\d\d)?$/.exec(tail) ?? [];
  if (!gap || Number(hours) > 14 || span.hasBareStart) return 'end';
  const followsT = /\dt$/i.test(span.before);
  const isFromProgram = followsT || !!clock.second;
  const isPadded = hours.length === 2;
  const isInUse = isOffsetInUse(tail.replaceAll(' ', ''));
  const isShort = (timeOfDay(end) - timeOfDay(clock) + DAY_MS) % DAY_MS < HALF_DAY_MS;

  // An offset has no space after its sign, unless someone retyped it.
  if (gap.endsWith(' ')) return isFromProgram && isPadded && isInUse && !isShort ? 'either' : 'end';
  if (followsT && isPadded) return 'offset';
  // Nobody writes an offset like the end of "9:00-5:00" or "9am-10".
  const isOnTwelveHours = end.minute ? !isPadded && Number(clock.hour) <= 12 : !!clock.half;
  if (gap === '-' && !isFromProgram && isOnTwelveHours) return 'end';
  if (!isInUse) return isShort ? 'end' : 'either';
  // "09:00 -05:00" is an offset, while "9:00 -10:00" may be a slot with a space missing.
  if (gap === ' -') return isPadded && (isFromProgram || !isShort) ? 'offset' : 'likelyOffset';
  if (clock.half) return 'either';
  if (isFromProgram) return isPadded ? 'offset' : 'likelyOffset';
  return Number(hours) < Number(clock.hour) ? 'likelyOffset' : 'either';
}

/** The start's time of day. Undefined if only the end has am or pm, and that leaves the start open. */
export function startOf({ clock, end }: Span): number | undefined {
  const [start, finish] = [timeOfDay(clock), timeOfDay(end)];
  if (Number.isNaN(start + finish)) return NaN;
  if (clock.half || !end.half || Number(clock.hour) > 12) return start;
  if (start < finish && finish - start <= HALF_DAY_MS) return start;
  // "2-3pm" starts in the afternoon, while "8-9pm" may last all day.
  const isAfternoon = start < finish && start < EARLIEST_START && !clock.hour?.startsWith('0');
  return isAfternoon ? start + HALF_DAY_MS : undefined;
}
