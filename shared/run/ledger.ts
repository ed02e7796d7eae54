import {
  ApiError,
  AuthError,
  findingOf,
  InputError,
  StoppedError,
  toError,
  UnknownOutcomeError,
} from '../errors';
import type { Code, Finding } from '../errors/findings';
import { LIMITS } from '../limits';
import type { Output, Shape } from '../outputs/shape';
import {
  describeWarnings,
  type Failure,
  problemOf,
  type Remarks,
  type Report,
  type RowResult,
  type RunError,
} from './report';

/**
 * What earlier tries of a run did, as plain JSON. Hand the same object to a retry of the same
 * rows, and it repeats nothing that was, or may have been, done.
 */
export type Journal = Record<string, unknown>;

/** Why a row does not go: a fault, or a finding that is nobody's fault. */
export type Obstacle = Error | Finding;

/**
 * What else a failure stops. row: the run, if that stops on an error. request: the same, and it
 * counts against the service's health. run: everything. none: nothing.
 */
export type Reach = 'row' | 'request' | 'run' | 'none';

/** How one kind of operation writes its results. */
export interface Book<R extends RowResult> {
  /** A result before anything is known of it. Its status is that of a row that can be tried again. */
  blank: R;
  /** A row has a result for each of its recipients. */
  hasPlaces?: true;
  /** The journal has notes for each row, and the result is one of them. */
  hasNotes?: true;
  /** Doing a row twice does no harm, so a retry takes up even one whose outcome is unknown. */
  isRepeatable?: true;
  /** The fields that no longer hold for such a row. */
  ifFailed?: Partial<R>;
  ifSkipped?: Partial<R>;
}

/** What a ledger has to know of its run. */
export interface LedgerRun {
  stopOnError: boolean;
  journal: Journal;
  dryRun?: boolean;
  /** A bad row stops no other, and the error has a `forecast`. */
  previewsEveryRow?: boolean;
}

/** One array for all the results that have nothing in it, as a run may have 100,000. */
export const NONE = Object.freeze([]) as never[];

/** An output with every field empty. */
export function blankOf<S extends Shape>(shape: S, known: Partial<Output<S>>): Output<S> {
  const empty = Object.entries(shape).map(([key, { schema }]) => [
    key,
    schema.type === 'array' ? NONE : null,
  ]);
  return { ...(Object.fromEntries(empty) as Output<S>), ...known };
}

type Warned = Partial<Pick<Remarks, 'warning' | 'warningCodes'>>;

function reasonOf(why?: Obstacle): Pick<Remarks, 'reason' | 'reasonCode'> {
  const finding = why instanceof Error ? findingOf(why) : why;
  return { reason: finding?.message ?? null, reasonCode: finding?.code ?? null };
}

export function warn(result: Warned, code: Code | Code[], message: string): void {
  result.warning = result.warning ? `${result.warning} ${message}` : message;
  result.warningCodes = [...new Set([result.warningCodes ?? [], code].flat())];
}

type MaybeFinding = Finding | undefined | false;

export function warnOf(result: Warned, findings: MaybeFinding[]): void {
  for (const one of findings) if (one) warn(result, one.code, one.message);
}

/** For a host that gives a preview's rows in place of its error. */
export function withForecast<R extends Warned>(result: R, words: string): R {
  const copy = { ...result };
  warn(copy, 'would_fail', words);
  return copy;
}

/** For an action's output. */
export function remarksOf(warnings: MaybeFinding[] = [], why?: Obstacle): Remarks {
  const all = { ...reasonOf(why), warning: null, warningCodes: [] };
  warnOf(all, [...warnings, !(why instanceof Error) && why?.caveat]);
  return all;
}

const isRefusal = (error: Error): boolean =>
  error instanceof InputError || (error instanceof ApiError && !error.transient);

/** With one of these, it is the preview itself that failed, and it can't tell what a real run would do. */
const OUTAGES: (Code | undefined)[] = ['service_error', 'no_access', 'not_tried'];

