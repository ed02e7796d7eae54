import type { DeliveryOutcome } from '../../delivery/judge';
import type { PhoneFacts } from '../../input/phone';
import type { Hold, Receipt, Remembering, Reservation } from '../../memory';
import type { FailureKind, Failures, JournalOf } from '../../run/ledger';
import { addWarning } from '../../run/report';
import type { Send } from '../send';
import type { RowSettings, SendResult } from './settings';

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

/** A text to one person, on its way through the gate. */
export class Text implements Send {
  declare reservation: Reservation;
  sendAt?: Date;
  copy = 0;
  wasTriedBefore = false;
  madeJobId?: number;

  constructor(
    readonly phone: PhoneFacts,
    readonly settings: RowSettings,
    readonly result: SendResult,
    /** Its place among its row's recipients. With the row, it names the text across a run's tries. */
    readonly place: number,
    readonly position: number,
    private readonly statuses: Statuses,
  ) {
    this.sendAt = settings.sendAt;
  }

  // Getters, as a script may hold 100,000 of these.
  get row(): number {
    return this.result.row;
  }

  get recipient(): string {
    return this.phone.number;
  }

  get count(): number {
    return 1;
  }

  get message(): string {
    return this.settings.sms.message;
  }

  get options(): RowSettings['options'] {
    return this.settings.options;
  }

  get timeFault(): Error | undefined {
    return this.settings.timeFault;
  }

  get remembering(): Remembering {
    return this.settings.remembering;
  }

  hold(why: Hold): void {
    const { result, statuses } = this;
    // The texts that fit in the day's limit still go, even in a run that stops at an error.
    if (why.status === 'overLimit')
      return statuses.fail(this, statuses.failures.noteWithoutStopping(why.error, this.row));
    if ('error' in why) {
      statuses.refuse(this, why.error);
      if (why.status === 'fault') statuses.failures.halted ??= why.error.message;
      return;
    }
    this.wasTriedBefore = why.isOfThisExecution;
    result.jobId = why.jobId ?? null;
    if (why.status === 'skipped') return statuses.end(this, 'skipped', why.reason);
    // Not final, and no reason to stop the others: the memory may know more at the next try.
    result.status = why.status;
    result.reason = why.reason;
  }

  markReady(): void {
    this.result.status = 'ready';
  }

  outcome(): Receipt | 'unknown' | undefined {
    const { status, jobId } = this.result;
    if (status === 'sent' && jobId !== null) return { jobId, sendAt: this.sendAt, isDirect: true };
    return status === 'unknown' ? status : undefined;
  }

  report(outcome: DeliveryOutcome): void {
    Object.assign(this.result, outcome);
  }

  takeBack(why: Error): void {
    this.statuses.takeBack(this, why);
  }

  warn(warning: string): void {
    addWarning(this.result, warning);
  }
}
