import type { FailureKind, Failures } from '../failures';
import type { JournalOf } from '../journal';
import type { SendResult } from './types';

/** A recipient's result, and its place among the recipients of its row. */
type Placed = { result: SendResult; place: number };

/** The one place where a recipient's status is set, and noted for a retry where it is final. */
export class Statuses {
  constructor(
    private readonly journal: JournalOf<SendResult>,
    readonly failures: Failures,
  ) {}

  earlier(row: number, place: number): SendResult | undefined {
    return this.journal.get({ row, place });
  }

  end(
    { result, place }: Placed,
    status: 'sent' | 'skipped' | 'unknown',
    reason: string | null,
  ): void {
    result.status = status;
    result.reason = reason;
    if (status === 'skipped') result.scheduledAt = null;
    this.journal.set({ row: result.row, place }, result);
  }

  fail(text: Placed, { kind, reason }: { kind: FailureKind; reason: string }): void {
    if (kind === 'unknown') return this.end(text, kind, reason);
    text.result.status = kind === 'notDone' ? 'not_sent' : kind;
    text.result.reason = reason;
  }

  /** For a text that the service took, and then provably did not send. A retry may send it. */
  takeBack(text: Placed, why: Error): void {
    this.journal.delete({ row: text.result.row, place: text.place });
    this.refuse(text, why);
  }

  /** For an error that concerns this recipient, and says nothing about the service's health. */
  refuse(text: Placed, error: unknown): void {
    this.fail(text, this.failures.noteRow(error, text.result.row));
  }
}
