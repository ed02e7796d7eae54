import { InputError } from '../errors';
import type { Finding } from '../errors/findings';
import type { Row } from '../fields/define';
import { reminderFields } from '../fields/reminders';
import { EVENT_TIME, type EventTime, readEventTime } from '../input/send-time';
import { readAnniversary } from '../input/send-time/anniversary';
import type { TimeSettings } from '../input/send-time/read-time';
import { expectEvaluated, ifReadable, onlyValue } from '../input/values';
import { updated } from '../model/old-zone-data';
import { DAY_MS, showTime, wallClockAt } from '../model/time';
import type { Run } from '../run/run';

/** The fields that say when an event is, and how to tell it. */
export type EventRow = Partial<
  Pick<
    Row<typeof reminderFields>,
    | 'purpose'
    | 'eventTime'
    | 'allDay'
    | 'everyYear'
    | 'dateOrder'
    | 'language'
    | 'recipientTimeZone'
  >
>;

/** An instant in UTC, or a date alone. */
export const eventTimeText = (event: EventTime): string =>
  'day' in event
    ? new Date(event.day).toISOString().slice(0, 10)
    : new Date(event.instant).toISOString();

const TEN_YEARS_MS = 3_653 * DAY_MS;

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
  const { timeZone = 'UTC' } = settings;
  // The app's zone data may be newer than this Node's.
  const day = ['UTC', timeZone, updated(timeZone)]
    .map((zone) => wallClockAt(instant, zone))
    .find((wallClock) => wallClock % DAY_MS === 0);
  if (day !== undefined) return { day };
  throw new InputError(
    reminderFields.allDay.label,
    `Event Time is ${showTime(instant)}, which is not midnight in UTC or in the workflow's time zone, so its date is in doubt. Map the date alone, or turn All-Day Event off.`,
    'bad_time',
  );
}

export function readEvent(row: EventRow, run: Run, warn?: (finding: Finding) => void): EventTime {
  const { eventTime, allDay, dateOrder } = row;
  const { timeZone, howToSetZone } = run;
  const onDoubt = run.policy.for(row).weighing(warn);
  expectEvaluated([eventTime, allDay, dateOrder, row.everyYear]);
  const settings = { timeZone, dateOrder, howToSetZone, onDoubt };
  if (reminderFields.everyYear.read(row)) return readAnniversary(eventTime, settings);
  const event = (reminderFields.allDay.read(row) ? readDay : readEventTime)(eventTime, settings);
  const time = 'day' in event ? event.day : event.instant;
  if (time > run.now + TEN_YEARS_MS) {
    const message = `this is in the year ${new Date(time).getUTCFullYear()}, over ten years ahead. Check its year.`;
    onDoubt({ check: 'bad_time.odd', field: EVENT_TIME, message });
  }
  return event;
}

/** The date at the start of an Event Time whose time of day can't be read, as in "15 Jan 2027 10a". A weekday may be wrong. */
export function leadingDate(row: EventRow, run: Run): EventTime | undefined {
  const text = onlyValue(row.eventTime);
  const words = typeof text === 'string' ? text.trim().split(/\s+/, LONGEST_DATE_IN_WORDS) : [];
  const starts = /\d/.test(words[0] ?? '') ? [0] : [0, 1];
  return starts
    .flatMap((start) => words.map((_, last) => words.slice(start, last + 1).join(' ')))
    .map((eventTime) => ifReadable(() => readEvent({ ...row, eventTime }, run)))
    .find((event) => event && 'day' in event);
}
