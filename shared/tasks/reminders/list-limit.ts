import { InputError } from '../../errors';
import { reminderFields } from '../../fields/reminders';
import { groupBy } from '../../model/batching';
import { personKey } from '../../model/keys';
import { ENTRIES_PER_KIND } from '../../memory';
import type { Run } from '../run';
import { keyListOf } from '../send/remembering';
import type { Reminder } from './read';

/**
 * Gives the due reminders that their list can hold, and sets the fault of the others. Every run
 * brings the same rows, so a reminder whose key dropped out of the list would go at each of them.
 */
export function withinListLimit(run: Run, due: Reminder[]): Reminder[] {
  const inLists = due.filter(({ row }) => keyListOf(run, row));
  const byNumber = groupBy(
    inLists,
    ({ row, result }) => `${keyListOf(run, row)} ${personKey(result.phoneNumber ?? '')}`,
  );
  for (const reminders of byNumber.values()) {
    const keys = reminders.reduce((sum, { otherTimes }) => sum + 1 + otherTimes.length, 0);
    if (keys <= ENTRIES_PER_KIND) continue;
    const fault = new InputError(
      reminderFields.rememberIn.label,
      `${keys} reminders are due for this number, and a list remembers ${ENTRIES_PER_KIND}, so some would go again at every run. Shorten How Long Before, or split the bookings over steps with a list each.`,
    );
    for (const reminder of reminders) reminder.fault = fault;
  }
  return due.filter(({ fault }) => !fault);
}
