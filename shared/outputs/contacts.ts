import { contact } from './records';
import {
  cell,
  flag,
  many,
  number,
  numbers,
  oneOf,
  orNull,
  remarks,
  text,
  texts,
  withSample,
} from './shape';

export const syncedContact = {
  row: number(1),
  status: oneOf(
    'created',
    'updated',
    'unchanged',
    'skipped',
    'removed',
    'rejected',
    'not_done',
    'unknown',
    'would_create',
    'would_update',
    'would_remove',
  ),
  listId: orNull(contact.listId),
  customId: orNull(contact.customId),
  phoneNumber: orNull(contact.phoneNumber),
  /** The input field that the number was taken from. */
  phoneField: orNull(text('mobile')),
  isUnsubscribed: contact.isUnsubscribed,
  /** What this row did to the person's entry in Do Not Text, or in a preview would do. */
  doNotText: withSample(orNull(oneOf('added', 'lifted')), null),
  /** The columns that this row set. */
  changedFields: texts('First Name'),
  /** In a preview only: what each of those holds, and what it would hold. */
  changes: many({ field: text('First Name'), from: cell(null), to: cell('Alex') }),
  /** Input fields with no column in the list. */
  ignoredFields: texts(),
  ...remarks,
};

/** For a step that finds a contact or creates it, and gives the same fields either way. */
export const foundOrCreatedContact = { found: flag(true), ...syncedContact, ...contact };

export const doNotTextEntry = {
  found: flag(true),
  phoneNumber: contact.phoneNumber,
  /** all: every text. skip_opted_out: only offers, and texts with Skip Opted Out on. */
  holdsBack: orNull(oneOf('all', 'skip_opted_out')),
  /** Where their no came from: any of request, consent, link and unsubscribed. */
  sources: texts('request'),
  /** As the list has it. A row that was typed on the website may have none. */
  since: orNull(text('2027-01-14 22:00 UTC')),
  ...remarks,
  reason: orNull(text('Asked for no texts: by phone')),
  reasonCode: withSample(remarks.reasonCode, 'do_not_text'),
};

export const addedToDoNotText = {
  row: number(1),
  status: oneOf('added', 'unchanged', 'rejected', 'not_done'),
  phoneNumber: orNull(contact.phoneNumber),
  holdsBack: doNotTextEntry.holdsBack,
  since: doNotTextEntry.since,
  ...remarks,
  reason: doNotTextEntry.reason,
  reasonCode: doNotTextEntry.reasonCode,
  /** The lists that still have the person. Null if they could not be read. */
  stillInLists: orNull(texts('Customers')),
  removedFromLists: texts(),
  /** The IDs of the scheduled jobs that would still reach them, as far as their lists tell. */
  waitingJobs: numbers(),
};

export const removedFromDoNotText = {
  status: oneOf('removed', 'unchanged'),
  phoneNumber: contact.phoneNumber,
  /** Another no of theirs still holds. The warning says what lifts it. */
  isStillOptedOut: flag(false),
  ...remarks,
};
