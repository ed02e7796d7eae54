import { InputError } from '../../errors';
import type { Finding } from '../../errors/findings';
import { reminderFields } from '../../fields/reminders';
import { type EventTime, readEventTime } from '../../input/send-time';
import { readAnniversary } from '../../input/send-time/anniversary';
import type { TimeSettings } from '../../input/send-time/read-time';
import { expectEvaluated, ifReadable, onlyValue } from '../../input/values';
import { DAY_MS, showTime, wallClockAt } from '../../model/time';
import type { Run } from '../../run/run';
import type { DatedRow } from './row';

/** Its zone is in another field, and the date is the same in any. */
const OUTLOOK_MIDNIGHT = /^(\d{4}-\d\d-\d\d)T00:00:00\.0{7}$/;

const LONGEST_DATE_IN_WORDS = 6;

/** Apps give a date as its midnight, in UTC or at home. Any other instant is on two dates at once. */
function readDay(value: unknown, settings: TimeSettings): EventTime {
  const text = onlyValue(value);
  const date = typeof text === 'string' ? OUTLOOK_MIDNIGHT.exec(text)?.[1] : undefined;
  const event = readEventTime(date ?? value, { ...settings, timeZone: 'UTC' }, true);
  if ('day' in event) return event;
  const { instant, isZoneAssumed } = event;
  if (isZoneAssumed) return { day: instant - (instant % DAY_MS) };
  const day = [instant, wallClockAt(instant, settings.timeZone ?? 'UTC')].find(
    (wallClock) => wallClock % DAY_MS === 0,
  );
  if (day !== undefined) return { day };
  throw new InputError(
    reminderFields.allDay.label,
    `Event Time is ${showTime(instant)}, which is midnight neither there nor in the workflow's time zone, so its date is in doubt. Map the date alone, or turn this off.`,
    'bad_time',
  );
}

export function readEvent(row: DatedRow, run: Run, warn?: (finding: Finding) => void): EventTime {
  const { eventTime, allDay, dateOrder } = row;
  const { timeZone, howToSetZone } = run;
  const onDoubt = run.policy.for(row).weighing(warn);
  expectEvaluated([eventTime, allDay, dateOrder, row.everyYear]);
  const once = reminderFields.allDay.read(row) ? readDay : readEventTime;
  const read = reminderFields.everyYear.read(row) ? readAnniversary : once;
  return read(eventTime, { timeZone, dateOrder, howToSetZone, onDoubt });
}

/** The date at the start of an Event Time whose time of day can't be read, as in "15 Jan 2027 10a". A weekday may be wrong. */
export function leadingDate(row: DatedRow, run: Run): EventTime | undefined {
  const text = onlyValue(row.eventTime);
  const words = typeof text === 'string' ? text.trim().split(/\s+/, LONGEST_DATE_IN_WORDS) : [];
  const starts = /\d/.test(words[0] ?? '') ? [0] : [0, 1];
  return starts
    .flatMap((start) => words.map((_, last) => words.slice(start, last + 1).join(' ')))
    .map((eventTime) => ifReadable(() => readEvent({ ...row, eventTime }, run)))
    .find((event) => event && 'day' in event);
}
