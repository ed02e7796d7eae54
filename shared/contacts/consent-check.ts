import { InputError, SentlyPlusError } from '../errors';
import { customIdKey } from '../input/custom-id';
import { phoneKey } from '../model/keys';
import { warn } from '../run/ledger';
import type { ContactBook } from './contact-book';
import type { Entry, SyncLedger, SyncResult } from './draft';
import type { ConsentField } from './record/consent';
import type { Survey } from './survey';
import type { SyncNoes } from './sync-noes';
import { isAbsent, isClearNo, mayBeNo, stopsOf, type Withdrawals } from './withdrawals';

const NOT_RECORDED =
  ' That keeps them out of this list only, and does not put them on Do Not Text.';

export const STILL_REACHED = 'This person is in the list, so campaigns will still reach them.';

/** For a no that could not be acted on. Nobody reads the warnings of a nightly sync, and other rows must still go ahead. */
export function rejectNo(result: SyncResult, message: string, ledger: SyncLedger): void {
  const facts = { field: 'Consent Field', reasonCode: 'no_consent' } as const;
  ledger.fail([result], new SentlyPlusError(message, facts), 'none', 'rejected');
}

/** Keeps out the rows of one list that lack consent. A no holds for all of a person's rows, in any order. */
export class ConsentCheck {
  private readonly noById = new Map<string, Entry>();
  private readonly noByPhone = new Map<string, Entry>();

  constructor(
    private readonly survey: Survey,
    private readonly book: ContactBook,
    private readonly ledger: SyncLedger,
    private readonly withdrawals: Withdrawals,
    private readonly noes: SyncNoes,
  ) {
    for (const entry of survey.withoutConsent) {
      const { customId, number } = entry.values;
      if (customId) this.noById.set(customIdKey(customId), entry);
      if (number.phone) this.noByPhone.set(phoneKey(number.phone.number), entry);
    }
  }

  /** Settles a row that must not be saved, and tells whether it is one. */
  skips(entry: Entry): boolean {
    const { values, result } = entry;
    const slip = this.slipIn(values.consentField);
    if (slip && values.consentField?.isInverted)
      throw new InputError(
        'Consent Field',
        `${slip} If your app leaves out an unticked box, use a field that is always there.`,
      );
    const source = values.noConsent ? entry : this.noAgainst(entry);
    const noConsent = source?.values.noConsent;
    if (!source || !noConsent) return false;

    const contact = this.book.contactOf(values);
    const isOptedOut = contact?.stored?.isUnsubscribed ?? false;
    if (contact && noConsent.isOptOut) {
      const fix = 'Unsubscribe them on the SentlyPlus website, or delete the contact.';
      const problem = `${noConsent.reason} A sync can't mark a contact as unsubscribed.`;
      if (!isOptedOut) warn(result, 'still_in_list', `${problem} ${STILL_REACHED} ${fix}`);
      return false;
    }
    const lead = source === entry ? '' : `Row ${source.result.row} has the same ID or number. `;
    const reason = slip ? `Consent Field: ${slip}` : noConsent.reason;
    const kept = isOptedOut ? ' They opted out, and stay in the list as the record of that.' : '';
    const isUnrecorded = !noConsent.isOptOut && !values.consentField?.isInverted;
    const notAdded = ` This person was not added.${isUnrecorded ? NOT_RECORDED : ''}`;
    const message = `${lead}${reason}${contact ? kept : notAdded}`;
    this.ledger.mark(result, 'skipped', {
      code: noConsent.isOptOut ? 'opted_out' : 'no_consent',
      message,
    });
    if (!contact) {
      // Under Yes Means Do Not Text, a stranger's no would be recorded too.
      const isLost = values.consentField?.isInverted && noConsent.stops && values.number.phone;
      if (isLost && mayBeNo(values))
        rejectNo(
          result,
          `${reason} Until their answer can be read, other steps may text them.`,
          this.ledger,
        );
      else this.warnIfUnknown(entry);
      return true;
    }
    const { customId, phoneNumber } = contact;
    Object.assign(result, { customId, phoneNumber, isUnsubscribed: isOptedOut });
    this.withdrawals.note(contact, entry);
    return true;
  }

  /** For a row that is not skipped. A field that is left out is an answer only beside rows that have it. */
  givesYes({ values: { consentField: field, consentDoubt, noConsent } }: Entry): boolean {
    if (!field || consentDoubt || noConsent) return false;
    return !isAbsent(field) || this.survey.hasSeen(field, 'answered');
  }

  /** What to say if the name in Consent Field seems mistyped. */
  private slipIn(field?: ConsentField): string | undefined {
    if (!field || this.survey.hasSeen(field, 'answered', 'unanswered')) return undefined;
    // An empty group holds no answer under any name, so rows that all have one show no slip.
    if (!this.survey.hasSeen(field, 'absent')) return undefined;
    return `no row has a field named "${field.name}". Check the name.`;
  }

  /** A row that does not tell who it is about may hide the no of someone who is in the list. */
  private warnIfUnknown({ values, result }: Entry): void {
    const { answer, removes, stops } = values.noConsent ?? {};
    if (stopsOf(values) && values.consentField?.isInverted) {
      if (this.survey.respondentOf({ values, result }).phoneNumber) return;
      const why = values.fault?.message ?? 'it has no number that is clearly their own.';
      return warn(result, 'not_checked', `This row adds nobody to Do Not Text: ${why}`);
    }
    const holder = this.book.withNumber(values.number.phone?.number);
    if (holder?.stored && !holder.stored.isUnsubscribed && values.noConsent) {
      const outlook = `The contact "${holder.customId}" has this number, so campaigns may still reach it. If that is the same person, give the row that Custom ID, or delete the contact.`;
      // Another name, or a row of their own, shows that the contact is someone else, who shares the number.
      const isSettled =
        this.book.hasOtherName(holder, values) ||
        this.survey.consentingRows.has(customIdKey(holder.customId)) ||
        this.noById.has(customIdKey(holder.customId));
      if (isSettled || !stops || !isClearNo(values) || this.noes.holds(holder.phoneNumber, stops))
        return warn(result, 'still_in_list', outlook);
      const wayOn = 'To stop texts to the number, whoever has it, use Add to Do Not Text.';
      return rejectNo(result, `${result.reason} ${outlook} ${wayOn}`, this.ledger);
    }
    if (answer !== 'no' || !removes || values.customId || values.number.phone) return;
    const why = values.fault?.message ?? values.whyNoNumber?.();
    if (why)
      warn(result, 'not_checked', `Nobody was removed, as it is not clear who this is: ${why}`);
  }

  private noAgainst({ values }: Entry): Entry | undefined {
    if (this.noById.size + this.noByPhone.size === 0) return undefined;
    const { customId, number } = values;
    const byId = customId === undefined ? undefined : this.noById.get(customIdKey(customId));
    const byPhone = number.phone && this.noByPhone.get(phoneKey(number.phone.number));
    // A faulty row can keep a number out, but says nothing about the contact who already has it.
    const isHolder = this.book.withId(customId) === this.book.withNumber(number.phone?.number);
    return (
      byId ??
      (byPhone?.values.fault && isHolder && this.book.withId(customId)?.stored
        ? undefined
        : byPhone)
    );
  }
}
