import { InputError } from '../../errors';
import { onlyValue } from '../values';
import { type Instant, readTime, type TimeSettings } from './read-time';
import type { WrittenDay } from './written-time';

const FIELD = 'Event Time';

/** Sheets and databases give a time of day alone a date in 1899, 1970 or 2000. It would be `past` for ever. */
const FIRST_YEAR = 2001;

/** A date alone is an all-day event. */
export type EventTime = Instant | WrittenDay;

/** The start of an event as a sheet or a calendar gives it, however far ahead. */
export function readEventTime(given: unknown, settings: TimeSettings): EventTime {
  const event = readTime(onlyValue(given), FIELD, { takesSpan: true, ...settings });
  const year = new Date('day' in event ? event.day : event.instant).getUTCFullYear();
  if (year >= FIRST_YEAR) return event;
  throw new InputError(
    FIELD,
    `this is in the year ${year}, so it is probably a time of day without its date, or a date of birth. Map the date on which the event takes place, with its time.`,
  );
}
