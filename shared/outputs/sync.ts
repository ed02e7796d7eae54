import { contact } from './records';
import { cell, flag, many, number, oneOf, orNull, remark, text, texts } from './shape';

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
  /** The columns that this row set. */
  changedFields: texts('First Name'),
  /** In a preview only: what each of those holds, and what it would hold. */
  changes: many({ field: text('First Name'), from: cell(null), to: cell('Alex') }),
  /** Input fields with no column in the list. */
  ignoredFields: texts(),
  reason: remark,
  warning: remark,
};

/** For a step that finds a contact or creates it, and gives the same fields either way. */
export const foundOrCreatedContact = { found: flag(true), ...syncedContact, ...contact };
