import { InputError } from '../errors';
import { scheduledJob } from '../outputs/sending';
import { Copies, type Likeness } from '../safeguards/copies';
import { Failures } from './failures';
import { type Journal, JournalOf } from './journal';
import { type Report, type RowResult, toReport } from './report';
import type { Rows, Run } from './run';

export interface RowContext extends Run {
  /** 1-based position in the input. */
  row?: number;
  /** Survives a retry of this row: for an action that takes several writes. */
  memo: Journal;
  /** Refuses the row when an earlier row of the run has claimed the key, unless it is a duplicate of that row. */
  claim(field: string, key: string, duplicateKey?: string): void;
}

export interface Write<Output> {
  commit(): Promise<Output>;
  /** Rows with the same key and time would text the same people again: only the first is committed. */
  duplicateKey?: string;
  /** Epoch milliseconds. Default: now. */
  sendAt?: number;
}

/** Thrown by a commit that finds its work already done by an earlier run. */
export class Skipped extends Error {
  constructor(
    reason: string,
    /** What is known of that run's output. */
    readonly earlier: object = {},
  ) {
    super(reason);
  }
}

/**
 * One operation on one row. It checks its input and reads what it needs, then gives either its
 * output or a write to commit once every row has been checked.
 */
export type Action<Input, Output extends object> = (
  context: RowContext,
  input: Input,
) => Promise<Output | Output[] | Write<Output>>;

export interface ActionResult<Output> extends RowResult {
  status: 'done' | 'read' | 'skipped' | 'rejected' | 'not_done' | 'unknown';
  outputs: Output[];
  /** For a row that an earlier run has done: what is known of that run's output. */
  earlier?: object;
}

const NO_JOB = Object.fromEntries(Object.keys(scheduledJob).map((key) => [key, null]));

/** What a host gives for a campaign that an earlier run has sent. Later steps find every field. */
export const skippedOutput = ({
  status,
  reason,
  earlier,
}: RowResult & { earlier?: object }): object => ({
  ...NO_JOB,
  ...earlier,
  status,
  skipped: true,
  reason,
  warning: reason,
});

const isWrite = <Output extends object>(
  step: Output | Output[] | Write<Output>,
): step is Write<Output> => 'commit' in step && typeof step.commit === 'function';

/** A row's part of the journal. */
interface Entry<Output> extends Pick<Write<Output>, 'duplicateKey' | 'sendAt'> {
  memo: Journal;
  /** Set once the row must not be done again. */
  result?: ActionResult<Output>;
  /** The row that this one duplicates. It stays so in a retry, where its time may have moved. */
  duplicates?: number;
}

function skipAsDuplicate<Output>(result: ActionResult<Output>, first: ActionResult<Output>): void {
  const reason = `Row ${first.row} sends the same text to the same list. Turn on Allow Duplicates to send both.`;
  result.status = first.status === 'done' || first.status === 'skipped' ? 'skipped' : 'not_done';
  result.reason = reason;
  result.outputs = first.outputs.map((output) => ({
    ...output,
    skipped: true,
    reason,
    warning: reason,
  }));
}

/** Runs an action on every row, in order, and gives one result per row. It does not throw. */
export async function runRows<Input, Output extends object>(
  run: Run,
  action: Action<Input, Output>,
  rows: Rows<Input>,
): Promise<Report<ActionResult<Output>>> {
  type Result = ActionResult<Output>;
  const failures = new Failures(run.stopOnError);
  const journal = new JournalOf<Entry<Output>>(run.journal);
  const claims = new Map<string, { row: number; duplicateKey?: string }>();
  const tried = new Copies<Likeness & { row: number }>();
  const results: Result[] = [];
  const writes: { write: Write<Output>; result: Result; entry: Entry<Output> }[] = [];

  function fail(result: Result, { kind, reason }: ReturnType<Failures['noteRow']>): void {
    result.status = kind === 'notDone' ? 'not_done' : kind;
    result.reason = reason;
  }

  function note({ duplicateKey, sendAt }: Entry<Output>, row: number): void {
    if (duplicateKey) tried.add({ recipient: duplicateKey, message: '', sendAt, row });
  }

  const firstWith = ({ duplicateKey: recipient = '', sendAt }: Write<Output>): number | undefined =>
    tried.withSameWords({ recipient, message: '', sendAt })[0]?.row;

  for (const [index, input] of rows.entries()) {
    const row = index + 1;
    const entry = journal.get({ row }) ?? journal.set({ row }, { memo: {} });
    const result: Result = entry.result ?? { row, status: 'not_done', reason: null, outputs: [] };
    results.push(result);
    if (entry.result) {
      note(entry, row);
      continue;
    }
    const claim: RowContext['claim'] = (field, key, duplicateKey) => {
      const earlier = claims.get(key);
      if (!earlier) claims.set(key, { row, duplicateKey });
      else if (duplicateKey === undefined || duplicateKey !== earlier.duplicateKey) {
        throw new InputError(
          field,
          `row ${earlier.row} has the same one. Remove one of the two rows.`,
        );
      }
    };
    try {
      if (input instanceof Error) throw input;
      const step = await action({ ...run, row, memo: entry.memo, claim }, input);
      if (isWrite(step)) writes.push({ write: step, result, entry });
      else Object.assign(result, { status: 'read', outputs: [step].flat() });
    } catch (error) {
      fail(result, failures.noteRow(error, row));
    }
  }

  for (const { write, result, entry } of writes) {
    entry.duplicates ??= firstWith(write);
    const first = results[(entry.duplicates ?? 0) - 1];
    if (first) {
      skipAsDuplicate(result, first);
    } else if (failures.halted) {
      result.reason = failures.halted;
    } else {
      try {
        Object.assign(result, { outputs: [await write.commit()], status: 'done' });
        failures.noteSuccess();
      } catch (error) {
        if (error instanceof Skipped)
          Object.assign(result, {
            status: 'skipped',
            reason: error.message,
            earlier: error.earlier,
          });
        else fail(result, failures.noteRequest(error, result.row));
      }
      Object.assign(entry, { duplicateKey: write.duplicateKey, sendAt: write.sendAt });
      note(entry, result.row);
      if (['done', 'skipped', 'unknown'].includes(result.status)) entry.result = result;
    }
  }
  return toReport(results, failures);
}
