import { customIdKey } from '../input/custom-id';
import { cached } from '../model/cache';
import { idKey, isGuid, phoneKey } from '../model/keys';
import type { ContactBook } from './contact-book';
import type { Entry, Respondent, SyncResult } from './draft';
import type { ConsentField } from './record/consent';
import type { ContactValues } from './record/contact-row';
import type { RowSummary } from './record/locate';
import { isKnown, namesDiffer } from './record/person-name';

/** A mere word, such as "shop", may be what an app gives everyone who has no account. */
export const isMereWord = (customId: string): boolean => !/\d/.test(customId);

/** What has to be known of all of a list's rows before the first is applied. */
export class Survey {
  readonly withoutConsent: Entry[] = [];
  /** By `customIdKey`: the first row that has this ID and consent. */
  readonly consentingRows = new Map<string, SyncResult>();
  /** By `customIdKey`: the numbers of an ID that rows give to different people. */
  private readonly sharedIds = new Map<string, string[]>();
  private readonly consentStates = new Map<string, Set<ConsentField['state']>>();

  constructor(
    private readonly book: ContactBook,
    results: SyncResult[],
    summarise: (result: SyncResult) => RowSummary | undefined,
    read: (result: SyncResult) => Entry | undefined,
  ) {
    const refusingRows = new Map<string, SyncResult>();
    const repeats = new Map<string, SyncResult[]>();
    for (const result of results) {
      const { customId, noConsent, consentField } = summarise(result) ?? {};
      this.note(consentField);
      const entry = noConsent && read(result);
      if (entry) this.withoutConsent.push(entry);
      if (!customId) continue;

      const key = customIdKey(customId);
      if (isGuid(customId)) book.namedIds.add(idKey(customId));
      const earlier = this.consentingRows.get(key) ?? refusingRows.get(key);
      if (earlier && !repeats.get(key)?.push(result)) repeats.set(key, [earlier, result]);
      const firstRows = noConsent ? refusingRows : this.consentingRows;
      if (!firstRows.has(key)) firstRows.set(key, result);
    }
    for (const [key, rows] of repeats)
      this.compare(
        key,
        rows.flatMap((result) => read(result)?.values ?? []),
      );
  }

  note(field?: ConsentField): void {
    if (field) this.statesOf(field).add(field.state);
  }

  /** Undefined unless rows give this ID to different people. */
  numbersSharing(customId = ''): string[] | undefined {
    return this.sharedIds.size > 0 ? this.sharedIds.get(customIdKey(customId)) : undefined;
  }

  respondentOf({ values, result }: Entry): Respondent {
    const { book } = this;
    const { customId, number, consentDoubt } = values;
    const contact = book.contactOf(values);
    const isShared =
      this.numbersSharing(customId) !== undefined ||
      (contact !== undefined &&
        number.phone !== undefined &&
        contact !== book.withNumber(number.phone.number) &&
        book.hasOtherName(contact, values));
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

  /** Whether any row shows the Consent Field in one of these states. */
  hasSeen(field: ConsentField, ...states: ConsentField['state'][]): boolean {
    return states.some((state) => this.statesOf(field).has(state));
  }

  private statesOf({ name }: ConsentField): Set<ConsentField['state']> {
    return cached(this.consentStates, name, () => new Set());
  }

  /** One ID with two numbers is someone who changed theirs, unless the names differ or the ID is a mere word. */
  private compare(key: string, rows: ContactValues[]): void {
    const numbered = rows.filter(({ number }) => number.phone);
    const numbers = new Set(
      numbered.map(({ number }) => `+${phoneKey(number.phone?.number ?? '')}`),
    );
    if (numbers.size < 2) return;
    const names = numbered.map((row) => row.name()).filter(isKnown);
    // One row may have only the first name, and the next only the surname.
    const whole = names.reduce((known, name) => ({ ...name, ...known }), {});
    const isOnePerson =
      names.length > 1 ? !names.some((name) => namesDiffer(whole, name)) : !isMereWord(key);
    if (!isOnePerson) this.sharedIds.set(key, [...numbers]);
  }
}
