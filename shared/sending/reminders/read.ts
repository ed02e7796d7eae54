import { toError } from '../../errors';
import { reminderFields } from '../../fields/reminders';
import { readStatus, type StatusReading } from '../../input/booking-status';
import { readPhone, splitRecipients } from '../../input/phone';
import type { LeadTime } from '../../input/send-time/duration';
import { ifReadable, isBlank, show } from '../../input/values';
import { showTime } from '../../model/time';
import { addWarning } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import type { OpenHours } from '../safeguards/open-hours';
import { checkText } from './check';
import { doubtsAbout, isOnOtherClock } from './doubts';
import { dueTime, type DueTime } from './due-time';
import { leadingDate, readEvent } from './event';
import { eventTimeText, timingTextOf } from './keys';
import { RecipientHours } from './recipient-hours';
import { expectEvaluated, readOnce, type ReminderResult, type ReminderRow } from './row';
import { hasTags, Tags, zoneForTags } from './tags';

/** A reminder to one person whose time could be read. */
export interface Reminder {
  row: ReminderRow;
  /** The person's place among the row's recipients. */
  place: number;
  result: ReminderResult;
  /** With the number and the Booking ID, it tells one reminder from another. */
  timingText: string;
  /** The row's other times that have come. Those of the same moment are the same reminder. */
  otherTimes: { timingText: string; isSameMoment: boolean }[];
  due: DueTime;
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
  /** The rows of which nobody can tell when they are due. `isNear` goes by their date alone. */
  untimed: { result: ReminderResult; fault: Error; isNear: boolean }[];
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

const phoneOf = ({ defaultCountry }: ReminderRow, to: unknown): ReturnType<typeof readPhone> =>
  readPhone(to, { defaultCountry, field: 'To' });

const isEmpty = ({ isBlankRecord, to, message, eventTime }: ReminderRow): boolean =>
  isBlankRecord === true || [to, message, eventTime].every(isBlank);

/** Says of each row whether it is due, with no request and no look at the memory. */
export function readReminders(run: Run, rows: Rows<ReminderRow>): ReminderPlan {
  const plan: ReminderPlan = { results: [], reminders: [], untimed: [] };
  const recipientHours = new RecipientHours(run.timeZone, run.now);
  const tags = new Tags(run);
  const statusOf = readOnce((status, skipStatuses, remindStatuses) => {
    const skip = reminderFields.skipStatuses.read({ skipStatuses });
    const remind = reminderFields.remindStatuses.read({ remindStatuses });
    return readStatus(
      status,
      reminderFields.bookingStatus.label,
      { skip, remind },
      run.strictChecks,
    );
  });
  const timesOf = readOnce((leadTime, cutoff) => ({
    leadTimes: reminderFields.leadTime.read({ leadTime }),
    cutoff: reminderFields.cutoff.read({ cutoff }),
  }));

  /** Nothing else about such a row matters: a calendar may keep neither its time nor its people. */
  function skip(row: ReminderRow, to: unknown, status: string, result: ReminderResult): void {
    result.reason = `The booking's status is ${show(status)}.`;
    result.phoneNumber = ifReadable(() => phoneOf(row, to).number) ?? null;
    result.bookingId = ifReadable(() => reminderFields.bookingId.read(row)) ?? null;
    result.eventTime = ifReadable(() => eventTimeText(readEvent(row, run))) ?? null;
  }

  function read(row: ReminderRow, to: unknown, place: number, result: ReminderResult): void {
    let fault: Error | undefined;
    let status: StatusReading = {};
    try {
      status = statusOf(row.bookingStatus, row.skipStatuses, row.remindStatuses);
      if (status.off) return skip(row, to, status.off, result);
    } catch (error) {
      fault = toError(error);
    }
    const timeWarnings = new Set<string>();
    const event = readEvent(row, run, (warning) => void timeWarnings.add(warning));
    const timing = { event, ...timesOf(row.leadTime, row.cutoff) };
    result.eventTime = eventTimeText(event);
    if (hasTags(row)) zoneForTags(run);
    let hours: OpenHours | undefined;
    let warning: string | null = null;
    let numberWarning: string | undefined;
    try {
      expectEvaluated([to, row.defaultCountry, row.sendingHours, row.recipientTimeZone]);
      const phone = phoneOf(row, to);
      result.phoneNumber = phone.number;
      numberWarning = phone.warning;
      hours = recipientHours.of(row, phone.country);
      expectEvaluated(Object.values(row));
      result.bookingId = reminderFields.bookingId.read(row) ?? null;
      const filled = tags.fill(row, event, phone.country);
      ({ message: result.message, warning } = checkText(run, row, phone, filled));
    } catch (error) {
      fault ??= toError(error);
    }
    hours ??= recipientHours.closestTo(row);

    const due = dueTime(timing, hours, run.now);
    const isDue = due.nextChance === run.now;
    const waitsUntil = isDue ? undefined : due.nextChance;
    result.dueAt = new Date(waitsUntil ?? due.dueAt).toISOString();
    if (isDue) result.status = 'not_sent';
    else Object.assign(result, describe(due, run.now, hours.zone));
    if (fault) warning = `Row ${result.row} will fail when it is due. ${fault.message}`;
    // The send repeats the text's warning for a row that is due, but it never sees how the number was typed.
    const warnings = [
      ...timeWarnings,
      ...doubtsAbout({ row, result, timing, due, hours }),
      ...(result.status === 'past' ? [] : [status.warning, numberWarning]),
      waitsUntil !== undefined && warning,
    ];
    for (const one of warnings) if (one) addWarning(result, one);
    const textsOf = (times: LeadTime[]): string[] => times.map((one) => timingTextOf(event, one));
    const present = textsOf(due.leadTimes);
    const [timingText = '', ...others] = new Set([...present, ...textsOf(due.earlier)]);
    const otherTimes = others.map((one) => ({
      timingText: one,
      isSameMoment: present.includes(one),
    }));
    plan.reminders.push({
      row,
      place,
      result,
      timingText,
      otherTimes,
      due,
      isDue,
      fault,
      isOnOtherClock: isOnOtherClock(timing, hours, run.timeZone),
    });
  }

  function isNear(row: ReminderRow): boolean {
    const event = leadingDate(row, run);
    const hours = recipientHours.closestTo(row);
    const due =
      event && ifReadable(() => dueTime({ event, ...timesOf(row.leadTime) }, hours, run.now));
    return due?.nextChance === run.now;
  }

  for (const [index, row] of rows.entries()) {
    const doubts: string[] = [];
    const recipients = splitRecipients(row instanceof Error ? null : row.to, {
      strictChecks: run.strictChecks,
      warn: (warning) => doubts.push(warning),
    });
    for (const [place, to] of recipients.entries()) {
      const result = emptyResult(index + 1);
      plan.results.push(result);
      for (const doubt of doubts) addWarning(result, doubt);
      try {
        if (row instanceof Error) throw row;
        if (isEmpty(row)) result.reason = 'This row is empty.';
        else read(row, to, place, result);
      } catch (error) {
        const isKnownNear = run.strictChecks && !(row instanceof Error) && isNear(row);
        plan.untimed.push({ result, fault: toError(error), isNear: isKnownNear });
      }
    }
  }
  return plan;
}
