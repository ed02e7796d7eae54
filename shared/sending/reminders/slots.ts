// From when until when each of a row's texts may go.

import type { EventTime } from '../../input/send-time';
import { type Duration, moved, type Offset, roughMinutes } from '../../input/send-time/duration';
import { DAY_MS, firstInstantAt, HOUR_MS, MINUTE_MS, wallClockAt } from '../../model/time';
import type { OpenHours, Period } from '../safeguards/open-hours';

/** What a row says about when to text. */
export interface Timing {
  event: EventTime;
  isYearly: boolean;
  /** Whether the offsets count back from the event, or on from it. */
  sign: -1 | 1;
  offsets: Offset[];
  cutoff?: Duration;
  /** A text that is brought close to the next one gives way to it. */
  givesWay: boolean;
}

export interface Slot {
  offset: Offset;
  /** The event and the offset alone give this. */
  wanted: number;
  /** When it is due, once the hours have moved it. */
  at: number;
  until: number;
}

const USUAL_LATENESS: Duration = { months: 0, days: 3, minutes: 0 };

export const dayOf = (time: number, { zone }: OpenHours): number =>
  Math.floor(wallClockAt(time, zone) / DAY_MS) * DAY_MS;

/** When a date begins in each zone that the recipient may be in. */
const startsOf = (day: number, { zones }: OpenHours): number[] =>
  zones.map((zone) => firstInstantAt(day, zone));

/** A day is over once it is over in any of the recipient's zones. */
const endOf = (day: number, hours: OpenHours): number => Math.min(...startsOf(day + DAY_MS, hours));

/** The event's start, or the end of an all-day event. No reminder goes later. */
export const lastMomentOf = (event: EventTime, hours: OpenHours): number =>
  'day' in event ? endOf(event.day, hours) : event.instant;

/** Leaves a workflow that runs now and then an hour to meet the reminder before closing. */
const lastHourOf = ({ opens, closes }: Period): number => Math.max(opens, closes - HOUR_MS);

function intoHours(wanted: number, until: number, hours: OpenHours): number {
  const { last, next } = hours.around(wanted);
  const isSameDay = (time: number): boolean => dayOf(time, hours) === dayOf(wanted, hours);
  const early = Math.min(wanted, lastHourOf(last));
  if (early === wanted || (wanted < last.closes && isSameDay(early))) return early;
  return isSameDay(next.opens) && next.opens < until ? next.opens : early;
}

/** A reminder must not be late, so it moves to the open hours before, unless they open again that day. */
function slotsBefore({ event, offsets, cutoff }: Timing, hours: OpenHours): Slot[] {
  const start = 'day' in event ? firstInstantAt(event.day, hours.zone) : event.instant;
  const until = cutoff ? moved(start, -1, cutoff, hours.zone) : lastMomentOf(event, hours);
  return offsets.map((offset) => {
    const wanted = moved(start, -1, offset, hours.zone);
    return { offset, wanted, at: intoHours(wanted, until, hours), until };
  });
}

/** A follow-up must not be early, so it waits for the next opening. */
function slotsAfter(timing: Timing, hours: OpenHours): Slot[] {
  const { event, offsets, isYearly, cutoff = USUAL_LATENESS } = timing;
  function startFor(offset: Offset): number {
    if ('instant' in event) return event.instant;
    // A visit with no time of day may be late on its date, so "2 hours" counts from that day's end.
    const length = roughMinutes(offset) * MINUTE_MS;
    const isWithinDay = !isYearly && length > 0 && length < DAY_MS;
    return Math.max(...startsOf(event.day + (isWithinDay ? DAY_MS : 0), hours));
  }
  /** One that is due just before closing may meet no run, so it gets the time of one that is due just after. */
  function lateUntil(at: number): number {
    const [until, { last, next }] = [moved(at, 1, cutoff, hours.zone), hours.around(at)];
    const isCutShort = at > lastHourOf(last) && until > last.closes && until <= next.opens;
    return isCutShort ? moved(next.opens, 1, cutoff, hours.zone) : until;
  }
  return offsets.map((offset) => {
    const wanted = moved(startFor(offset), 1, offset, hours.zone);
    const at = hours.nextOpening(wanted);
    const lastChance = isYearly ? endOf(dayOf(wanted, hours), hours) : Infinity;
    const until = Math.min(lateUntil(at), lastChance);
    // A closed day leaves a yearly one no chance. It still takes its place in the series.
    return { offset, wanted, at: at < until ? at : wanted, until };
  });
}

export const slotsOf = (timing: Timing, hours: OpenHours): Slot[] =>
  (timing.sign < 0 ? slotsBefore : slotsAfter)(timing, hours);
