import { createHash } from 'node:crypto';
import { type Duration, roughMinutes } from '../../input/send-time/duration';
import type { EventTime } from '../../input/send-time/event-time';
import { MINUTE_MS } from '../../model/time';

/** An instant in UTC, or a date alone. */
export const eventTimeText = (event: EventTime): string =>
  'day' in event
    ? new Date(event.day).toISOString().slice(0, 10)
    : new Date(event.instant).toISOString();

/** The same however a sheet or a calendar writes the time, to the nearest minute. */
export function timingTextOf(event: EventTime, leadTime: Duration): string {
  const when = 'day' in event ? eventTimeText(event) : Math.round(event.instant / MINUTE_MS);
  return `${when} ${roughMinutes(leadTime)}`;
}

/**
 * A reminder's Send Once Key. Memories hold it, so any change to its spelling would remind people
 * again.
 */
export function reminderKey(timingText: string, bookingId: string | null): string {
  // An ID may be as long as a whole key.
  const id = bookingId && createHash('sha256').update(bookingId).digest('hex').slice(0, 16);
  return `reminder ${timingText} ${id ?? 'none'}`;
}
