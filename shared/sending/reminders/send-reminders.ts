import { SentlyPlusError } from '../../errors';
import { noteOptOuts } from '../../opt-outs/held-back';
import { reminder } from '../../outputs/sending';
import { blankOf, type Book, Ledger, warnOf } from '../../run/ledger';
import type { Report } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import { withPurpose } from '../purpose';
import { findRepeatedRows, warnOfWrongZone, withoutCancelled } from './doubts';
import { failsUntimed, type Faulty, heldAmong, settleFault } from './faults';
import { outcomeOf, sendByKeys, toSendRow, withinListLimit } from './keys';
import { readReminders } from './read';
import type { Reminder, ReminderLedger, ReminderResult, ReminderRow } from './row';

const OLD_BOOKINGS =
  'A retried execution sends no reminder, as its bookings may have changed since. The next scheduled run sends what is due. To send it now, execute the workflow anew.';

const BOOK: Book<ReminderResult> = {
  blank: blankOf(reminder, { status: 'not_sent' }),
  hasPlaces: true,
};

async function sendDue(run: Run, reminders: Reminder[], ledger: ReminderLedger): Promise<void> {
  // A retry only looks, so that it still tells which reminders went.
  const isReplay = run.execution?.isRetry === true && !run.policy.has('remindsOnRetry');
  const dryRun = run.dryRun || isReplay;
  // A run may be cut short by its time or a limit. The later bookings can wait for the next.
  const due = reminders.toSorted((a, b) => a.due.cutoffAt - b.due.cutoffAt);
  const { results, problem } = await sendByKeys({ ...run, dryRun }, due.map(toSendRow));
  for (const outcome of results) {
    const result = due[outcome.row - 1]?.result;
    if (!result) continue;
    ledger.adopt(result, outcomeOf(outcome), problem);
    if (isReplay && outcome.status === 'ready')
      ledger.fail([result], new SentlyPlusError(OLD_BOOKINGS, { reasonCode: 'not_tried' }));
  }
}

/** Before the send, only a booking that is off has a reason and a time, and is `skipped`. */
const isOffWithTime = ({ status, reason, eventTime }: ReminderResult): boolean =>
  status === 'skipped' && reason !== null && eventTime !== null;

/**
 * Sends the reminders that are due now, each once, and gives one result for each recipient. It
 * schedules nothing and does not throw. A bad row never stops another, whatever `stopOnError` says.
 */
export async function sendReminders(
  run: Run,
  given: Rows<ReminderRow>,
): Promise<Report<ReminderResult>> {
  const rows = given.map((row) => (row instanceof Error ? row : withPurpose(run, row, 'reminder')));
  const ledger = new Ledger(run, BOOK);
  const { reminders: timed, untimed } = readReminders(run, rows, ledger);
  const off = ledger.results.filter(isOffWithTime);
  const reminders = withoutCancelled(timed, off, ledger);
  const hasTimes = reminders.length + off.length > 0;
  const faulty: Faulty[] = untimed.map((one) => ({
    ...one,
    fails: failsUntimed(one, hasTimes),
  }));
  warnOfWrongZone(reminders, run.timeZone);
  const firstOf = findRepeatedRows(reminders);

  const due: Reminder[] = [];
  const copies: [copy: ReminderResult, first: ReminderResult][] = [];
  for (const reminder of reminders) {
    const { result, isDue, fault } = reminder;
    // What an earlier try sent is still `sent`, or the next step would never hear of it.
    if (ledger.recall(result) || !isDue) continue;
    const first = firstOf.get(reminder)?.result;
    if (first) copies.push([result, first]);
    else if (!fault) due.push(reminder);
  }
  const sendable = withinListLimit(run, due);
  for (const reminder of reminders) {
    const { result, fault } = reminder;
    const isOpen = result.status === 'not_sent' && !firstOf.has(reminder);
    if (fault && (isOpen || result.status === 'not_due'))
      faulty.push({ result, fault, fails: isOpen, send: toSendRow(reminder) });
  }
  const held = await heldAmong(run, faulty);
  if (sendable.length > 0) await sendDue(run, sendable, ledger);
  else {
    const uncopied = await noteOptOuts({ ...run, execution: undefined }, rows);
    for (const result of uncopied ? ledger.results : []) warnOf(result, [uncopied]);
  }

  for (const [copy, { row, reason, reasonCode }] of copies) {
    const isNo = reason && (reasonCode === 'do_not_text' || reasonCode === 'opted_out');
    const message = `Row ${row} is the same reminder for this number.`;
    ledger.mark(
      copy,
      'skipped',
      isNo ? { code: reasonCode, message: reason } : { code: 'repeat', message },
    );
  }
  for (const one of faulty) settleFault(one, held.get(one), ledger);
  return ledger.report(({ status }) => status !== 'not_due' && status !== 'past');
}
