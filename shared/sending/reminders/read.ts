import { toError } from '../../errors';
import { EMPTY_ROW, type Finding } from '../../errors/findings';
import { reminderFields } from '../../fields/reminders';
import { readStatus } from '../../input/booking-status';
import type { PhoneFacts } from '../../input/phone/readings';
import type { LeadTime } from '../../input/send-time/duration';
import { expectEvaluated, ifReadable, isBlank, show } from '../../input/values';
import { showTime } from '../../model/time';
import { warnOf } from '../../run/ledger';
import type { Rows, Run } from '../../run/run';
import { expectToKeepKeys } from '../remembering';
import { KNOWS_ITS_REPEATS } from '../remembering';
import { expectAllowed } from '../safeguards/each-text';
import type { OpenHours } from '../safeguards/open-hours';
import type { SendSettings } from '../settings';
import { eachRecipient, phoneOf } from '../sms/read';
import { readText } from '../sms/settings';
import { doubtsAbout, isOnOtherClock } from './doubts';
import { dueTime, type DueTime } from './due-time';
import { leadingDate, readEvent } from './event';
import type { Untimed } from './faults';
import { eventTimeText, timingTextOf } from './keys';
import { RecipientHours } from './recipient-hours';
import {
  readOnce,
  type Reminder,
  type ReminderLedger,
  type ReminderResult,
  type ReminderRow,
} from './row';
import { hasTags, Tags, zoneForTags } from './tags';

export interface ReminderPlan {
  reminders: Reminder[];
  untimed: Untimed[];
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

/** Gives a reminder's words, or throws what the send would refuse it for, so that it can be corrected in time. */
function checkText(run: Run, row: ReminderRow, phone: PhoneFacts, filled: string): SendSettings {
  expectToKeepKeys(run, row);
  const settings = readText(run, { ...row, ...KNOWS_ITS_REPEATS, message: filled });
  if (settings.fault) throw settings.fault;
  reminderFields.language.read(row);
  expectAllowed({ recipient: phone.number, phone, message: settings.message }, row);
  return settings;
}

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
    result.phoneNumber = ifReadable(() => phoneOf(run, row, to).number) ?? null;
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
      if (doubt) run.policy.for(row).weighing((finding) => whileAhead.push(finding))(doubt);
    } catch (error) {
      fault = toError(error);
    }
    const timeWarnings = new Map<string, Finding>();
    const event = readEvent(row, run, (finding) => timeWarnings.set(finding.message, finding));
    const timing = { event, ...timesOf(row.leadTime, row.cutoff) };
    result.eventTime = eventTimeText(event);
    if (hasTags(row)) zoneForTags(run);
    let hours: OpenHours | undefined;
    let slip: Finding | undefined;
    // A faulty row may still be one that was sent, which its ID tells.
    const id = ifReadable(() => ({ bookingId: reminderFields.bookingId.read(row) ?? null }));
    Object.assign(result, id);
    try {
      const phone = phoneOf(run, row, to);
      result.phoneNumber = phone.number;
      if (phone.warning) whileAhead.push({ code: 'bad_number', message: phone.warning });
      expectEvaluated([row.sendingHours, row.recipientTimeZone]);
      hours = recipientHours.of(row, phone.country);
      expectEvaluated(Object.values(row));
      if (!id) reminderFields.bookingId.read(row);
      const filled = tags.fill(row, event, phone.country);
      const { message, warnings } = checkText(run, row, phone, filled);
      result.message = message;
      slip = warnings.find(({ code }) => code === 'bad_message');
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
    if (waitsUntil !== undefined && !fault) warnOf(result, [slip]);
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
      hasKey: id !== undefined,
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
      const policy = row instanceof Error ? run.policy : run.policy.for(row);
      const isKnownNear =
        policy.refuses('bad_time.nearBooking') && !(row instanceof Error) && isNear(row);
      const number =
        row instanceof Error ? undefined : ifReadable(() => phoneOf(run, row, to).number);
      const send = number ? { ...row, ...KNOWS_ITS_REPEATS, to: number } : undefined;
      plan.untimed.push({ result, send, fault: toError(error), isNear: isKnownNear, policy });
    }
  }
  return plan;
}
