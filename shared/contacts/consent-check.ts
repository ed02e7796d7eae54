import { InputError, SentlyPlusError } from '../errors';
import { customIdKey } from '../input/custom-id';
import { groupBy } from '../model/batching';
import { isGuid, phoneKey } from '../model/keys';
import type { Stops } from '../opt-outs/noes';
import { warn } from '../run/ledger';
import type { ContactBook } from './contact-book';
import type { Draft, Entry, SyncLedger, Withdrawal } from './draft';
import type { ConsentField } from './record/consent';
import type { ContactValues } from './record/contact-row';
import { namesDiffer } from './record/person-name';
import type { Survey } from './survey';
import type { Person } from './sync-noes';

export const STILL_REACHED = 'This person is in the list, so campaigns will still reach them.';

/** One row for each ID and name, so that a person's many rows are not each compared with all others. */
function yesesAmong(entries: Entry[]): Entry[] {
  const yeses = entries.filter(({ values }) => !values.noConsent);
  const byPerson = groupBy(yeses, ({ values }) => JSON.stringify([values.customId, values.name()]));
  return [...byPerson.values()].flatMap((rows) => rows.slice(0, 1));
}

const isAbsent = ({ state }: ConsentField): boolean => state === 'absent' || state === 'emptyGroup';

/** The step would act on a no, and this answer may be one in other words. */
const mayBeNo = ({ noConsent }: ContactValues): boolean =>
  noConsent?.answer === 'unreadable' && Boolean(noConsent.removes || noConsent.stops);

