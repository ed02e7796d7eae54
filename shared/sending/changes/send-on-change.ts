import { findingOf } from '../../errors';
import { changeFields as form } from '../../fields/changes';
import { ifReadable } from '../../input/values';
import { isEarlier } from '../../memory/memory';
import { groupBy } from '../../model/batching';
import { noteOptOuts } from '../../opt-outs/held-back';
import { change as shape } from '../../outputs/sending';
import { blankOf, type Ledger, warn, warnOf } from '../../run/ledger';
import type { Report } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import { KNOWS_ITS_REPEATS, type OwnKeys } from '../remembering';
import { expectAllowed } from '../safeguards/each-text';
import { phoneOf } from '../sms/read';
import { ownLedger, sendPicked } from '../sms/send-bulk';
import { readText, type SendRow } from '../sms/settings';
import type { Change, ChangeResult, ChangeRow } from './change';
import type { LastStates } from './last-states';
import { isSound, keyOf, type Line, linesOf, type Sound } from './lines';
import { withStartingValues } from './read';

const byMemory = (lines: Line[]): Map<LastStates, Sound[]> =>
  groupBy(lines.filter(isSound), ({ memory }) => memory);

/** A fault in a field lets the gate say whether a no outranks it. One in Changed At holds no news back. */
const toSendRow = ({
  row: { changedAt, ...row },
  to,
  memory,
  change,
  fault,
}: Line): SendRow & OwnKeys => ({
  ...row,
  to,
  message: fault && to ? fault : row.message,
  ...KNOWS_ITS_REPEATS,
  separateJobs: undefined,
  waitSeconds: undefined,
  checkCredits: ifReadable(() => form.checkCredits.read(row)) ?? true,
  ownMemory: memory && change && !fault ? { memory, reservation: change } : undefined,
});

/** A monitor may run for months before its first text, so a slip in the step is told now. */
function warnOfSlips(run: Run, line: Sound): void {
  try {
    const { options, message, fault } = readText(run, { ...toSendRow(line), message: '.' });
    if (fault) throw fault;
    const phone = phoneOf(run, line.row, line.to);
    expectAllowed({ recipient: phone.number, phone, message }, options);
  } catch (error) {
    const { code, message } = findingOf(error);
    warn(line.result, code, `This row will fail when its state changes. ${message}`);
  }
}

/** Settles the rows that need no text, with no look at anything but the memory. Gives the others. */
async function withNews(run: Run, lines: Line[], ledger: Ledger<ChangeResult>): Promise<Line[]> {
  const settled = new Set<Line>();
  for (const [memory, own] of byMemory(lines)) {
    const answers = await memory.look(own.map(({ change }) => change));
    for (const [index, line] of own.entries()) {
      const answer = answers[index];
      if (answer instanceof Error) ledger.fail([line.result], answer, 'none');
      // The gate waits for a text that is under way, and knows of a no.
      else if (typeof answer !== 'object' || isEarlier(answer) || answer.code === 'outcome_unknown')
        continue;
      else ledger.mark(line.result, 'skipped', answer);
      settled.add(line);
      if (line.change.isNormal) warnOfSlips(run, line);
    }
  }
  return lines.filter((line) => !settled.has(line));
}

/** Gives those whose job was seen to start. */
async function send(run: Run, given: Line[], ledger: Ledger<ChangeResult>): Promise<Set<Change>> {
  // A limit may let only some go. An all-clear can wait, and a state that they know of even more so.
  const rank = ({ change }: Line): number => (change?.isKnown ? 2 : change?.isNormal ? 1 : 0);
  const lines = given.toSorted((a, b) => rank(a) - rank(b));
  const rows = lines.map(toSendRow);
  const { results, problem } = await sendPicked(run, rows);
  const went = new Set<Change>();
  for (const { delivery, deliveryReason, optedOut, ...outcome } of results) {
    const { result, change } = lines[outcome.row - 1] ?? {};
    if (result) ledger.adopt(result, outcome, problem);
    const isChecked =
      rows[outcome.row - 1]?.checkCredits &&
      !outcome.warningCodes.some(
        (code) => code === 'credits_unchecked' || code === 'outcome_unknown',
      );
    if (change && outcome.status === 'sent' && !outcome.scheduledAt && isChecked) went.add(change);
  }
  return went;
}

/**
 * Texts each person whose last text about a thing gave another state, and gives one result for each
 * recipient. It does not throw. A bad row never stops another, whatever `stopOnError` says.
 */
export async function sendOnChange(
  run: Run,
  given: Rows<ChangeRow>,
): Promise<Report<ChangeResult>> {
  const rows = given.map((row) => (row instanceof Error ? row : withStartingValues(run, row)));
  const ledger = ownLedger(run, rows, blankOf(shape, { status: 'not_sent' }));
  const lines = linesOf(run, rows, ledger);

  // A run that finds nothing to tell must not overtake one that is about to tell of an earlier state.
  const endTurn = await run.process.takeTurn('changes', lines.filter(isSound).map(keyOf));
  try {
    const open = await withNews(run, lines, ledger);
    const went = open.length > 0 ? await send(run, open, ledger) : new Set<Change>();
    // A step whose texts have links may be the only one to see their opt-outs before the month's end.
    const linked = lines.flatMap(({ row, change }) => (change?.skipsOptedOut ? row : []));
    const uncopied = open.length === 0 && (await noteOptOuts(run, linked));
    for (const [memory, own] of byMemory(lines))
      await memory.finish(
        own.map(({ change }) => change),
        went,
      );
    for (const { result, change } of lines) warnOf(result, [...(change?.warnings ?? []), uncopied]);
  } finally {
    endTurn();
  }
  return ledger.report();
}
