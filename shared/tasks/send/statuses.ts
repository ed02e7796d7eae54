import type { FailureKind, Failures } from '../failures';
import type { Journal } from '../run';
import type { SendResult } from './types';

/** A recipient's result, and its place among the recipients of its row. */
type Placed = { result: SendResult; place: number };

/** By place, not by content: a text with the time or a random code in it changes between tries. */
const keyOf = (row: number, place: number): string => `${row - 1}.${place}`;

/** The one place where a recipient's status is set, and noted for a retry where it is final. */
export class Statuses {
  constructor(
    private readonly journal: Journal,
    readonly failures: Failures,
  ) {}

  earlier(row: number, place: number): SendResult | undefined {
    return this.journal[keyOf(row, place)] as SendResult | undefined;
  }

  end(
    { result, place }: Placed,
    status: 'sent' | 'skipped' | 'unknown',
    reason: string | null,
  ): void {
    result.status = status;
    result.reason = reason;
    if (status === 'skipped') result.scheduledAt = null;
    this.journal[keyOf(result.row, place)] = result;
  }

  fail(text: Placed, { kind, reason }: { kind: FailureKind; reason: string }): void {
    if (kind === 'unknown') return this.end(text, kind, reason);
    text.result.status = kind === 'notDone' ? 'not_sent' : kind;
    text.result.reason = reason;
  }

  /** For a text that the service took, and then provably did not send. A retry may send it. */
  takeBack(text: Placed, why: Error): void {
    delete this.journal[keyOf(text.result.row, text.place)];
    this.refuse(text, why);
  }

  /** For an error that concerns this recipient, and says nothing about the service's health. */
  refuse(text: Placed, error: unknown): void {
    this.fail(text, this.failures.noteRow(error, text.result.row));
  }
}
