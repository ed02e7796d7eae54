import { DateTime } from 'luxon';
import { InputError } from '../../errors';
import type { Duration } from '../../input/send-time/duration';
import type { EventTime } from '../../input/send-time/event-time';
import { DAY_MS, firstInstantAt, HOUR_MS, MINUTE_MS, wallClockAt } from '../../model/time';
import type { OpenHours, Period } from '../../safeguards/open-hours';

/** What a row says about when to remind. */
export interface Timing {
  event: EventTime;
  leadTime: Duration;
  cutoff?: Duration;
}

/** A reminder may go from `dueAt` until just before `cutoffAt`, while the hours are open. */
export interface DueTime {
  dueAt: number;
  cutoffAt: number;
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
  if (wanted < last.closes) return Math.min(wanted, lastHourOf(last));
  const dayOf = (time: number): number => Math.floor(wallClockAt(time, hours.zone) / DAY_MS);
  const canWaitForOpening = dayOf(next.opens) === dayOf(wanted) && next.opens < cutoffAt;
  return canWaitForOpening ? next.opens : lastHourOf(last);
}

export function dueTime(timing: Timing, hours: OpenHours, now: number): DueTime {
  const { start, end } = boundsOf(timing.event, hours);
  const wanted = before(start, timing.leadTime, hours.zone);
  const cutoffAt = timing.cutoff ? before(start, timing.cutoff, hours.zone) : end;
  if (wanted >= cutoffAt) {
    throw new InputError(
      'How Long Before',
      `this leaves no time to send in. Make it longer${timing.cutoff ? ' than Not Later Than' : ''}.`,
    );
  }
  const dueAt = intoHours(wanted, cutoffAt, hours);
  if (now <= dueAt) return { dueAt, cutoffAt, nextChance: dueAt };
  const chance = hours.nextOpening(now);
  return { dueAt, cutoffAt, nextChance: chance < cutoffAt ? chance : undefined };
}
