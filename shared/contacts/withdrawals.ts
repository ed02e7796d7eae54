import { customIdKey } from '../input/custom-id';
import { groupBy } from '../model/batching';
import type { Stops } from '../opt-outs/noes';
import type { ContactBook } from './contact-book';
import type { Draft, Entry, Respondent, Withdrawal } from './draft';
import type { ConsentField } from './record/consent';
import type { ContactValues } from './record/contact-row';
import { namesDiffer } from './record/person-name';
import type { Survey } from './survey';

/** One row for each ID and name, so that a person's many rows are not each compared with all others. */
function yesesAmong(entries: Entry[]): Entry[] {
  const yeses = entries.filter(({ values }) => !values.noConsent);
  const byPerson = groupBy(yeses, ({ values }) => JSON.stringify([values.customId, values.name()]));
  return [...byPerson.values()].flatMap((rows) => rows.slice(0, 1));
}

export const isAbsent = ({ state }: ConsentField): boolean =>
  state === 'absent' || state === 'emptyGroup';

/** The step would act on a no, and this answer may be one in other words. */
export const mayBeNo = ({ noConsent }: ContactValues): boolean =>
  noConsent?.answer === 'unreadable' && Boolean(noConsent.removes || noConsent.stops);

/** What the row's no would stop through Do Not Text. Undefined if it has none, or one that only keeps them out of this sync. */
export const stopsOf = ({ noConsent }: ContactValues): Stops | undefined =>
  noConsent?.answer === 'no' ? noConsent.stops : undefined;

/** The row says no in so many words, not by a blank, and the step would put a no on Do Not Text. */
export const isClearNo = (values: ContactValues): boolean =>
  stopsOf(values) !== undefined && values.consentField?.state === 'answered';

/** Decides which of a list's rows without consent put their person on Do Not Text, and which remove the contact. */
export class Withdrawals {
  /** The skipped rows of each contact that is in the list. */
  private readonly skipped = new Map<Draft, Entry[]>();

  constructor(
    private readonly survey: Survey,
    private readonly book: ContactBook,
    private readonly rowCount: number,
  ) {}

  note(contact: Draft, entry: Entry): void {
    if (!this.skipped.get(contact)?.push(entry)) this.skipped.set(contact, [entry]);
  }

  /** Who goes on Do Not Text, and which texts stop for each. Call it after the last row. */
  noes(isKeptOut: (person: Respondent) => boolean): [Respondent, Stops][] {
    const found: [Respondent, Stops][] = [];
    for (const [contact, entries] of this.skipped) {
      const entry = this.lastingNo(contact, entries);
      const stops = entry && stopsOf(entry.values);
      if (!entry || !stops) continue;
      const person = { ...this.survey.respondentOf(entry), stored: contact.stored };
      if (this.book.isSomeoneElse(contact)) person.customId ??= contact.customId;
      found.push([person, stops]);
    }
    for (const entry of this.survey.withoutConsent) {
      const [field, stops] = [entry.values.consentField, stopsOf(entry.values)];
      if (!field || !stops) continue;
      const { stored, ...person } = this.survey.respondentOf(entry);
      const isSound = !stored && !this.nameSlip(field) && !this.rowDoubt(entry.values);
      // "Do Not Text" is a no from anyone, while a lack of consent may be someone who was never asked.
      const counts = field.isInverted || (isSound && isKeptOut(person));
      if (counts && person.phoneNumber) found.push([person, stops]);
    }
    return found;
  }

  /** The contacts of skipped rows, each with what speaks against removing it. Ask after the last row. */
  all(): Withdrawal[] {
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
      if (!stopsOf(values) || this.nameSlip(values.consentField)) return false;
      // An entry can be lifted again, so an ID and a clear no are enough, whatever the number's cell holds.
      const isClear = isClearNo(values) && this.book.withId(values.customId);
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
    if (doubt) return `${removes ? 'They were not removed' : 'Check this row'}: ${doubt}`;
    return removes ? undefined : 'To delete them, turn on Remove Contacts Without Consent.';
  }

  /** A missing Consent Field is an unticked box if another row has an answer in it. Otherwise its name may be mistyped. */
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
    if (field && this.rowCount > 1 && !this.survey.hasSeen(field, 'answered'))
      return `no row has a yes or a no in "${field.name}". Check the step that fills it.`;
    if (fault) return `this row has a fault. ${fault.message}`;
    return consentDoubt;
  }

  /** Why this row's no may not be this contact's. Undefined if the row has no fault and is clearly about them. */
  private doubtAbout(values: ContactValues, contact: Draft, yeses: Entry[]): string | undefined {
    const { customId, noId, number } = values;
    const doubt = this.rowDoubt(values);
    if (doubt) return doubt;

    const hasOtherName = this.book.hasOtherName(contact, values);
    const holder = this.book.withNumber(number.phone?.number);
    if (customId && this.book.withId(customId)) {
      if (!number.phone || holder === contact) return undefined;
      if (holder)
        return `this row's number belongs to the contact "${holder.customId}". Correct its number or its Custom ID.`;
      const isShared = hasOtherName || this.survey.numbersSharing(customId);
      return isShared
        ? `"${customId}" may be someone else's ID too. Give each person an ID of their own.`
        : undefined;
    }

    const giveId = 'Give the row their Custom ID.';
    if (number.isSecondBest || number.warning)
      return `"${values.phoneField}" may not be their own number. If it is, set Phone Number Field to that field.`;
    if (hasOtherName) return `the contact with this number has another name. ${giveId}`;
    if (noId !== undefined && this.book.isSomeoneElse(contact) && contact.customId !== noId)
      return `this row has no ID, and may only share their number. ${giveId}`;
    const yes = yeses.find((other) => this.isOtherPerson(other.values, values));
    return (
      yes &&
      `row ${yes.result.row} gives consent, and may be another person with this number. ${giveId}`
    );
  }

  private isOtherPerson(yes: ContactValues, no: ContactValues): boolean {
    const hasOtherId = yes.customId && customIdKey(yes.customId) !== customIdKey(no.customId ?? '');
    return Boolean(hasOtherId) || namesDiffer(yes.name(), no.name());
  }
}
