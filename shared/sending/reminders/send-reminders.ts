import { findingOf, SentlyPlusError } from '../../errors';
import { noteOptOuts } from '../../opt-outs/held-back';
import { reminder } from '../../outputs/sending';
import { blankOf, type Book, Ledger, warn } from '../../run/ledger';
import type { Report } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import { sendBulk } from '../sms/send-bulk';
import type { SendResult } from '../sms/settings';
import { findRepeatedRows, warnOfWrongZone, withoutCancelled } from './doubts';
import { toSendRow, withinListLimit } from './keys';
import { readReminders } from './read';
import type { Faulty, Reminder, ReminderLedger, ReminderResult, ReminderRow } from './row';

const OLD_BOOKINGS =
  'A retried execution sends no reminder, as its bookings may have changed since. The next scheduled run sends what is due. To send it now, execute the workflow anew.';

const BOOK: Book<ReminderResult> = {
  blank: blankOf(reminder, { status: 'not_sent' }),
  hasPlaces: true,
};

/** The send knows a retry's texts by their positions, which shift here. The keys are enough. */
const byKeys = (run: Run): Run => ({
  ...run,
  stopOnError: false,
  journal: {},
  execution: undefined,
});

const OPTIONS = { keyedText: 'This reminder', keepsOrder: true };

async function sendDue(run: Run, reminders: Reminder[], ledger: ReminderLedger): Promise<void> {
  // A retry only looks, so that it still tells which reminders went.
  const isReplay = run.execution?.isRetry === true && !run.policy.has('remindsOnRetry');
  const dryRun = run.dryRun || isReplay;
  // A run may be cut short by its time or a limit. The later bookings can wait for the next.
  const due = reminders.toSorted((a, b) => a.due.cutoffAt - b.due.cutoffAt);
  const { results, problem } = await sendBulk(
    { ...byKeys(run), dryRun },
    due.map(toSendRow),
    OPTIONS,
  );
  for (const { scheduledAt, phoneNumber, message, ...outcome } of results) {
    const result = due[outcome.row - 1]?.result;
    if (!result) continue;
    ledger.adopt(result, outcome, problem);
    if (isReplay && outcome.status === 'ready')
      ledger.fail([result], new SentlyPlusError(OLD_BOOKINGS, { reasonCode: 'not_tried' }));
  }
}

/** Asks the gate about faulty rows, none of which it lets go. Gives the outcomes of those that it skips. */
async function skippedAmong(run: Run, faulty: Faulty[]): Promise<Map<Faulty, SendResult>> {
  const asked = faulty.filter(({ send }) => send?.to);
  if (asked.length === 0) return new Map();
  // An Error in a field is that row's fault.
  const rows = asked.map(({ send, fault }) => ({
    to: null,
    ...send,

    message: fault,
  }));
  const { results } = await sendBulk(byKeys(run), rows, OPTIONS);
  return new Map(
    asked.flatMap((one, index) =>
      results[index]?.status === 'skipped' ? [[one, results[index]]] : [],
    ),
  );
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
  rows: Rows<ReminderRow>,
): Promise<Report<ReminderResult>> {
  const ledger = new Ledger(run, BOOK);
  const { reminders: timed, untimed } = readReminders(run, rows, ledger);
  const off = ledger.results.filter(isOffWithTime);
  const reminders = withoutCancelled(timed, off, ledger);
  const faulty: Faulty[] = [];

  const hasTimes = reminders.length + off.length > 0;
  for (const one of untimed) {
    const { result, fault, isNear } = one;
    const why = findingOf(fault);
    // A setting that the step lacks is no fault of one row.
    const isOfStep =
      why.code === 'no_time_zone' ||
      (why.code === 'no_date_order' && run.policy.refuses('no_date_order.booking'));
    if (!hasTimes || isNear || isOfStep) faulty.push(one);
    else {
      ledger.mark(result, 'skipped', why);
      warn(result, why.code, `Row ${result.row} gets no reminder. ${why.message}`);
    }
  }
  warnOfWrongZone(reminders, run.timeZone);
  const firstOf = findRepeatedRows(reminders);

  const due: Reminder[] = [];
  for (const reminder of reminders) {
    const { result, isDue, fault } = reminder;
    // What an earlier try sent is still `sent`, or the next step would never hear of it.
    if (ledger.recall(result) || !isDue) continue;
    const first = firstOf.get(reminder)?.result.row;
    const message = `Row ${first} is the same reminder for this number.`;
    if (first) ledger.mark(result, 'skipped', { code: 'repeat', message });
    else if (!fault) due.push(reminder);
  }
  const sendable = withinListLimit(run, due);
  // A fault of the service or the account concerns every row, so it leads the run's error.
  if (sendable.length > 0) await sendDue(run, sendable, ledger);
  else await noteOptOuts({ ...run, execution: undefined }, rows);

  for (const reminder of reminders) {
    const { result, fault } = reminder;
    if (fault && (result.status === 'not_sent' || result.status === 'not_due'))
      faulty.push({ result, fault, send: toSendRow(reminder) });
  }
  const skipped = await skippedAmong(run, faulty);
  for (const one of faulty) {
    const { result, fault } = one;
    const { phoneNumber, jobId, reason, reasonCode } = skipped.get(one) ?? {};
    if (result.status !== 'not_due' && reasonCode && reason) {
      Object.assign(result, { phoneNumber, jobId });
      ledger.mark(result, 'skipped', { code: reasonCode, message: reason });
    } else if (result.status !== 'not_due') ledger.fail([result], fault, 'none', 'rejected');
    else if (!reason)
      warn(
        result,
        findingOf(fault).code,
        `Row ${result.row} will fail when it is due. ${fault.message}`,
      );
  }
  return ledger.report(({ status }) => status !== 'not_due' && status !== 'past');
}
