import { SentlyPlusError, SetUpError } from '../../errors';
import { noteOptOuts } from '../../opt-outs/held-back';
import { Failures, JournalOf, type Position } from '../../run/ledger';
import { addWarning, type Report, toReport } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import { sendBulk } from '../sms/send-bulk';
import type { SendResult } from '../sms/settings';
import { toSendRow, withinListLimit } from './keys';
import { readReminders, type Reminder } from './read';
import type { ReminderResult, ReminderRow } from './row';
import { findRepeatedRows, warnOfWrongZone, withoutCancelled } from './warnings';

const OLD_BOOKINGS =
  'A retried execution sends no reminder, as its bookings may have changed since. The next scheduled run sends what is due. To send it now, execute the workflow anew.';

function takeOutcome(result: ReminderResult, outcome: SendResult): void {
  const { row, scheduledAt, warning, ...facts } = outcome;
  Object.assign(result, facts, { phoneNumber: result.phoneNumber, message: result.message });
  if (warning) addWarning(result, warning);
}

/** By the row's place in the input: which rows are due can change between the tries of a run. */
const positionOf = ({ result, place }: Reminder): Position => ({ row: result.row, place });

const journalOf = (run: Run): JournalOf<ReminderResult> => new JournalOf(run.journal);

async function sendDue(run: Run, reminders: Reminder[], failures: Failures): Promise<void> {
  // The send knows a retry's texts by their positions, which shift here. The keys are enough.
  const byKeys = { ...run, stopOnError: false, journal: {}, execution: undefined };
  // A retry only looks, so that it still tells which reminders went.
  const isReplay = run.strictChecks && run.execution?.isRetry === true;
  byKeys.dryRun ||= isReplay;
  // A run may be cut short by its time or a limit. The later bookings can wait for the next.
  const due = reminders.toSorted((a, b) => a.due.cutoffAt - b.due.cutoffAt);
  const { results, problem } = await sendBulk(byKeys, due.map(toSendRow), {
    keyedText: 'This reminder',
    keepsOrder: true,
  });
  for (const outcome of results) {
    const reminder = due[outcome.row - 1];
    if (!reminder) continue;
    takeOutcome(reminder.result, outcome);
    if (isReplay && outcome.status === 'ready') {
      const { reason } = failures.noteRow(new SentlyPlusError(OLD_BOOKINGS), reminder.result.row);
      Object.assign(reminder.result, { status: 'not_sent', reason });
    }
    if (outcome.status === 'sent') journalOf(run).set(positionOf(reminder), reminder.result);
    if (problem?.firstFailure && problem.row === outcome.row)
      failures.noteRow(problem.firstFailure, reminder.result.row);
  }
}

/** Before the send, only a booking that is off has a reason and a time, and is `skipped`. */
const isOffWithTime = ({ status, reason, eventTime }: ReminderResult): boolean =>
  status === 'skipped' && reason !== null && eventTime !== null;

const isWaitingOrPast = ({ status }: ReminderResult): boolean =>
  status === 'not_due' || status === 'past';

/**
 * Sends the reminders that are due now, each once, and gives one result for each recipient. It
 * schedules nothing and does not throw. A bad row never stops another, whatever `stopOnError` says.
 */
export async function sendReminders(
  run: Run,
  rows: Rows<ReminderRow>,
): Promise<Report<ReminderResult>> {
  const { results, reminders: timed, untimed } = readReminders(run, rows);
  const off = results.filter(isOffWithTime);
  const reminders = withoutCancelled(timed, off);
  const failures = new Failures(false);
  const reject = (result: ReminderResult, fault: Error): void => {
    result.status = 'rejected';
    result.reason = failures.noteRow(fault, result.row).reason;
  };

  const hasTimes = reminders.length + off.length > 0;
  for (const { result, fault, isNear } of untimed) {
    result.reason = fault.message;
    if (!hasTimes || isNear || fault instanceof SetUpError) reject(result, fault);
    else addWarning(result, `Row ${result.row} gets no reminder. ${fault.message}`);
  }
  warnOfWrongZone(reminders, run.timeZone);
  const firstOf = findRepeatedRows(reminders);

  const due: Reminder[] = [];
  for (const reminder of reminders) {
    const { result, isDue, fault } = reminder;
    // What an earlier try sent is still `sent`, or the next step would never hear of it.
    const sentBefore = !run.dryRun && journalOf(run).get(positionOf(reminder));
    const first = firstOf.get(reminder);
    if (sentBefore) Object.assign(result, sentBefore);
    else if (isDue && first) {
      result.status = 'skipped';
      result.reason = `Row ${first.result.row} is the same reminder for this number.`;
    } else if (isDue && !fault) due.push(reminder);
  }
  const sendable = withinListLimit(run, due);
  // A fault of the service or the account concerns every row, so it leads the run's error.
  if (sendable.length > 0) await sendDue(run, sendable, failures);
  else await noteOptOuts({ ...run, execution: undefined }, rows);
  for (const { result, isDue, fault } of reminders)
    if (fault && isDue && result.status !== 'sent') reject(result, fault);

  // The error counts the rows that were in play.
  const inPlay = results.filter((result) => !isWaitingOrPast(result));
  const { problem } = toReport(inPlay, failures);
  return problem ? { results, problem } : { results };
}
