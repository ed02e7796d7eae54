import type { Hold, Receipt, Reservation, Sending, SendOnce } from '../../memory';
import { addWarning } from '../report';
import type { Statuses } from './statuses';
import type { PlannedText } from './types';

/** A text as the memory of earlier runs sees it. */
export class TextSending implements Sending {
  readonly count = 1;
  readonly reservation: Reservation;
  readonly remembering: Sending['remembering'];
  /** An earlier try of this very execution sent it, or may have. */
  wasTriedBefore = false;

  constructor(
    readonly text: PlannedText,
    once: SendOnce,
    private readonly statuses: Statuses,
  ) {
    const { phone, settings, message, copy, position } = text;
    this.remembering = settings.remembering;
    this.reservation = once.reservationFor(
      { recipient: phone.number, words: message, sendAt: settings.askedTime, copy, position },
      settings.remembering,
    );
  }

  hold(why: Hold): void {
    const { text, statuses } = this;
    // The texts that fit in the day's limit still go, even in a run that stops at an error.
    if (why.status === 'overLimit')
      return statuses.fail(text, statuses.failures.noteWithoutStopping(why.error, text.row));
    if ('error' in why) {
      statuses.refuse(text, why.error);
      if (why.status === 'fault') statuses.failures.halted ??= why.error.message;
      return;
    }
    this.wasTriedBefore = why.isOfThisExecution;
    text.result.jobId = why.jobId ?? null;
    if (why.status === 'skipped') return statuses.end(text, 'skipped', why.reason);
    // Not final, and no reason to stop the others: the memory may know more at the next try.
    text.result.status = why.status;
    text.result.reason = why.reason;
  }

  outcome(): Receipt | 'unknown' | undefined {
    const { status, jobId } = this.text.result;
    if (status === 'sent' && jobId !== null)
      return { jobId, sendAt: this.text.sendAt, isDirect: true };
    return status === 'unknown' ? status : undefined;
  }

  warn(warning: string): void {
    addWarning(this.text.result, warning);
  }
}
