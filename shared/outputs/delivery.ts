import { contact, job } from './records';
import { flag, number, oneOf, orNull, remark, text } from './shape';

/** What became of a text. All three are null where nobody asked. */
export const deliveryOutcome = {
  delivery: orNull(oneOf('delivered', 'scheduled', 'pending', 'failed', 'not_sent', 'unknown')),
  deliveryReason: orNull(text('SentlyPlus reports that the text was delivered.')),
  /** Null while SentlyPlus does not tell. */
  optedOut: orNull(flag(false)),
};

export const checkedDelivery = {
  row: number(1),
  /** skipped: the row has no job. The text's own outcome is in `delivery`. */
  status: oneOf('checked', 'skipped', 'rejected', 'not_done'),
  phoneNumber: orNull(contact.phoneNumber),
  jobId: orNull(job.jobId),
  ...deliveryOutcome,
  /** Why the row was not checked. */
  reason: remark,
};
