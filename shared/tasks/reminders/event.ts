import { InputError } from '../../errors';
import { reminderFields } from '../../fields/reminders';
import { type EventTime, readEventTime } from '../../input/send-time/event-time';
import type { TimeSettings } from '../../input/send-time/read-time';
import { DAY_MS, showTime, wallClockAt } from '../../model/time';
import type { Run } from '../run';
import { expectEvaluated } from './read-once';
import type { ReminderRow } from './types';

/** Apps give a date as its midnight, in UTC or at home. Any other instant is on two dates at once. */
function readDay(value: unknown, settings: TimeSettings): EventTime {
  const event = readEventTime(value, { ...settings, timeZone: 'UTC' });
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
  );
}

export function readEvent(row: ReminderRow, run: Run, warn?: TimeSettings['warn']): EventTime {
  const { eventTime, allDay, dateOrder } = row;
  const { timeZone, strictChecks, howToSetZone } = run;
  expectEvaluated([eventTime, allDay, dateOrder]);
  const read = reminderFields.allDay.read(row) ? readDay : readEventTime;
  return read(eventTime, { timeZone, dateOrder, strictChecks, howToSetZone, warn });
}
