import { Info } from 'luxon';
import { InputError } from '../errors';
import { LIMITS } from '../limits';
import { zoneInForce } from './zone-changes';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Intl takes 10 µs to give an offset, and a large sheet asks for each day's many times. */
const offsetsAtMidnight = new Map<string, Map<number, number>>();
const MOST_ZONES_CACHED = 100;
const MOST_DAYS_CACHED = 1_000;

const lookUpOffset = (zone: string, time: number): number =>
  Math.round(Info.normalizeZone(zoneInForce(zone, time)).offset(time) * MINUTE_MS);

function offsetAtMidnight(zone: string, day: number): number {
  const days = offsetsAtMidnight.get(zone) ?? new Map<number, number>();
  const known = days.get(day);
  if (known !== undefined) return known;
  if (days.size >= MOST_DAYS_CACHED) days.clear();
  if (offsetsAtMidnight.size >= MOST_ZONES_CACHED) offsetsAtMidnight.clear();
  const offset = lookUpOffset(zone, day * DAY_MS);
  offsetsAtMidnight.set(zone, days.set(day, offset));
  return offset;
}

/** In milliseconds ahead of UTC; NaN for an unknown zone. No zone changes its clocks twice in a day. */
function offsetAt(zone: string, time: number): number {
  const day = Math.floor(time / DAY_MS);
  const offset = offsetAtMidnight(zone, day);
  return offset === offsetAtMidnight(zone, day + 1) ? offset : lookUpOffset(zone, time);
}

export const isZone = (zone: string): boolean => !Number.isNaN(offsetAtMidnight(zone, 0));

/** What a zone's clocks show at an instant, as the milliseconds of that same reading in UTC. */
export const wallClockAt = (time: number, zone: string): number => time + offsetAt(zone, time);

/** When a zone's clocks show a reading: never if they skip it, twice if they repeat it. */
export function instantsAt(wallClock: number, zone: string): number[] {
  const offsets = new Set([-DAY_MS, DAY_MS].map((ms) => offsetAt(zone, wallClock + ms)));
  return [...offsets]
    .map((offset) => wallClock - offset)
    .filter((time) => wallClockAt(time, zone) === wallClock);
}

/** The first time that the clocks show a reading. One that they skip counts as that much later. */
export const firstInstantAt = (wallClock: number, zone: string): number =>
  instantsAt(wallClock, zone)[0] ?? wallClock - offsetAt(zone, wallClock - DAY_MS);

/** A zone's offsets at two nearby instants, and when the one gave way to the other, if it did. */
export function clockChange(
  from: number,
  to: number,
  zone: string,
): { before: number; after: number; at: number } {
  const [before, after] = [offsetAt(zone, from), offsetAt(zone, to)];
  if (before === after) return { before, after, at: Infinity };
  let [early, late] = [from, to];
  while (late - early > 1) {
    const middle = Math.floor((early + late) / 2);
    if (offsetAt(zone, middle) === before) early = middle;
    else late = middle;
  }
  return { before, after, at: late };
}

/** A time for people to read: "Fri 15 Jan 2027, 09:00 (Australia/Sydney)". With no zone, in UTC. */
export function showTime(time: Date | number, zone = 'UTC'): string {
  const wallClock = wallClockAt(Number(time), zone);
  if (Number.isNaN(wallClock) && zone !== 'UTC') return showTime(time);
  const [weekday = '', day, month, year, clock = ''] = new Date(wallClock).toUTCString().split(' ');
  return `${weekday.slice(0, 3)} ${Number(day)} ${month} ${year}, ${clock.slice(0, 5)} (${zone})`;
}

/** The service takes a delay, not a time. A refusal shows the time in `timeZone`. */
export function delayUntil(
  sendAt: Date | undefined,
  now: number,
  field = 'Send At',
  timeZone?: string,
): number {
  if (!sendAt) return 0;
  const delay = sendAt.getTime() - now;
  if (Number.isNaN(delay)) throw new InputError(field, 'this is not a valid date.', 'bad_time');
  if (delay > LIMITS.sendDelayMs) {
    throw new InputError(
      field,
      `${showTime(sendAt, timeZone)} is too far ahead. SentlyPlus can wait 24 days at most; run this step closer to the time.`,
      'bad_time',
    );
  }
  return Math.max(0, Math.round(delay));
}
