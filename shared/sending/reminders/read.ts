import { toError } from '../../errors';
import { EMPTY_ROW, type Finding } from '../../errors/findings';
import { reminderFields } from '../../fields/reminders';
import type { EventTime } from '../../input/send-time';
import type { Offset } from '../../input/send-time/duration';
import { expectEvaluated, ifReadable, isBlank } from '../../input/values';
import { showTime } from '../../model/time';
import { warnOf } from '../../run/ledger';
import type { Rows, Run } from '../../run/run';
import { eventTimeText, leadingDate, readEvent } from '../event';
import { KNOWS_ITS_REPEATS } from '../remembering';
import { readOnce } from '../reuse';
import type { OpenHours } from '../safeguards/open-hours';
import { eachRecipient, phoneOf } from '../sms/read';
import { hasTags, Tags, zoneForTags } from '../tags';
import { doubtsAbout, isOnOtherClock, oldZoneDoubtAbout } from './doubts';
import { dueTime, type DueTime } from './due-time';
import type { Untimed } from './faults';
import { foresight } from './foresight';
import { timingTextOf } from './keys';
import { statusReader, stopOf } from './left-out';
import { RecipientHours } from './recipient-hours';
import type { DatedRow, Off, Reminder, ReminderLedger, ReminderResult } from './row';
import type { Series } from './series';
import type { Timing } from './slots';

export interface ReminderPlan {
  reminders: Reminder[];
  off: Off[];
  untimed: Untimed[];
}

/** No memory is read for these rows, so no reason may say whether the reminder went earlier. */
function describe(
  { dueAt, cutoffAt, nextChance }: DueTime,
  { noun }: Series,
  now: number,
  zone: string,
): [ReminderResult['status'], Finding] {
  if (nextChance === undefined) {
    const end = showTime(cutoffAt, zone);
    const message =
      now < cutoffAt
        ? `Sending Hours stay closed until the time for this ${noun} ends, on ${end}.`
        : `The time for this ${noun} ended on ${end}.`;
    return ['past', { code: 'too_late', message }];
  }
  const next = showTime(nextChance, zone);
  const message =
    nextChance === dueAt
      ? `Due on ${next}.`
      : `Sending Hours are closed. If it has not gone yet, it is due on ${next}.`;
  return ['not_due', { code: 'not_due', message }];
}

const isEmpty = ({ isBlankRecord, to, message, eventTime }: DatedRow): boolean =>
  isBlankRecord === true || [to, message, eventTime].every(isBlank);

function keysOf(due: DueTime): Pick<Reminder, 'timingText' | 'otherTimes'> {
  const textOf = (offset: Offset): string => timingTextOf(due.event, offset);
  const present = [due.offset, ...due.together].map(textOf);
  const [timingText = '', ...others] = new Set([...present, ...due.replaced.map(textOf)]);
  const otherTimes = others.map((one) => ({
    timingText: one,
    isSameMoment: present.includes(one),
  }));
  return { timingText, otherTimes };
}

