import { findingOf, toError } from '../../errors';
import { EMPTY_ROW, type Finding } from '../../errors/findings';
import { reminderFields } from '../../fields/reminders';
import { readStatus } from '../../input/booking-status';
import { readPhone } from '../../input/phone';
import type { LeadTime } from '../../input/send-time/duration';
import { ifReadable, isBlank, show } from '../../input/values';
import { showTime } from '../../model/time';
import { warn, warnOf } from '../../run/ledger';
import type { Rows, Run } from '../../run/run';
import type { OpenHours } from '../safeguards/open-hours';
import { eachRecipient } from '../sms/read';
import { checkText } from './check';
import { doubtsAbout, isOnOtherClock } from './doubts';
import { dueTime, type DueTime } from './due-time';
import { leadingDate, readEvent } from './event';
import { eventTimeText, timingTextOf } from './keys';
import { RecipientHours } from './recipient-hours';
import {
  expectEvaluated,
  readOnce,
  type Reminder,
  type ReminderLedger,
  type ReminderResult,
  type ReminderRow,
} from './row';
import { hasTags, Tags, zoneForTags } from './tags';

export interface ReminderPlan {
  reminders: Reminder[];
  /** The rows of which nobody can tell when they are due. `isNear` goes by their date alone. */
  untimed: { result: ReminderResult; fault: Error; isNear: boolean }[];
}

/** No memory is read for these rows, so no reason may say whether the reminder went earlier. */
function describe(
  { dueAt, cutoffAt, nextChance }: DueTime,
  now: number,
  zone: string,
): [ReminderResult['status'], Finding] {
  if (nextChance === undefined) {
    const end = showTime(cutoffAt, zone);
    const message =
      now < cutoffAt
        ? `Sending Hours stay closed until the time for this reminder ends, on ${end}.`
        : `The time for this reminder ended on ${end}.`;
    return ['past', { code: 'too_late', message }];
  }
  const next = showTime(nextChance, zone);
  const message =
    nextChance === dueAt
      ? `Due on ${next}.`
      : `Sending Hours are closed. If it has not gone yet, it is due on ${next}.`;
  return ['not_due', { code: 'not_due', message }];
}

const phoneOf = ({ defaultCountry }: ReminderRow, to: unknown): ReturnType<typeof readPhone> =>
  readPhone(to, { defaultCountry, field: 'To' });

const isEmpty = ({ isBlankRecord, to, message, eventTime }: ReminderRow): boolean =>
  isBlankRecord === true || [to, message, eventTime].every(isBlank);

/** Says of each row whether it is due, with no request and no look at the memory. */
export function readReminders(
  run: Run,
  rows: Rows<ReminderRow>,
  ledger: ReminderLedger,
): ReminderPlan {
  const plan: ReminderPlan = { reminders: [], untimed: [] };
  const recipientHours = new RecipientHours(run.timeZone, run.now);
  const tags = new Tags(run);
  const statusOf = readOnce((status, skipStatuses, remindStatuses) => {
    const skip = reminderFields.skipStatuses.read({ skipStatuses });
    const remind = reminderFields.remindStatuses.read({ remindStatuses });
    return readStatus(status, reminderFields.bookingStatus.label, { skip, remind });
  });
  const timesOf = readOnce((leadTime, cutoff) => ({
    leadTimes: reminderFields.leadTime.read({ leadTime }),
    cutoff: reminderFields.cutoff.read({ cutoff }),
  }));

  /** Nothing else about such a row matters: a calendar may keep neither its time nor its people. */
  function skip(row: ReminderRow, to: unknown, status: string, result: ReminderResult): void {
    const message = `The booking's status is ${show(status)}.`;
    ledger.mark(result, 'skipped', { code: 'booking_off', message });
    result.phoneNumber = ifReadable(() => phoneOf(row, to).number) ?? null;
    result.bookingId = ifReadable(() => reminderFields.bookingId.read(row)) ?? null;
    result.eventTime = ifReadable(() => eventTimeText(readEvent(row, run))) ?? null;
  }

  function read(row: ReminderRow, to: unknown, result: ReminderResult): void {
    let fault: Error | undefined;
    // These are of no interest in a booking that is past.
    const whileAhead: Finding[] = [];
    try {
      const { off, doubt } = statusOf(row.bookingStatus, row.skipStatuses, row.remindStatuses);
      if (off) return skip(row, to, off, result);
      if (doubt) run.policy.weighing((finding) => whileAhead.push(finding))(doubt);
    } catch (error) {
      fault = toError(error);
    }
    const timeWarnings = new Map<string, Finding>();
    const event = readEvent(row, run, (finding) => timeWarnings.set(finding.message, finding));
    const timing = { event, ...timesOf(row.leadTime, row.cutoff) };
    result.eventTime = eventTimeText(event);
    if (hasTags(row)) zoneForTags(run);
    let hours: OpenHours | undefined;
    let warning: string | null = null;
    try {
      expectEvaluated([to, row.defaultCountry, row.sendingHours, row.recipientTimeZone]);
      const phone = phoneOf(row, to);
      result.phoneNumber = phone.number;
      if (phone.warning) whileAhead.push({ code: 'bad_number', message: phone.warning });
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
    if (!isDue) ledger.mark(result, ...describe(due, run.now, hours.zone));
    warnOf(result, [...timeWarnings.values(), ...doubtsAbout({ row, result, timing, due, hours })]);
    if (result.status !== 'past') warnOf(result, whileAhead);
    // The send repeats the text's warning for a row that is due, but it never sees how the number was typed.
    if (waitsUntil !== undefined && fault)
      warn(
        result,
        findingOf(fault).code,
        `Row ${result.row} will fail when it is due. ${fault.message}`,
      );
    else if (waitsUntil !== undefined && warning) warn(result, 'bad_message', warning);
    const textsOf = (times: LeadTime[]): string[] => times.map((one) => timingTextOf(event, one));
    const present = textsOf(due.leadTimes);
    const [timingText = '', ...others] = new Set([...present, ...textsOf(due.earlier)]);
    const otherTimes = others.map((one) => ({
      timingText: one,
      isSameMoment: present.includes(one),
    }));
    plan.reminders.push({
      row,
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

  for (const [row, to, result] of eachRecipient(run, rows, ledger)) {
    try {
      if (row instanceof Error) throw row;
      if (isEmpty(row)) ledger.mark(result, 'skipped', EMPTY_ROW);
      else read(row, to, result);
    } catch (error) {
      const isKnownNear =
        run.policy.refuses('bad_time.nearBooking') && !(row instanceof Error) && isNear(row);
      plan.untimed.push({ result, fault: toError(error), isNear: isKnownNear });
    }
  }
  return plan;
}
