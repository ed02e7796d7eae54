import { personKey } from '../../model/keys';
import { warn } from '../../run/ledger';
import type { Reminder } from './read';
import type { ReminderLedger, ReminderResult } from './row';

/** Of rows that are one reminder, the first stands for all. Gives the others, which are not sent. */
export function findRepeatedRows(reminders: Reminder[]): Map<Reminder, Reminder> {
  const firstOf = new Map<Reminder, Reminder>();
  const byKey = new Map<string, Reminder>();
  const warned = new Set<Reminder>();
  for (const reminder of reminders) {
    const { fault, timingText, isDue, result } = reminder;
    if (fault || result.status === 'past') continue;
    const key = `${personKey(result.phoneNumber ?? '')} ${timingText} ${isDue} ${result.bookingId ?? ''}`;
    const first = byKey.get(key);
    if (first) firstOf.set(reminder, first);
    else byKey.set(key, reminder);
    if (!first || first.result.message === result.message) continue;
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
