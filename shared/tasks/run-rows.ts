import { InputError } from '../errors';
import { Failures } from './failures';
import { type Report, type RowResult, toReport } from './report';
import type { Journal, Rows, Run } from './run';

export interface RowContext extends Run {
  /** Survives a retry of this row: for an action that takes several writes. */
  memo: Journal;
  /** Refuses the row when an earlier row of the run has claimed the key, unless it is a duplicate of that row. */
  claim(field: string, key: string, duplicateKey?: string): void;
}

export interface Write<Output> {
  commit(): Promise<Output>;
  /** Rows with the same key would text the same people again: only the first is committed. */
  duplicateKey?: string;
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
}

const isWrite = <Output extends object>(
  step: Output | Output[] | Write<Output>,
): step is Write<Output> => 'commit' in step && typeof step.commit === 'function';

/** Runs an action on every row, in order, and gives one result per row. It does not throw. */
export async function runRows<Input, Output extends object>(
  run: Run,
  action: Action<Input, Output>,
  rows: Rows<Input>,
): Promise<Report<ActionResult<Output>>> {
  type Result = ActionResult<Output>;
  type Entry = { memo: Journal; result?: Result; duplicateKey?: string };
  const failures = new Failures(run.stopOnError);
  const claims = new Map<string, { row: number; duplicateKey?: string }>();
  const firstWithKey = new Map<string, Result>();
  const results: Result[] = [];
  const writes: { write: Write<Output>; result: Result; entry: Entry }[] = [];

  function fail(result: Result, { kind, reason }: ReturnType<Failures['noteRow']>): void {
    result.status = kind === 'notDone' ? 'not_done' : kind;
    result.reason = reason;
  }

  for (const [index, input] of rows.entries()) {
    const row = index + 1;
    const entry = (run.journal[index] ??= { memo: {} }) as Entry;
    const result: Result = entry.result ?? { row, status: 'not_done', reason: null, outputs: [] };
    results.push(result);
    if (entry.result) {
      if (entry.duplicateKey) firstWithKey.set(entry.duplicateKey, result);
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
      const step = await action({ ...run, memo: entry.memo, claim }, input);
      if (isWrite(step)) writes.push({ write: step, result, entry });
      else Object.assign(result, { status: 'read', outputs: [step].flat() });
    } catch (error) {
      fail(result, failures.noteRow(error, row));
    }
  }

  for (const { write, result, entry } of writes) {
    const first = firstWithKey.get(write.duplicateKey ?? '');
    if (first) {
      const reason = `Row ${first.row} sends the same text to the same list. Turn on Allow Duplicates to send both.`;
      const outputs = first.outputs.map((output) => ({
        ...output,
        skipped: true,
        warning: reason,
      }));
      Object.assign(result, {
        status: outputs.length > 0 ? 'skipped' : 'not_done',
        reason,
        outputs,
      });
    } else if (failures.halted) {
      result.reason = failures.halted;
    } else {
      try {
        Object.assign(result, { outputs: [await write.commit()], status: 'done' });
        failures.noteSuccess();
      } catch (error) {
        fail(result, failures.noteRequest(error, result.row));
      }
      if (write.duplicateKey) firstWithKey.set(write.duplicateKey, result);
      if (result.status === 'done' || result.status === 'unknown') {
        Object.assign(entry, { result, duplicateKey: write.duplicateKey });
      }
    }
  }
  return toReport(results, failures);
}
