import { contact } from './records';
import { number, oneOf, orNull, remark, texts } from './shape';

export const syncedContact = {
  row: number(1),
  status: oneOf('created', 'updated', 'unchanged', 'rejected', 'not_done', 'unknown'),
  listId: orNull(contact.listId),
  customId: orNull(contact.customId),
  phoneNumber: orNull(contact.phoneNumber),
  isUnsubscribed: contact.isUnsubscribed,
  /** The columns that this row set. */
  changedFields: texts('First Name'),
  /** Input fields with no column in the list. */
  ignoredFields: texts(),
  reason: remark,
  warning: remark,
};
