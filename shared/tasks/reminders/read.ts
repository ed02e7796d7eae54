import { toError } from '../../errors';
import { reminderFields } from '../../fields/reminders';
import { readPhone, splitRecipients } from '../../input/phone';
import { readEventTime } from '../../input/send-time/event-time';
import { isBlank } from '../../input/values';
import { showTime, wallClockAt } from '../../model/time';
import { addWarning } from '../report';
import type { Rows, Run } from '../run';
import { checkText } from './check';
import { type DueTime, dueTime, type Timing } from './due-time';
import { eventTimeText, timingTextOf } from './key';
import type { OpenHours } from '../../safeguards/open-hours';
import { RecipientHours } from './recipient-hours';
import type { ReminderResult, ReminderRow } from './types';

/** A reminder to one person whose time could be read. */
export interface Reminder {
  row: ReminderRow;
  /** The person's place among the row's recipients. */
  place: number;
  result: ReminderResult;
  /** With the number and the Booking ID, it tells one reminder from another. */
  timingText: string;
  isDue: boolean;
  /** What has to be corrected before it can go. */
  fault?: Error;
  /** Its time was read on the workflow's clock, and the recipient's shows another. */
  isOnOtherClock: boolean;
}

export interface ReminderPlan {
  /** One for each recipient, in input order. Those that are due are filled in by the send. */
  results: ReminderResult[];
  reminders: Reminder[];
  /** The rows of which nobody can tell when they are due. */
  untimed: { result: ReminderResult; fault: Error }[];
}

const emptyResult = (row: number): ReminderResult => ({
  row,
  status: 'skipped',
  phoneNumber: null,
  bookingId: null,
  eventTime: null,
  dueAt: null,
  smsId: null,
  jobId: null,
  message: null,
  segments: null,
  encoding: null,
  reference: null,
  delivery: null,
  deliveryReason: null,
  optedOut: null,
  reason: null,
  warning: null,
});

/** A host gives an Error for a field whose expression failed. */
function expectEvaluated(values: unknown[]): void {
  const failed = values.find((value) => value instanceof Error);
  if (failed) throw failed;
}

function readTiming(row: ReminderRow, { timeZone, strictChecks, howToSetZone }: Run): Timing {
  const { eventTime, leadTime, cutoff, dateOrder } = row;
  expectEvaluated([eventTime, leadTime, cutoff, dateOrder]);
  return {
    event: readEventTime(eventTime, { timeZone, dateOrder, strictChecks, howToSetZone }),
    leadTime: reminderFields.leadTime.read(row),
    cutoff: reminderFields.cutoff.read(row),
  };
}

/** No memory is read for these rows, so no reason may say whether the reminder went earlier. */
function describe(
  { dueAt, cutoffAt, nextChance }: DueTime,
  now: number,
  zone: string,
): Pick<ReminderResult, 'status' | 'reason'> {
  if (nextChance === undefined) {
    const end = showTime(cutoffAt, zone);
    const reason =
      now < cutoffAt
        ? `Sending Hours stay closed until the time for this reminder ends, on ${end}.`
        : `The time for this reminder ended on ${end}.`;
    return { status: 'past', reason };
  }
  const next = showTime(nextChance, zone);
  const reason =
    nextChance === dueAt
      ? `Due on ${next}.`
      : `Sending Hours are closed. If it has not gone yet, it is due on ${next}.`;
  return { status: 'not_due', reason };
}

function isOnOtherClock({ event }: Timing, { zones }: OpenHours, workflowZone = 'UTC'): boolean {
  if ('day' in event || !event.isZoneAssumed) return false;
  const shown = wallClockAt(event.instant, workflowZone);
  return zones.every((zone) => wallClockAt(event.instant, zone) !== shown);
}

const isEmpty = ({ isBlankRecord, to, message, eventTime }: ReminderRow): boolean =>
  isBlankRecord === true || [to, message, eventTime].every(isBlank);

/** Says of each row whether it is due, with no request and no look at the memory. */
export function readReminders(run: Run, rows: Rows<ReminderRow>): ReminderPlan {
  const plan: ReminderPlan = { results: [], reminders: [], untimed: [] };
  const recipientHours = new RecipientHours(run.timeZone, run.now);

  function read(row: ReminderRow, to: unknown, place: number, result: ReminderResult): Reminder {
    const timing = readTiming(row, run);
    result.eventTime = eventTimeText(timing.event);
    let hours: OpenHours | undefined;
    let fault: Error | undefined;
    let warning: string | null = null;
    let numberWarning: string | undefined;
    try {
      expectEvaluated([to, row.defaultCountry, row.sendingHours, row.recipientTimeZone]);
      const phone = readPhone(to, { defaultCountry: row.defaultCountry, field: 'To' });
      result.phoneNumber = phone.number;
      numberWarning = phone.warning;
      hours = recipientHours.of(row, phone.country);
      expectEvaluated(Object.values(row));
      result.bookingId = reminderFields.bookingId.read(row) ?? null;
      ({ message: result.message, warning } = checkText(run, row, phone));
    } catch (error) {
      fault = toError(error);
    }
    hours ??= recipientHours.closestTo(row);

    const due = dueTime(timing, hours, run.now);
    const isDue = due.nextChance === run.now;
    const waitsUntil = isDue ? undefined : due.nextChance;
    result.dueAt = new Date(waitsUntil ?? due.dueAt).toISOString();
    if (isDue) result.status = 'not_sent';
    else Object.assign(result, describe(due, run.now, hours.zone));
    if (fault) warning = `Row ${result.row} will fail when it is due. ${fault.message}`;
    // The send repeats the other warnings for a row that is due, but it never sees how the number was typed.
    if (numberWarning && result.status !== 'past') addWarning(result, numberWarning);
    if (warning && waitsUntil !== undefined) addWarning(result, warning);
    return {
      row,
      place,
      result,
      timingText: timingTextOf(timing),
      isDue,
      fault,
      isOnOtherClock: isOnOtherClock(timing, hours, run.timeZone),
    };
  }

  for (const [index, row] of rows.entries()) {
    for (const [place, to] of splitRecipients(row instanceof Error ? null : row.to).entries()) {
      const result = emptyResult(index + 1);
      plan.results.push(result);
      try {
        if (row instanceof Error) throw row;
        if (isEmpty(row)) result.reason = 'This row is empty.';
        else plan.reminders.push(read(row, to, place, result));
      } catch (error) {
        plan.untimed.push({ result, fault: toError(error) });
      }
    }
  }
  return plan;
}
