import { InputError } from '../errors';
import { groupBy } from '../model/batching';
import { isGuid, phoneKey } from '../model/keys';
import { warn } from '../run/ledger';
import { type ContactBook, customIdKey } from './contact-book';
import type { Draft, Entry, SyncLedger, Withdrawal } from './draft';
import type { ConsentField } from './record/consent';
import type { ContactValues } from './record/contact-row';
import { namesDiffer } from './record/person-name';
import type { Survey } from './survey';

export const STILL_REACHED = 'This person is in the list, so campaigns will still reach them.';

/** One row for each ID and name, so that a person's many rows are not each compared with all others. */
const onePerPerson = (entries: Entry[]): Entry[] =>
  [
    ...groupBy(entries, ({ values }) => JSON.stringify([values.customId, values.name()])).values(),
  ].flatMap((rows) => rows.slice(0, 1));

/** Keeps out the rows of one list that lack consent. A no holds for all of a person's rows, in any order. */
export class ConsentCheck {
  private readonly noById = new Map<string, Entry>();
  private readonly noByPhone = new Map<string, Entry>();
  /** The skipped rows of each contact that is in the list. */
  private readonly skipped = new Map<Draft, Entry[]>();

  constructor(
    private readonly survey: Survey,
    private readonly book: ContactBook,
    private readonly ledger: SyncLedger,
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

    const contact = this.contactOf(values);
    const isOptedOut = contact?.stored?.isUnsubscribed ?? false;
    if (contact && noConsent.isOptOut) {
      const fix = 'Unsubscribe them on the SentlyPlus website, or delete the contact.';
      const problem = `${noConsent.reason} SentlyPlus lets no connector set that mark.`;
      if (!isOptedOut) warn(result, 'still_in_list', `${problem} ${STILL_REACHED} ${fix}`);
      return false;
    }
    const lead = source === entry ? '' : `Row ${source.result.row} has the same ID or number. `;
    const reason = slip ? `Consent Field: ${slip}` : noConsent.reason;
    const kept = isOptedOut ? ' They opted out, and stay in the list as the record of that.' : '';
    const message = `${lead}${reason}${contact ? kept : ' This person was not added.'}`;
    this.ledger.mark(result, 'skipped', {
      code: noConsent.isOptOut ? 'opted_out' : 'no_consent',
      message,
    });
    if (!contact) {
      this.warnIfUnknown(entry);
      return true;
    }
    const { customId, phoneNumber } = contact;
    Object.assign(result, { customId, phoneNumber, isUnsubscribed: isOptedOut });
    if (!isOptedOut && !this.skipped.get(contact)?.push(entry)) this.skipped.set(contact, [entry]);
    return true;
  }

  /** The contacts of skipped rows, each with what speaks against removing it. Ask after the last row. */
  withdrawals(): Withdrawal[] {
    return [...this.skipped].map(([contact, entries]) => {
      const results = entries.map(({ result }) => result);
      const noes = entries.map(({ values }) => values).filter(({ noConsent }) => noConsent);
      const yeses = onePerPerson(entries.filter(({ values }) => !values.noConsent));
      const doubts = noes.map((values) => this.doubtAbout(values, contact, yeses));
      const [saved] = contact.results;
      const unread = entries.find(({ values }) => values.noConsent?.mayAskRemoval)?.result;
      if (!doubts.includes(undefined))
        return { contact, results, whyKept: doubts[0] ?? '', unread };
      const whyKept = saved && `They were not removed, as row ${saved.row} gives their consent.`;
      const maxRemovals = noes[doubts.indexOf(undefined)]?.noConsent?.maxRemovals;
      return { contact, results, whyKept, maxRemovals };
    });
  }

  /** A removal needs a clear no or a blank, in a sound row that names this very contact. */
  private doubtAbout(values: ContactValues, contact: Draft, yeses: Entry[]): string | undefined {
    const { noConsent, consentField: field, fault, customId, noId, number } = values;
    const kept = (why: string): string => `They were not removed: ${why}`;
    // Some apps leave out an unticked box, which only another row's answer can tell from a slip.
    const isAbsent = field?.state === 'absent' || field?.state === 'emptyGroup';
    if (isAbsent && (field.lookalike || !this.survey.hasSeen(field, 'answered')))
      return `Check the name in Consent Field${field.lookalike ? `: this row has "${field.lookalike}"` : ''}.`;
    if (!noConsent?.asksRemoval)
      return 'To delete them, give a clear no and turn on Remove Contacts Without Consent.';
    // One form's unticked box is an answer. A whole column of blanks is more likely a broken look-up.
    if (field && this.ledger.results.length > 1 && !this.survey.hasSeen(field, 'answered'))
      return kept(`no row has a yes or a no in "${field.name}". Check the step that fills it.`);
    if (fault) return kept(`this row has a fault. ${fault.message}`);
    if (values.consentDoubt) return kept(values.consentDoubt);

    const hasOtherName = namesDiffer(values.name(), this.book.nameOf(contact));
    const holder = this.book.withNumber(number.phone?.number);
    if (customId && this.book.withId(customId)) {
      if (!number.phone || holder === contact) return undefined;
      if (holder) return kept(`this row's number belongs to the contact "${holder.customId}".`);
      const isShared = hasOtherName || this.survey.sharedIds.has(customIdKey(customId));
      return isShared ? kept(`"${customId}" may be someone else's ID too.`) : undefined;
    }

    const giveId = 'Give the row their Custom ID.';
    if (number.isSecondBest || number.warning)
      return kept(`"${values.phoneField}" may not be their own number. Set Phone Number Field.`);
    if (hasOtherName) return kept(`the contact with this number has another name. ${giveId}`);
    const hasOwnId = !isGuid(contact.customId) || this.book.isSomeoneElse(contact);
    if (noId !== undefined && hasOwnId && contact.customId !== noId)
      return kept(`this row has no ID, and may only share their number. ${giveId}`);
    const yes = yeses.find((other) => this.isOtherPerson(other.values, values));
    return (
      yes &&
      kept(`row ${yes.result.row} gives consent, and may be another person with this number.`)
    );
  }

  private isOtherPerson(yes: ContactValues, no: ContactValues): boolean {
    const hasOtherId = yes.customId && customIdKey(yes.customId) !== customIdKey(no.customId ?? '');
    return Boolean(hasOtherId) || namesDiffer(yes.name(), no.name());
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
    const holder = this.book.withNumber(values.number.phone?.number);
    if (holder?.stored && !holder.stored.isUnsubscribed && values.noConsent) {
      const fix = 'If that is the same person, give the row that Custom ID, or delete the contact.';
      return warn(
        result,
        'still_in_list',
        `The contact "${holder.customId}" has this number, so campaigns may still reach it. ${fix}`,
      );
    }
    if (!values.noConsent?.asksRemoval || values.customId || values.number.phone) return;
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

  /** Two people can share a number, and the one who has the contact is not this row's to remove. */
  private contactOf({ customId, number }: ContactValues): Draft | undefined {
    const byPhone = this.book.withNumber(number.phone?.number);
    const isOther = customId !== undefined && byPhone && this.book.isSomeoneElse(byPhone);
    const contact = this.book.withId(customId) ?? (isOther ? undefined : byPhone);
    return contact?.stored ? contact : undefined;
  }
}
