import { InputError } from '../errors';
import type { Code, Finding } from '../errors/findings';
import { scheduledJob } from '../outputs/sending';
import { blankOf, type Journal, Ledger, NONE, remarksOf, warn, warnOf } from './ledger';
import { hasFailed, type Remarks, type Report, type RowResult } from './report';
import { checkedRows, forLedger, type Rows, type Run } from './run';

/** What a run keeps of a send, for later rows and tries to compare theirs with. */
export interface EarlierSend {
  row: number;
  /** A phone number, or a list's ID. */
  recipient: string;
  message: string;
  /** Epoch milliseconds. Default: now. */
  sendAt?: number;
  key?: string;
  /** What it counts for in this run's Max Recipients. */
  count: number;
}

export interface RowContext extends Run {
  /** 1-based position in the input. */
  row?: number;
  /** Survives a retry of this row: for an action that takes several writes. */
  memo: Journal;
  /** Refuses the row when an earlier row of the run has claimed the key. */
  claim(field: string, key: string): void;
  /** The campaigns of the run's earlier rows. */
  sentBefore?: EarlierSend[];
  /** Takes the list in which the row gathers its warnings, as a row that fails has no output for them. */
  ifFails?(warnings: Finding[]): void;
}

export interface Write<Output> {
  /** Called once all rows are read, and before any is committed. It throws to refuse the row. */
  check?(): void;
  commit(): Promise<Output | Output[] | Held>;
  /** The campaign that it sends, for later rows to compare theirs with. */
  sends?: EarlierSend;
  /** An earlier row sends the same, so this one is not committed. */
  duplicateOf?: { row: number; reason: string };
  /** After the commit: until when a new run would not send it again. */
  heldUntil?(): number | undefined;
  /** Called once all rows are committed. */
  finish?(): Promise<void>;
}

/** What a commit gives when it finds that an earlier run has done its work, or may have. */
export class Held {
  constructor(
    readonly why: Finding,
    /** What is known of that run's output. */
    readonly earlier: object,
  ) {}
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

export const NO_JOB = blankOf(scheduledJob, { removedContacts: null });

const asSkipped = (reason: string, code?: Code | null): Remarks & { skipped: true } => {
  const why: Finding = { code: code ?? 'repeat', message: reason };
  return { skipped: true, ...remarksOf([why], why) };
};

/** What a host gives for a campaign that an earlier run has sent. Later steps find every field. */
export function skippedOutput(result: RowResult & { earlier?: object }): object {
  const { status, reason, reasonCode, earlier, warning, warningCodes = [] } = result;
  const output = { ...NO_JOB, ...earlier, status, ...asSkipped(reason ?? '', reasonCode) };
  if (warning) warn(output, warningCodes, warning);
  return output;
}

const isWrite = <Output extends object>(
  step: Output | Output[] | Write<Output>,
): step is Write<Output> => 'commit' in step && typeof step.commit === 'function';

/** What the journal has of a row besides its result. A duplicate stays one in a retry, where its time may have moved. */
type Notes = Pick<Write<unknown>, 'sends' | 'duplicateOf'> & { memo: Journal };

/** Runs an action on every row, in order, and gives one result per row. It does not throw. */
export async function runRows<Input, Output extends object>(
  run: Run,
  action: Action<Input, Output>,
  rows: Rows<Input>,
): Promise<Report<ActionResult<Output>>> {
  type Result = ActionResult<Output>;
  const blank: Result = { row: 0, status: 'not_done', ...remarksOf(), outputs: NONE };
  const ledger = new Ledger(forLedger(run, rows), { blank, hasNotes: true });
  const claims = new Map<string, number>();
  const sentBefore: EarlierSend[] = [];
  const gathered = new Map<Result, Finding[]>();
  const writes: { write: Write<Output>; result: Result; notes: Notes }[] = [];

  const open = checkedRows(rows).flatMap((input, index) => {
    const result = ledger.open(index + 1);
    const notes: Notes = ledger.notesOf(result);
    if (!ledger.recall(result)) return { input, result, notes };
    if (notes.sends) sentBefore.push(notes.sends);
    return [];
  });

  for (const { input, result, notes } of open) {
    const { row } = result;
    const claim: RowContext['claim'] = (field, key) => {
      const earlier = claims.get(key);
      if (earlier === undefined) return void claims.set(key, row);
      const problem = `row ${earlier} has the same one. Remove one of the two rows.`;
      throw new InputError(field, problem, 'repeat');
    };
    const ifFails = (warnings: Finding[]): void => void gathered.set(result, warnings);
    try {
      if (input instanceof Error) throw input;
      const step = await action(
        { ...run, row, memo: notes.memo, claim, sentBefore, ifFails },
        input,
      );
      if (isWrite(step)) {
        writes.push({ write: step, result, notes });
        notes.sends = step.sends;
        if (step.sends) sentBefore.push(step.sends);
      } else {
        result.outputs = [step].flat() as Output[];
        ledger.mark(result, 'read');
      }
    } catch (error) {
      ledger.fail([result], error);
    }
  }

  async function commit(write: Write<Output>, result: Result): Promise<void> {
    const output = await write.commit();
    if (output instanceof Held) {
      result.earlier = output.earlier;
      return ledger.hold(result, output.why);
    }
    result.outputs = [output].flat() as Output[];
    ledger.settle(result, run.dryRun ? 'ready' : 'done');
    ledger.noteSuccess();
  }

  const checked = writes.filter(({ write, result }) => {
    try {
      write.check?.();
      return true;
    } catch (error) {
      ledger.fail([result], error);
      return false;
    }
  });
  for (const { write, result, notes } of checked) {
    const duplicateOf = (notes.duplicateOf ??= write.duplicateOf);
    const first = duplicateOf && ledger.results[duplicateOf.row - 1];
    if (first) {
      const message = duplicateOf.reason;
      ledger.mark(result, hasFailed(first) ? 'not_done' : 'skipped', { code: 'repeat', message });
      result.outputs = first.outputs.map((output) => ({ ...output, ...asSkipped(message) }));
    } else if (!ledger.leave([result]))
      await commit(write, result).catch((error: unknown) =>
        ledger.fail([result], error, 'request'),
      );
    ledger.noteHeldUntil(write.heldUntil?.());
  }
  for (const { write } of writes) await write.finish?.();
  for (const [result, warnings] of gathered) if (hasFailed(result)) warnOf(result, warnings);
  return ledger.report();
}
