import { InputError } from '../../errors';
import type { Finding } from '../../errors/findings';
import { reminderFields } from '../../fields/reminders';
import { type EventTime, readEventTime } from '../../input/send-time';
import type { TimeSettings } from '../../input/send-time/read-time';
import { ifReadable, onlyValue, show } from '../../input/values';
import { DAY_MS, showTime, wallClockAt } from '../../model/time';
import type { Run } from '../../run/run';
import { expectEvaluated, type ReminderRow } from './row';

/** Its zone is in another field, and the date is the same in any. */
const OUTLOOK_MIDNIGHT = /^(\d{4}-\d\d-\d\d)T00:00:00\.0{7}$/;

/** A sheet shows a typed 3:30 as 03:30, which then no longer looks as if it lacked its pm. */
const SMALL_HOURS = /\s0[1-5](?::\d\d){1,2}\s*$/;

const LONGEST_DATE_IN_WORDS = 6;

/** Apps give a date as its midnight, in UTC or at home. Any other instant is on two dates at once. */
function readDay(value: unknown, settings: TimeSettings): EventTime {
  const text = onlyValue(value);
  const date = typeof text === 'string' ? OUTLOOK_MIDNIGHT.exec(text)?.[1] : undefined;
  const event = readEventTime(date ?? value, { ...settings, timeZone: 'UTC' });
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

export function readEvent(
  row: ReminderRow,
  run: Run,
  warn?: (finding: Finding) => void,
): EventTime {
  const { eventTime, allDay, dateOrder } = row;
  const { timeZone, howToSetZone } = run;
  const onDoubt = run.policy.weighing(warn);
  expectEvaluated([eventTime, allDay, dateOrder]);
  const read = reminderFields.allDay.read(row) ? readDay : readEventTime;
  const event = read(eventTime, { timeZone, dateOrder, howToSetZone, onDoubt });
  const text = onlyValue(eventTime);
  if ('day' in event || typeof text !== 'string' || !SMALL_HOURS.test(text)) return event;
  const message = `${show(text)} is at night. If the afternoon is meant, correct it. If not, add am or the time zone.`;
  onDoubt({ check: 'bad_time.nightEvent', field: reminderFields.eventTime.label, message });
  return event;
}

/** The date at the start of an Event Time whose time of day can't be read, as in "15 Jan 2027 10a". A weekday may be wrong. */
export function leadingDate(row: ReminderRow, run: Run): EventTime | undefined {
  const text = onlyValue(row.eventTime);
  const words = typeof text === 'string' ? text.trim().split(/\s+/, LONGEST_DATE_IN_WORDS) : [];
  const starts = /\d/.test(words[0] ?? '') ? [0] : [0, 1];
  return starts
    .flatMap((start) => words.map((_, last) => words.slice(start, last + 1).join(' ')))
    .map((eventTime) => ifReadable(() => readEvent({ ...row, eventTime }, run)))
    .find((event) => event && 'day' in event);
}