/** The step would record it, and it is more than a blank. */
const isClearNo = ({ noConsent, consentField }: ContactValues): boolean =>
  noConsent?.answer === 'no' && noConsent.stops !== undefined && consentField?.state === 'answered';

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
      // Under Yes Means Do Not Text, a stranger's no would be recorded too.
      const isLost = values.consentField?.isInverted && noConsent.stops && values.number.phone;
      if (isLost && mayBeNo(values)) {
        const facts = { field: 'Consent Field', reasonCode: 'no_consent' } as const;
        const problem = new SentlyPlusError(
          `${reason} Until then, other steps may text them.`,
          facts,
        );
        this.ledger.fail([result], problem, 'none', 'rejected');
      } else this.warnIfUnknown(entry);
      return true;
    }
    const { customId, phoneNumber } = contact;
    Object.assign(result, { customId, phoneNumber, isUnsubscribed: isOptedOut });
    if (!this.skipped.get(contact)?.push(entry)) this.skipped.set(contact, [entry]);
    return true;
  }

  /** Whom a row is about. An ID that may be someone else's too, and a number that may not be theirs, are left out. */
  personOf({ values, result }: Entry): Person {
    const { book } = this;
    const { customId, number, consentDoubt } = values;
    const contact = this.contactOf(values);
    const isShared =
      this.survey.isShared(customId) ||
      (contact !== undefined &&
        number.phone !== undefined &&
        contact !== book.withNumber(number.phone.number) &&
        namesDiffer(values.name(), book.nameOf(contact)));
    const isSure = !number.isSecondBest && !number.warning && !consentDoubt;
    return {
      listId: book.listId,
      result,
      customId: isShared ? undefined : customId,
      phoneNumber: isSure ? number.phone?.number : undefined,
      stored:
        isShared || !(isSure || contact === book.withId(customId)) ? undefined : contact?.stored,
    };
  }

  /** For a row that is not skipped. A field that is left out is an answer only beside rows that have it. */
  givesYes({ values: { consentField: field, consentDoubt, noConsent } }: Entry): boolean {
    if (!field || consentDoubt || noConsent) return false;
    return !isAbsent(field) || this.survey.hasSeen(field, 'answered');
  }

  /** The noes that reach beyond this sync. Ask after the last row. */
  noes(isKeptOut: (person: Person) => boolean): [Person, Stops][] {
    const found: [Person, Stops][] = [];
    for (const [contact, entries] of this.skipped) {
      const entry = this.lastingNo(contact, entries);
      const stops = entry?.values.noConsent?.stops;
      if (!entry || !stops) continue;
      const person = { ...this.personOf(entry), stored: contact.stored };
      if (this.book.isSomeoneElse(contact)) person.customId ??= contact.customId;
      found.push([person, stops]);
    }
    for (const entry of this.survey.withoutConsent) {
      const { noConsent, consentField: field } = entry.values;
      if (!field || noConsent?.answer !== 'no' || !noConsent.stops) continue;
      const { stored, ...person } = this.personOf(entry);
      const isSound = !stored && !this.nameSlip(field) && !this.rowDoubt(entry.values);
      // "Do Not Text" is a no from anyone, while a lack of consent may be someone who was never asked.
      const counts = field.isInverted || (isSound && isKeptOut(person));
      if (counts && person.phoneNumber) found.push([person, noConsent.stops]);
    }
    return found;
  }

  /** The contacts of skipped rows, each with what speaks against removing it. Ask after the last row. */
  withdrawals(): Withdrawal[] {
    // Someone who opted out stays, as the record of that.
    const members = [...this.skipped].filter(([contact]) => !contact.stored?.isUnsubscribed);
    return members.map(([contact, entries]) => {
      const results = entries.map(({ result }) => result);
      const noes = entries.map(({ values }) => values).filter(({ noConsent }) => noConsent);
      const yeses = yesesAmong(entries);
      const doubts = noes.map((values) => this.whyKept(values, contact, yeses));
      const [saved] = contact.results;
      const isUnsettled = !saved && !this.lastingNo(contact, entries);
      const unread = entries.find(
        ({ values }) => mayBeNo(values) || (isUnsettled && isClearNo(values)),
      )?.result;
      if (!doubts.includes(undefined))
        return { contact, results, whyKept: doubts[0] ?? '', unread };
      const whyKept = saved && `They were not removed, as row ${saved.row} gives their consent.`;
      const maxRemovals = noes[doubts.indexOf(undefined)]?.noConsent?.maxRemovals;
      return { contact, results, whyKept, maxRemovals };
    });
  }

  /** The row whose no goes into Do Not Text: one that would remove the contact, if removal were on. */
  private lastingNo(contact: Draft, entries: Entry[]): Entry | undefined {
    if (contact.results.length > 0) return undefined;
    const yeses = yesesAmong(entries);
    return entries.find(({ values }) => {
      const { noConsent, consentField, customId } = values;
      if (noConsent?.answer !== 'no' || !noConsent.stops || this.nameSlip(consentField))
        return false;
      // An entry can be lifted again, so an ID and a clear no are enough, whatever the number's cell holds.
      const isClear = consentField?.state === 'answered' && this.book.withId(customId);
      return !this.doubtAbout(isClear ? { ...values, fault: undefined } : values, contact, yeses);
    });
  }

  private whyKept(values: ContactValues, contact: Draft, yeses: Entry[]): string | undefined {
    const { answer, removes, stops } = values.noConsent ?? {};
    const slip = this.nameSlip(values.consentField);
    if (slip) return slip;
    if (mayBeNo(values)) return '';
    if (answer !== 'no' || !(removes || stops))
      return 'To delete them, give a clear no and turn on Remove Contacts Without Consent.';
    const doubt = this.doubtAbout(values, contact, yeses);
    if (doubt) return `${removes ? 'They were not removed' : 'The row is in doubt'}: ${doubt}`;
    return removes ? undefined : 'To delete them, turn on Remove Contacts Without Consent.';
  }

  /** Some apps leave out an unticked box, which only another row's answer can tell from a slip. */
  private nameSlip(field?: ConsentField): string | undefined {
    if (!field || !isAbsent(field)) return undefined;
    if (!field.lookalike && this.survey.hasSeen(field, 'answered')) return undefined;
    return `Check the name in Consent Field${field.lookalike ? `: this row has "${field.lookalike}"` : ''}.`;
  }

  private rowDoubt({
    consentField: field,
    fault,
    consentDoubt,
  }: ContactValues): string | undefined {
    // One form's unticked box is an answer. A whole column of blanks is more likely a broken look-up.
    if (field && this.ledger.results.length > 1 && !this.survey.hasSeen(field, 'answered'))
      return `no row has a yes or a no in "${field.name}". Check the step that fills it.`;
    if (fault) return `this row has a fault. ${fault.message}`;
    return consentDoubt;
  }

  /** A no counts against a contact only in a sound row that names this very contact. */
  private doubtAbout(values: ContactValues, contact: Draft, yeses: Entry[]): string | undefined {
    const { customId, noId, number } = values;
    const doubt = this.rowDoubt(values);
    if (doubt) return doubt;

    const hasOtherName = namesDiffer(values.name(), this.book.nameOf(contact));
    const holder = this.book.withNumber(number.phone?.number);
    if (customId && this.book.withId(customId)) {
      if (!number.phone || holder === contact) return undefined;
      if (holder) return `this row's number belongs to the contact "${holder.customId}".`;
      const isShared = hasOtherName || this.survey.isShared(customId);
      return isShared ? `"${customId}" may be someone else's ID too.` : undefined;
    }

    const giveId = 'Give the row their Custom ID.';
    if (number.isSecondBest || number.warning)
      return `"${values.phoneField}" may not be their own number. Set Phone Number Field.`;
    if (hasOtherName) return `the contact with this number has another name. ${giveId}`;
    const hasOwnId = !isGuid(contact.customId) || this.book.isSomeoneElse(contact);
    if (noId !== undefined && hasOwnId && contact.customId !== noId)
      return `this row has no ID, and may only share their number. ${giveId}`;
    const yes = yeses.find((other) => this.isOtherPerson(other.values, values));
    return (
      yes && `row ${yes.result.row} gives consent, and may be another person with this number.`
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
    const { answer, removes, stops } = values.noConsent ?? {};
    if (answer === 'no' && stops && values.consentField?.isInverted) {
      if (this.personOf({ values, result }).phoneNumber) return;
      const why = values.fault?.message ?? 'it has no number that is clearly their own.';
      return warn(result, 'not_checked', `This row adds nobody to Do Not Text: ${why}`);
    }
    const holder = this.book.withNumber(values.number.phone?.number);
    if (holder?.stored && !holder.stored.isUnsubscribed && values.noConsent) {
      const fix = 'If that is the same person, give the row that Custom ID, or delete the contact.';
      return warn(
        result,
        'still_in_list',
        `The contact "${holder.customId}" has this number, so campaigns may still reach it. ${fix}`,
      );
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

  /** Two people can share a number, and the one who has the contact is not this row's to remove. */
  private contactOf({ customId, number }: ContactValues): Draft | undefined {
    const byPhone = this.book.withNumber(number.phone?.number);
    const isOther = customId !== undefined && byPhone && this.book.isSomeoneElse(byPhone);
    const contact = this.book.withId(customId) ?? (isOther ? undefined : byPhone);
    return contact?.stored ? contact : undefined;
  }
}
