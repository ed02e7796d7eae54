import {
  ApiError,
  AuthError,
  InputError,
  StoppedError,
  toError,
  UnknownOutcomeError,
} from '../errors';
import { LIMITS } from '../limits';

/** rejected: the row must be corrected. notDone: it can be tried again as it is. */
export type FailureKind = 'rejected' | 'notDone' | 'unknown';

export function failureKind(error: Error): FailureKind {
  if (error instanceof UnknownOutcomeError) return 'unknown';
  const refused = error instanceof ApiError && !error.transient;
  return refused || error instanceof InputError ? 'rejected' : 'notDone';
}

/** Sees every failure of a run, and decides whether further requests may start. */
export class Failures {
  /** The failure that the run's error leads with. */
  first?: { error: Error; row: number };
  /** Set once nothing more may start; the reason given to the rows that are left. */
  halted?: string;
  private inARow = 0;

  constructor(private readonly stopOnError: boolean) {}

  /** A failure that says nothing about the health of the service. */
  noteRow(thrown: unknown, row: number): { kind: FailureKind; reason: string } {
    if (this.stopOnError)
      this.halted ??= `The run stopped at row ${row}, before this one was tried.`;
    return this.noteWithoutStopping(thrown, row);
  }

  noteWithoutStopping(thrown: unknown, row: number): { kind: FailureKind; reason: string } {
    const error = toError(thrown);
    this.first ??= { error, row };
    return { kind: failureKind(error), reason: error.message };
  }

  noteRequest(thrown: unknown, row: number): { kind: FailureKind; reason: string } {
    const failure = this.noteRow(thrown, row);
    if (thrown instanceof AuthError || thrown instanceof StoppedError)
      this.halted ??= failure.reason;
    if (failure.kind !== 'rejected' && ++this.inARow >= LIMITS.failuresInARow) {
      this.halted ??= `The run stopped after ${this.inARow} failed requests in a row, before this row was tried. Try it again later.`;
    }
    return failure;
  }

  noteSuccess(): void {
    this.inARow = 0;
  }
}
