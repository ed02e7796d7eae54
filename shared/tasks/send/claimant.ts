import type { Claimant, Hold } from '../claims/claims';
import { marksOf } from '../claims/marks';
import type { Run } from '../run';
import type { Ledger } from './ledger';
import { addWarning } from '../report';
import type { PlannedText } from './types';

/** A text as the claim and settle steps see it. */
export class TextClaimant implements Claimant {
  readonly whom = 'number';
  readonly count = 1;
  readonly claim: Claimant['claim'];

  constructor(
    readonly text: PlannedText,
    run: Run,
    private readonly ledger: Ledger,
  ) {
    const { phone, settings, message, copy, position } = text;
    const sameness = { to: phone.number, message, sendAt: settings.sms.sendAt, copy, position };
    this.claim = { phoneNumber: phone.number, marks: marksOf(run, settings.remembering, sameness) };
  }

  hold(why: Hold): void {
    const { text, ledger } = this;
    if ('error' in why) {
      ledger.refuse(text, why.error);
      if (why.status === 'fault') ledger.failures.halted ??= why.error.message;
    } else if (why.status === 'skipped') {
      ledger.end(text, 'skipped', why.reason);
    } else {
      // Not final, and no reason to stop the others: the memory may know more at the next try.
      Object.assign(text.result, why);
    }
  }

  outcome(): ReturnType<Claimant['outcome']> {
    const { status } = this.text.result;
    return status === 'sent' || status === 'unknown' ? status : 'unsent';
  }

  warn(warning: string): void {
    addWarning(this.text.result, warning);
  }
}
