import { DateTime } from 'luxon';
import { InputError } from '../../errors';
import type { EventTime } from '../../input/send-time';
import { type Duration, type LeadTime, roughMinutes } from '../../input/send-time/duration';
import { DAY_MS, firstInstantAt, HOUR_MS, MINUTE_MS, wallClockAt } from '../../model/time';
import type { OpenHours, Period } from '../safeguards/open-hours';

/** What a row says about when to remind. */
export interface Timing {
  event: EventTime;
  leadTimes: LeadTime[];
  cutoff?: Duration;
}

/** A reminder may go from `dueAt` until just before `cutoffAt`, while the hours are open. */
export interface DueTime {
  /** Those of the row's times that are due at `dueAt`, shortest first. */
  leadTimes: LeadTime[];
  /** Those that were due before, and that this reminder replaces if they have not gone. */
  earlier: LeadTime[];
  /** Those that leave no time to send in. */
  tooShort: LeadTime[];
  dueAt: number;
  cutoffAt: number;
  /** The event's start, or the end of an all-day event. No cutoff is later. */
  endsAt: number;
  /** The first time from now on at which it may go. Undefined when there is none left. */
  nextChance?: number;
}

/** Months and days go back on the calendar, to the same time of day. Minutes are elapsed time. */
function before(time: number, { months, days, minutes }: Duration, zone: string): number {
  if (months === 0 && days === 0) return time - minutes * MINUTE_MS;
  let wallClock = wallClockAt(time, zone);
  if (months > 0)
    wallClock = DateTime.fromMillis(wallClock, { zone: 'utc' }).minus({ months }).toMillis();
  return firstInstantAt(wallClock - days * DAY_MS, zone) - minutes * MINUTE_MS;
}

/** An all-day event is that day of the recipient's, and is over once it is over in any of their zones. */
function boundsOf(event: EventTime, { zone, zones }: OpenHours): { start: number; end: number } {
  if ('instant' in event) return { start: event.instant, end: event.instant };
  return {
    start: firstInstantAt(event.day, zone),
    end: Math.min(...zones.map((one) => firstInstantAt(event.day + DAY_MS, one))),
  };
}

/** Leaves a workflow that runs now and then an hour to meet the reminder before closing. */
const lastHourOf = ({ opens, closes }: Period): number => Math.max(opens, closes - HOUR_MS);

function intoHours(wanted: number, cutoffAt: number, hours: OpenHours): number {
  const { last, next } = hours.around(wanted);
  const dayOf = (time: number): number => Math.floor(wallClockAt(time, hours.zone) / DAY_MS);
  const early = Math.min(wanted, lastHourOf(last));
  if (early === wanted || (wanted < last.closes && dayOf(early) === dayOf(wanted))) return early;
  const canWaitForOpening = dayOf(next.opens) === dayOf(wanted) && next.opens < cutoffAt;
  return canWaitForOpening ? next.opens : early;
}

/** The last of a row's times to have come, or else its first. So a later one replaces those before it. */
export function dueTime(timing: Timing, hours: OpenHours, now: number): DueTime {
  const { start, end } = boundsOf(timing.event, hours);
  const cutoffAt = timing.cutoff ? before(start, timing.cutoff, hours.zone) : end;
  const tooShort: LeadTime[] = [];
  const times: { leadTime: LeadTime; at: number }[] = [];
  for (const leadTime of timing.leadTimes) {
    const wanted = before(start, leadTime, hours.zone);
    if (wanted >= cutoffAt) tooShort.push(leadTime);
    else times.push({ leadTime, at: intoHours(wanted, cutoffAt, hours) });
  }
  times.sort((a, b) => a.at - b.at || roughMinutes(a.leadTime) - roughMinutes(b.leadTime));
  const dueAt = (times.findLast(({ at }) => at <= now) ?? times[0])?.at;
  if (dueAt === undefined) {
    throw new InputError(
      'How Long Before',
      `this leaves no time to send in. Make it longer${timing.cutoff ? ' than Not Later Than' : ''}.`,
      'bad_time',
    );
  }
  const leadTimes = times.filter(({ at }) => at === dueAt).map(({ leadTime }) => leadTime);
  const earlier = times.filter(({ at }) => at < dueAt).map(({ leadTime }) => leadTime);
  const chance = now <= dueAt ? dueAt : hours.nextOpening(now);
  const nextChance = chance < cutoffAt ? chance : undefined;
  return { leadTimes, earlier, tooShort, dueAt, cutoffAt, endsAt: end, nextChance };
}
