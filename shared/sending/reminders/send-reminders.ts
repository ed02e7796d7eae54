import { SentlyPlusError } from '../../errors';
import { noteOptOuts } from '../../opt-outs/held-back';
import { reminder } from '../../outputs/sending';
import { blankOf, warnOf } from '../../run/ledger';
import type { Report } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import { withPurpose } from '../settings';
import { ownLedger } from '../sms/send-bulk';
import { findRepeatedRows, warnIfNoneCanGo, warnOfWrongZone, withoutCancelled } from './doubts';
import { failsUntimed, type Faulty, heldAmong, settleFault } from './faults';
import { outcomeOf, sendByKeys, toSendRow, withinListLimit } from './keys';
import { readReminders } from './read';
import type {
  DatedRow,
  FollowUpResult,
  FollowUpRow,
  Reminder,
  ReminderLedger,
  ReminderResult,
  ReminderRow,
} from './row';
import { FOLLOW_UPS, REMINDERS, type Series } from './series';

const oldBookings = ({ noun }: Series): SentlyPlusError =>
  new SentlyPlusError(
    `A retried execution sends no ${noun}, as its bookings may have changed since. The next scheduled run sends what is due. To send it now, execute the workflow anew.`,
    { reasonCode: 'not_tried' },
  );

async function sendDue(
  run: Run,
  series: Series,
  reminders: Reminder[],
  ledger: ReminderLedger,
): Promise<void> {
  // A retry only looks, so that it still tells which reminders went.
  const isReplay = run.execution?.isRetry === true && !run.policy.has('remindsOnRetry');
  const dryRun = run.dryRun || isReplay;
  // A run may be cut short by its time or a limit. The later bookings can wait for the next.
  const due = reminders.toSorted((a, b) => a.due.cutoffAt - b.due.cutoffAt);
  const rows = due.map((one) => toSendRow(run, series, one));
  const { results, problem } = await sendByKeys({ ...run, dryRun }, series, rows);
  for (const outcome of results) {
    const result = due[outcome.row - 1]?.result;
    if (!result) continue;
    ledger.adopt(result, outcomeOf(outcome), problem);
    if (isReplay && outcome.status === 'ready') ledger.fail([result], oldBookings(series));
  }
}

/**
 * Sends the texts that are due now, each once, and gives one result for each recipient. It
 * schedules nothing and does not throw. A bad row never stops another, whatever `stopOnError` says.
 */
async function sendSeries(
  run: Run,
  series: Series,
  given: Rows<DatedRow>,
): Promise<Report<ReminderResult>> {
  const rows = given.map((row) =>
    row instanceof Error ? row : withPurpose(run, row, series.kind),
  );
  const ledger = ownLedger(run, rows, blankOf(reminder, { status: 'not_sent' }));
  const { reminders: timed, off, untimed } = readReminders(run, series, rows, ledger);
  const reminders = withoutCancelled(timed, off, ledger);
  const faulty: Faulty[] = untimed.map((one) => ({
    ...one,
    fails: failsUntimed(one, { reminders, off }),
  }));
  warnOfWrongZone(reminders, run.timeZone);
  warnIfNoneCanGo(reminders, off, run.now);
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
  const sendable = withinListLimit(run, series, due);
  for (const reminder of reminders) {
    const { result, fault } = reminder;
    const isOpen = result.status === 'not_sent' && !firstOf.has(reminder);
    if (fault && (isOpen || result.status === 'not_due'))
      faulty.push({ result, fault, fails: isOpen, send: toSendRow(run, series, reminder) });
  }
  const held = await heldAmong(run, series, faulty);
  if (sendable.length > 0) await sendDue(run, series, sendable, ledger);
  else {
    const uncopied = await noteOptOuts({ ...run, execution: undefined }, rows);
    for (const result of uncopied ? ledger.results : []) warnOf(result, [uncopied]);
  }

  for (const [copy, { row, reason, reasonCode }] of copies) {
    const isNo = reason && (reasonCode === 'do_not_text' || reasonCode === 'opted_out');
    const message = `Row ${row} is the same ${series.noun} for this number.`;
    ledger.mark(
      copy,
      'skipped',
      isNo ? { code: reasonCode, message: reason } : { code: 'repeat', message },
    );
  }
  for (const one of faulty) settleFault(one, held.get(one), ledger, series);
  return ledger.report(({ status }) => status !== 'not_due' && status !== 'past');
}

export const sendReminders = (run: Run, rows: Rows<ReminderRow>): Promise<Report<ReminderResult>> =>
  sendSeries(run, REMINDERS, rows);

export const sendFollowUps = (run: Run, rows: Rows<FollowUpRow>): Promise<Report<FollowUpResult>> =>
  sendSeries(run, FOLLOW_UPS, rows);
