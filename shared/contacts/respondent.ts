import type { Contact } from '../resources/contacts';
import type { ContactBook } from './contact-book';
import type { Draft, Entry, SyncResult } from './draft';
import type { ContactValues } from './record/contact-row';
import type { Survey } from './survey';

/** Whom a row is about, as far as that is certain. */
export interface Respondent {
  listId: string;
  result: SyncResult;
  /** The row's ID, unless other people have it too. */
  customId?: string;
  /** The row's number, unless it may be someone else's. */
  phoneNumber?: string;
  /** Their contact in the list. */
  stored?: Contact;
}

/** Two people can share a number, and the one who has the contact is not this row's to remove. */
export function contactOf(
  book: ContactBook,
  { customId, number }: ContactValues,
): Draft | undefined {
  const byPhone = book.withNumber(number.phone?.number);
  const isOther = customId !== undefined && byPhone && book.isSomeoneElse(byPhone);
  const contact = book.withId(customId) ?? (isOther ? undefined : byPhone);
  return contact?.stored ? contact : undefined;
}

export function respondentOf(
  { values, result }: Entry,
  book: ContactBook,
  survey: Survey,
): Respondent {
  const { customId, number, consentDoubt } = values;
  const contact = contactOf(book, values);
  const isShared =
    survey.numbersSharing(customId) !== undefined ||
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