/** Says of each row whether it is due, with no request and no look at the memory. */
export function readReminders(
  run: Run,
  series: Series,
  rows: Rows<DatedRow>,
  ledger: ReminderLedger,
): ReminderPlan {
  const plan: ReminderPlan = { reminders: [], off: [], untimed: [] };
  const recipientHours = new RecipientHours(run.timeZone, run.now);
  const tags = new Tags(run);
  const foresee = foresight(run, series);
  const statusOf = statusReader(run, series);
  const timesOf = readOnce((cutoff, ...offsets) => ({
    offsets: series.readOffsets(offsets),
    cutoff: series.readCutoff(cutoff),
  }));
  const timingOf = (row: DatedRow, event: EventTime, texts = series.textsOf(row)): Timing => ({
    event,
    sign: series.sign,
    isYearly: reminderFields.everyYear.read(row),
    givesWay: run.policy.for(row).has('givesWayToNext'),
    ...timesOf(row.cutoff, ...texts.map(({ offset }) => offset)),
  });

  /** For a row that is read no further. */
  function identify(row: DatedRow, to: unknown, result: ReminderResult): void {
    result.phoneNumber = ifReadable(() => phoneOf(run, row, to).number) ?? null;
    result.bookingId = ifReadable(() => reminderFields.bookingId.read(row)) ?? null;
  }

  /** Nothing else about such a row matters: a calendar may keep neither its time nor its people. */
  function skip(row: DatedRow, to: unknown, why: Finding, result: ReminderResult): void {
    ledger.mark(result, 'skipped', why);
    identify(row, to, result);
    const when = ifReadable(() => eventTimeText(readEvent(row, run)));
    if (when && !reminderFields.everyYear.read(row)) result.eventTime = when;
    plan.off.push({ result, when });
  }

  function read(row: DatedRow, to: unknown, result: ReminderResult): void {
    let fault: Error | undefined;
    /** Reads on past a fault, as that only counts once the text is due. */
    function attempt<T>(work: () => T): T | undefined {
      try {
        return work();
      } catch (error) {
        return void (fault ??= toError(error));
      }
    }
    // These are of no interest in a booking that is past.
    const whileAhead: Finding[] = [];
    const status = attempt(() => statusOf(row));
    result.bookingStatus = status?.text ?? null;
    const off = status?.off ?? attempt(() => stopOf(row));
    if (off) return skip(row, to, off, result);
    const onDoubt = run.policy.for(row).weighing((finding) => whileAhead.push(finding));
    attempt(() => status?.doubt && onDoubt(status.doubt));

    const timeWarnings = new Map<string, Finding>();
    const event = readEvent(row, run, (finding) => timeWarnings.set(finding.message, finding));
    const texts = series.textsOf(row);
    const timing = timingOf(row, event, texts);
    if (texts.some(({ message }) => hasTags(message))) zoneForTags(run, event);
    // A faulty row may still be one that was sent, which its ID tells.
    const id = ifReadable(() => ({ bookingId: reminderFields.bookingId.read(row) ?? null }));
    Object.assign(result, id);
    const phone = attempt(() => phoneOf(run, row, to));
    result.phoneNumber = phone?.number ?? null;
    if (phone?.warning) whileAhead.push({ code: 'bad_number', message: phone.warning });
    const own = phone && attempt(() => recipientHours.of(row, phone.country));
    const hours: OpenHours = own ?? recipientHours.closestTo(row);

    const due = dueTime(timing, hours, run.now);
    const words = (texts[due.offset.index] ?? texts[0])?.message;
    const text =
      phone &&
      own &&
      attempt(() => {
        expectEvaluated([words, ...Object.values(row)]);
        if (!id) reminderFields.bookingId.read(row);
        return foresee(row, phone, tags.fill(words, row, due.event, phone.country));
      });
    const isAhead = text && due.nextChance !== undefined;
    const reading = { series, row, result, timing, due, hours };
    const oldZone =
      oldZoneDoubtAbout(reading, run.now) ??
      (isAhead && tags.oldZoneDoubt(words, row, due.event, phone.country));
    // Even a row that is past hears of this, as it may be past only by that hour.
    if (oldZone) run.policy.for(row).weighing((finding) => warnOf(result, [finding]))(oldZone);
    const isDue = due.nextChance === run.now;
    const waitsUntil = isDue ? undefined : due.nextChance;
    result.message = text?.message ?? null;
    result.eventTime = eventTimeText(due.event);
    result.dueAt = new Date(waitsUntil ?? due.dueAt).toISOString();
    result.howLong = due.offset.written;
    if (!isDue) ledger.mark(result, ...describe(due, series, run.now, hours.zone));
    warnOf(result, [...timeWarnings.values(), ...doubtsAbout(reading)]);
    if (result.status !== 'past') warnOf(result, whileAhead);
    // The send repeats the text's warning for a row that is due, but it never sees how the number was typed.
    if (waitsUntil !== undefined && !fault) warnOf(result, text?.warnings ?? []);
    plan.reminders.push({
      row,
      result,
      words: text?.words,
      when: due.event === event ? result.eventTime : eventTimeText(event),
      ...keysOf(due),
      hasKey: id !== undefined,
      due,
      isDue,
      fault,
      isOnOtherClock: isOnOtherClock(timing, hours, run.timeZone),
    });
  }

  function isNear(row: DatedRow): boolean {
    const event = leadingDate(row, run);
    const hours = recipientHours.closestTo(row);
    const timing = event && ifReadable(() => timingOf({ ...row, cutoff: undefined }, event));
    return ifReadable(() => timing && dueTime(timing, hours, run.now))?.nextChance === run.now;
  }

  for (const [row, to, result] of eachRecipient(run, rows, ledger)) {
    if (row instanceof Error) {
      plan.untimed.push({ result, fault: row, isNear: false, policy: run.policy });
      continue;
    }
    try {
      if (isEmpty(row)) ledger.mark(result, 'skipped', EMPTY_ROW);
      else read(row, to, result);
    } catch (error) {
      const policy = run.policy.for(row);
      const isKnownNear = policy.refuses('bad_time.nearBooking') && isNear(row);
      identify(row, to, result);
      const { phoneNumber } = result;
      const send = phoneNumber ? { ...row, ...KNOWS_ITS_REPEATS, to: phoneNumber } : undefined;
      plan.untimed.push({ result, send, fault: toError(error), isNear: isKnownNear, policy });
    }
  }
  return plan;
}