/** The only writer of a run's results, of its journal and of its error. It also says when to stop. */
export class Ledger<R extends RowResult> {
  /** In input order. */
  readonly results: R[] = [];
  /** The failure that the run's error leads with. */
  first?: Failure;
  /** Set once nothing more may start: the reason for the rows that are left. */
  halted?: Finding;
  /** Set if a bad row stopped the run, or in a preview would have. */
  private badRowStop?: { isBeforeAll: boolean };
  private failuresInARow = 0;
  private readonly journal: Journal;
  /** The places after a row's first. */
  private readonly places = new Map<R, number>();

  constructor(
    private readonly run: LedgerRun,
    private readonly book: Book<R>,
  ) {
    this.journal = run.dryRun ? {} : run.journal;
  }

  /** Adds the result of a row, or of the recipient at `place` in it. */
  open(row: number, place = 0): R {
    const result = { ...this.book.blank, row };
    if (place > 0) this.places.set(result, place);
    this.results.push(result);
    return result;
  }

  /** Fills a result in if an earlier try settled it, and tells whether it did. */
  recall(result: R): boolean {
    const earlier = this.book.hasNotes
      ? this.notesOf(result).result
      : this.journal[this.keyOf(result)];
    Object.assign(result, earlier);
    return earlier !== undefined;
  }

  /** For a book with notes. They last through a retry. */
  notesOf(result: R): { memo: Journal; result?: R } {
    return (this.journal[this.keyOf(result)] ??= { memo: {} }) as { memo: Journal };
  }

  /** An outcome that a retry works out again. */
  mark(result: R, status: R['status'], why?: Finding): void {
    Object.assign(result, { status }, reasonOf(why), status === 'skipped' && this.book.ifSkipped);
    if (why?.caveat) warnOf(result, [why.caveat]);
  }

  /** Another status, for the same reason. */
  restate(result: R, status: R['status']): void {
    result.status = status;
  }

  /** An outcome that a retry takes as it is. */
  settle(result: R, status: R['status'], why?: Finding): void {
    this.mark(result, status, why);
    this.keep(result);
  }

  keep(result: R): void {
    if (this.book.hasNotes) this.notesOf(result).result = result;
    else this.journal[this.keyOf(result)] = result;
  }

  hold(result: R, obstacle: Obstacle, reach?: Reach): void {
    if (obstacle instanceof Error) this.fail([result], obstacle, reach);
    // The memory may know more at the next try, and the doubt is no reason to stop other rows.
    else if (obstacle.code === 'outcome_unknown') this.mark(result, 'unknown', obstacle);
    else this.settle(result, 'skipped', obstacle);
  }

  /** One failure, for all the results that it concerns. `status` is for a caller that knows better. */
  fail(results: R[], thrown: unknown, reach: Reach = 'row', status?: R['status']): void {
    const error = toError(thrown);
    const why = findingOf(error);
    status ??= error instanceof UnknownOutcomeError ? 'unknown' : this.statusOf(error);
    if (status === 'unknown') why.code = 'outcome_unknown';
    const row = results[0]?.row ?? 0;
    this.lead({ error, row, code: why.code, status });
    this.haltFor(error, row, reach);
    for (const result of results) {
      // The service took this text and then sent nothing, so a retry may send it.
      if (result.status === 'sent' || result.status === 'unknown')
        delete this.journal[this.keyOf(result)];
      this.mark(Object.assign(result, this.book.ifFailed), status, why);
      if (status === 'unknown' && !this.book.isRepeatable) this.keep(result);
    }
  }

  /** Keeps the earliest time, over all tries, from which a new run would send a text again. */
  noteHeldUntil(time?: number): void {
    if (time !== undefined) this.journal.heldUntil = Math.min(time, this.heldUntil ?? time);
  }

  noteSuccess(): void {
    this.failuresInARow = 0;
  }

  /** Leaves rows for a retry, if there is a reason to, and tells whether there is. */
  leave(results: R[], why = this.halted): boolean {
    for (const result of why ? results : NONE)
      this.mark(Object.assign(result, this.book.ifFailed), this.book.blank.status, why);
    return why !== undefined;
  }

