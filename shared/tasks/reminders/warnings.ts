import { groupBy } from '../../model/batching';
import { addWarning } from '../report';
import type { Reminder } from './read';

/** Of rows that are one reminder, the first stands for all. Gives the others, which are not sent. */
export function findRepeatedRows(reminders: Reminder[]): Map<Reminder, Reminder> {
  const firstOf = new Map<Reminder, Reminder>();
  const open = reminders.filter(({ fault, result }) => !fault && result.status !== 'past');
  const same = groupBy(
    open,
    ({ timingText, isDue, result }) =>
      `${result.phoneNumber} ${timingText} ${isDue} ${result.bookingId ?? ''}`,
  );
  for (const [first, ...others] of same.values()) {
    if (!first) continue;
    for (const other of others) firstOf.set(other, first);
    const reworded = others.filter(({ result }) => result.message !== first.result.message);
    for (const [index, { result }] of reworded.entries()) {
      const warning = `Rows ${first.result.row} and ${result.row} have different words, but one number and time, so only the first is sent. To send both, give each its own Booking ID. Doing so reminds once more those who were already reminded of a booking that is still ahead.`;
      addWarning(result, warning);
      if (index === 0) addWarning(first.result, warning);
    }
  }
  return firstOf;
}

/** One guest from abroad is ordinary. If everyone is, the workflow's zone was probably never set. */
export function warnOfWrongZone(reminders: Reminder[], workflowZone: string | undefined): void {
  const readable = reminders.filter(({ fault }) => !fault);
  if (!readable.every(({ isOnOtherClock }) => isOnOtherClock)) return;
  for (const { result } of readable) {
    addWarning(
      result,
      `Event Time is read in ${workflowZone}, which is no recipient's time zone. If that is wrong, set the time zone of the workflow or Zap. If it is right, add the zone to Event Time.`,
    );
  }
}
