import {
  ApiError,
  AuthError,
  InputError,
  StoppedError,
  toError,
  UnknownOutcomeError,
} from '../errors';
import { LIMITS } from '../limits';

/**
 * What earlier tries of a run did, as plain JSON. Hand the same object to a retry of the same
 * rows, and it repeats nothing that was, or may have been, done.
 */
export type Journal = Record<string, unknown>;

/** A row, counted from 1. In a send, `place` tells its recipients apart. */
export interface Position {
  row: number;
  place?: number;
}

/** By position, not by content: a text with the time or a random code in it changes between tries. */
const keyOf = ({ row, place }: Position): string =>
  place === undefined ? `${row - 1}` : `${row - 1}.${place}`;

/** One task's entries in a journal. */
export class JournalOf<Entry> {
  constructor(private readonly journal: Journal) {}

  get(position: Position): Entry | undefined {
    return this.journal[keyOf(position)] as Entry | undefined;
  }

  set(position: Position, entry: Entry): Entry {
    return (this.journal[keyOf(position)] = entry);
  }

  delete(position: Position): void {
    delete this.journal[keyOf(position)];
  }
}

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