  /** Takes over what another operation made of this row, and its error if that is about this row. */
  adopt(result: R, outcome: RowResult, problem?: RunError): void {
    const { row, warning, warningCodes = [], ...facts } = outcome;
    Object.assign(result, facts);
    if (warning) warn(result, warningCodes, warning);
    if (result.status === 'sent') this.keep(result);
    if (problem?.firstFailure && problem.row === row)
      this.lead({
        error: problem.firstFailure,
        row: result.row,
        code: problem.reasonCode,
        status: result.status,
      });
  }

  /** The error counts only the rows that `isInPlay` takes. */
  report(isInPlay?: (result: R) => boolean): Report<R> {
    const { results, first } = this;
    const problem = problemOf(isInPlay ? results.filter(isInPlay) : results, first);
    if (!problem) return { results };
    if (problem.partlyDone) problem.heldUntil = this.heldUntil;
    problem.warnings = describeWarnings(results);
    problem.holdsUpOthers =
      this.badRowStop !== undefined &&
      first?.status === 'rejected' &&
      results.some(
        ({ status, reasonCode }) =>
          reasonCode === 'not_tried' || (status === 'ready' && this.badRowStop?.isBeforeAll),
      );
    // A lone row's error tells all that there is.
    if (this.run.previewsEveryRow && results.length > 1 && !OUTAGES.includes(problem.reasonCode))
      problem.forecast = `A real run would fail at row ${problem.row}${this.extentOfFailure}.`;
    return { results, problem };
  }

  private get extentOfFailure(): string {
    if (!this.badRowStop) return ', after doing whatever else it can';
    return this.badRowStop.isBeforeAll ? ', before it sends or changes anything' : '';
  }

  private get heldUntil(): number | undefined {
    return this.journal.heldUntil as number | undefined;
  }

  /** Bad rows may be skipped or go on for weeks, and must not hide an empty account or an outage. */
  private lead(failure: Failure): void {
    if (!this.first || (this.first.status === 'rejected' && failure.status !== 'rejected'))
      this.first = failure;
  }

  private statusOf(error: Error): R['status'] {
    return isRefusal(error) ? 'rejected' : this.book.blank.status;
  }

  private haltFor(error: Error, row: number, reach: Reach): void {
    const halt = (message: string): void => void (this.halted ??= { code: 'not_tried', message });
    if (reach === 'none') return;
    const isBadRow = reach === 'row' && isRefusal(error);
    if (this.run.stopOnError && isBadRow && !this.halted)
      this.badRowStop ??= { isBeforeAll: !this.results.some(({ status }) => status === 'ready') };
    if (this.run.stopOnError && !(isBadRow && this.run.previewsEveryRow))
      halt(`The run stopped at row ${row}, before this one was tried.`);
    if (reach === 'row') return;
    if (reach === 'run' || error instanceof AuthError || error instanceof StoppedError)
      this.halted ??= findingOf(error);
    if (!isRefusal(error) && ++this.failuresInARow >= LIMITS.failuresInARow)
      halt(
        `The run stopped after ${this.failuresInARow} failed requests in a row, before this row was tried. Try it again later.`,
      );
  }

  /** By position, not by content: a text with the time or a random code in it changes between tries. */
  private keyOf(result: R): string {
    const row = result.row - 1;
    return this.book.hasPlaces ? `${row}.${this.places.get(result) ?? 0}` : `${row}`;
  }
}

/** A fault of the whole step, such as a missing credential, still gives each row an outcome. */
export function failAll(rowCount: number, thrown: unknown, isRetry: boolean): RowResult[] {
  const why = findingOf(thrown);
  const message = `${why.message} An earlier try may have done this row: check in SentlyPlus.`;
  const outcome = isRetry
    ? { status: 'unknown', ...remarksOf([], { code: 'outcome_unknown', message }) }
    : { status: 'not_done', ...remarksOf([], why) };
  return Array.from({ length: rowCount }, (_, index) => ({ row: index + 1, ...outcome }));
}
