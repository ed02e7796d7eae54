import type { Code, Finding } from '../../errors/findings';
import { isBlank, show } from '../../input/values';
import { personKey } from '../../model/keys';
import { DAY_MS, showTime, wallClockAt } from '../../model/time';
import { warn } from '../../run/ledger';
import type { OpenHours } from '../safeguards/open-hours';
import type { DueTime, Timing } from './due-time';
import type { Reminder, ReminderLedger, ReminderResult, ReminderRow } from './row';

interface Reading {
  row: ReminderRow;
  result: Pick<ReminderResult, 'message' | 'bookingId'>;
  timing: Timing;
  due: DueTime;
  hours: OpenHours;
}

const LOCAL_OFFSET = /:\d\d(?:\.\d+)? ?[+-](?!00)\d\d/;

/** Midnight UTC is an ordinary hour in much of the world, so only an odd one is pointed out. */
function midnightUtc({ row, timing: { event }, hours }: Reading): string | undefined {
  if ('day' in event || event.isZoneAssumed || event.instant % DAY_MS !== 0) return undefined;
  const isMeant = !isBlank(row.allDay) || LOCAL_OFFSET.test(JSON.stringify(row.eventTime));
  if (isMeant || hours.nextOpening(event.instant) === event.instant) return undefined;
  return `Event Time is midnight UTC, which is ${showTime(event.instant, hours.zone)}. If it stands for a date alone, turn on All-Day Event. If not, set that to off.`;
}

/** A booking that is made at short notice, or a second reminder, makes these words untrue. */
function wrongDay({ result, timing: { event }, due, hours }: Reading): string | undefined {
  const word = /\b(?:today|tonight|tomorrow)\b/i.exec(result.message ?? '')?.[0].toLowerCase();
  if (!word || due.nextChance === undefined) return undefined;
  const dayOf = (time: number): number => Math.floor(wallClockAt(time, hours.zone) / DAY_MS);
  const eventDay = 'day' in event ? event.day / DAY_MS : dayOf(event.instant);
  if (eventDay - dayOf(due.nextChance) === (word === 'tomorrow' ? 1 : 0)) return undefined;
  return `The text says "${word}", which is not the booking's day when this reminder goes. Write *|Date|* instead.`;
}

/** People correct names, and another Booking ID is another booking. */
function nameAsId({ result: { bookingId, message } }: Reading): string | undefined {
  if (!bookingId || /\d/.test(bookingId)) return undefined;
  const words = new Set(message?.split(/\P{L}+/u));
  if (!bookingId.split(/\P{L}+/u).some((word) => word.length > 1 && words.has(word)))
    return undefined;
  return `Booking ID: ${show(bookingId)} looks like a name. If someone edits it, the reminder goes again. Use an ID that never changes.`;
}

/** What the builder may not have meant, in a booking that can still be reminded of. */
export function doubtsAbout(reading: Reading): Finding[] {
  const { timing, due } = reading;
  if (due.nextChance === undefined) return [];
  const sum = timing.leadTimes.find(({ looksLikeSeveral }) => looksLikeSeveral);
  const [short] = due.tooShort;
  const as = (code: Code, message?: string): Finding[] => (message ? [{ code, message }] : []);
  return [
    as(
      'bad_time',
      sum &&
        `How Long Before: ${sum.shown} is added up, and gives one reminder. For several, give each time an entry of its own. For one, write it like 1 day 2 hours.`,
    ),
    as(
      'bad_time',
      short &&
        `How Long Before: ${short.shown} leaves no time to send in, so it gives no reminder.`,
    ),
    as('bad_time', midnightUtc(reading)),
    as('bad_message', wrongDay(reading)),
    as('bad_value', nameAsId(reading)),
  ].flat();
}

export function isOnOtherClock(
  { event }: Timing,
  { zones }: OpenHours,
  workflowZone = 'UTC',
): boolean {
  if ('day' in event || !event.isZoneAssumed) return false;
  const shown = wallClockAt(event.instant, workflowZone);
  return zones.every((zone) => wallClockAt(event.instant, zone) !== shown);
}

/** Of rows that are one reminder, the first sound one stands for all. Gives the others, which are not sent. */
export function findRepeatedRows(reminders: Reminder[]): Map<Reminder, Reminder> {
  const firstOf = new Map<Reminder, Reminder>();
  const byKey = new Map<string, Reminder>();
  const warned = new Set<Reminder>();
  for (const reminder of reminders) {
    const { fault, timingText, hasKey, isDue, result } = reminder;
    if (!hasKey || result.status === 'past') continue;
    const key = `${personKey(result.phoneNumber ?? '')} ${timingText} ${isDue} ${result.bookingId ?? ''}`;
    const first = byKey.get(key);
    if (first) firstOf.set(reminder, first);
    else if (!fault) byKey.set(key, reminder);
    if (!first || fault || first.result.message === result.message) continue;
    const warning = `Rows ${first.result.row} and ${result.row} have different words, but one number and time, so only the first is sent. To send both, give each its own Booking ID that never changes, so not a name. Doing so reminds once more those who were already reminded of a booking that is still ahead.`;
    warn(result, 'repeat', warning);
    if (!warned.has(first)) warn(first.result, 'repeat', warning);
    warned.add(first);
  }
  return firstOf;
}

/** One guest from abroad is ordinary. If everyone is, the workflow's zone was probably never set. */
export function warnOfWrongZone(reminders: Reminder[], workflowZone: string | undefined): void {
  const readable = reminders.filter(({ fault }) => !fault);
  if (!readable.every(({ isOnOtherClock }) => isOnOtherClock)) return;
  for (const { result } of readable) {
    warn(
      result,
      'bad_time',
      `Event Time is read in ${workflowZone}, which is no recipient's time zone. If that is wrong, set the time zone of the workflow or Zap. If it is right, add the zone to Event Time.`,
    );
  }
}

const bookingOf = ({ bookingId, eventTime, phoneNumber }: ReminderResult): string =>
  JSON.stringify([bookingId, eventTime, phoneNumber]);

/** A log of changes holds a booking twice. With no Booking ID, the other row may be a new booking of that slot. */
export function withoutCancelled(
  reminders: Reminder[],
  off: ReminderResult[],
  ledger: ReminderLedger,
): Reminder[] {
  const cancelled = new Map(off.filter((one) => one.bookingId).map((one) => [bookingOf(one), one]));
  if (cancelled.size === 0) return reminders;
  return reminders.filter(({ result }) => {
    const twin = cancelled.get(bookingOf(result));
    if (!twin) return true;
    const message = `Row ${twin.row} is the same booking. ${twin.reason}`;
    ledger.mark(result, 'skipped', { code: 'booking_off', message });
    return false;
  });
}
