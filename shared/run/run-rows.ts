import { InputError } from '../errors';
import { scheduledJob } from '../outputs/sending';
import type { EarlierSend } from '../sending/safeguards/rule';
import { Failures, type Journal, JournalOf } from './ledger';
import { hasFailed, type Report, type RowResult, toReport } from './report';
import type { Rows, Run } from './run';

export interface RowContext extends Run {
  /** 1-based position in the input. */
  row?: number;
  /** Survives a retry of this row: for an action that takes several writes. */
  memo: Journal;
  /** Refuses the row when an earlier row of the run has claimed the key. */
  claim(field: string, key: string): void;
  /** The campaigns of the run's earlier rows. */
  sentBefore?: EarlierSend[];
}

export interface Write<Output> {
  commit(): Promise<Output>;
  /** The campaign that it sends, for later rows to compare theirs with. */
  sends?: EarlierSend;
  /** An earlier row sends the same, so this one is not committed. */
  duplicateOf?: { row: number; reason: string };
  /** Called once all rows are committed. */
  finish?(): Promise<void>;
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
  /** ready: a preview found that it would be done. */
  status: 'done' | 'ready' | 'read' | 'skipped' | 'rejected' | 'not_done' | 'unknown';
  outputs: Output[];
  /** For a row that an earlier run has done: what is known of that run's output. */
  earlier?: object;
}

export const NO_JOB = Object.fromEntries(Object.keys(scheduledJob).map((key) => [key, null]));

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
interface Entry<Output> extends Pick<Write<Output>, 'sends'> {
  memo: Journal;
  /** Set once the row must not be done again. */
  result?: ActionResult<Output>;
  /** It stays so in a retry, where the row's time may have moved. */
  duplicateOf?: Write<Output>['duplicateOf'];
}

function skipAsDuplicate<Output>(
  result: ActionResult<Output>,
  first: ActionResult<Output>,
  reason: string,
): void {
  result.status = hasFailed(first) ? 'not_done' : 'skipped';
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
  const journal = new JournalOf<Entry<Output>>(run.dryRun ? {} : run.journal);
  const claims = new Map<string, number>();
  const sentBefore = rows.flatMap((_, index) => {
    const entry = journal.get({ row: index + 1 });
    return (entry?.result && entry.sends) ?? [];
  });
  const results: Result[] = [];
  const writes: { write: Write<Output>; result: Result; entry: Entry<Output> }[] = [];

  function fail(result: Result, { kind, reason }: ReturnType<Failures['noteRow']>): void {
    result.status = kind === 'notDone' ? 'not_done' : kind;
    result.reason = reason;
  }

  for (const [index, input] of rows.entries()) {
    const row = index + 1;
    const entry = journal.get({ row }) ?? journal.set({ row }, { memo: {} });
    const result: Result = entry.result ?? { row, status: 'not_done', reason: null, outputs: [] };
    results.push(result);
    if (entry.result) {
      continue;
    }
    const claim: RowContext['claim'] = (field, key) => {
      const earlier = claims.get(key);
      if (earlier === undefined) return void claims.set(key, row);
      throw new InputError(field, `row ${earlier} has the same one. Remove one of the two rows.`);
    };
    try {
      if (input instanceof Error) throw input;
      const step = await action({ ...run, row, memo: entry.memo, claim, sentBefore }, input);
      if (isWrite(step)) {
        writes.push({ write: step, result, entry });
        entry.sends = step.sends;
        if (step.sends) sentBefore.push(step.sends);
      } else Object.assign(result, { status: 'read', outputs: [step].flat() });
    } catch (error) {
      fail(result, failures.noteRow(error, row));
    }
  }

  for (const { write, result, entry } of writes) {
    const duplicateOf = (entry.duplicateOf ??= write.duplicateOf);
    const first = duplicateOf && results[duplicateOf.row - 1];
    if (first) {
      skipAsDuplicate(result, first, duplicateOf.reason);
    } else if (failures.halted) {
      result.reason = failures.halted;
    } else {
      try {
        const outputs = [await write.commit()];
        Object.assign(result, { outputs, status: run.dryRun ? 'ready' : 'done' });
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
      if (['done', 'skipped', 'unknown'].includes(result.status)) entry.result = result;
    }
  }
  for (const { write } of writes) await write.finish?.();
  return toReport(results, failures);
}
