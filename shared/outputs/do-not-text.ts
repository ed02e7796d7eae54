import { contact } from './records';
import { flag, oneOf, orNull, remark, text, texts } from './shape';

export const doNotTextEntry = {
  found: flag(true),
  phoneNumber: contact.phoneNumber,
  /** all: every text. skip_opted_out: they used an unsubscribe link, so only texts with Skip Opted Out on. */
  holdsBack: orNull(oneOf('all', 'skip_opted_out')),
  /** As the list has it. A row that was typed on the website may have none. */
  since: orNull(text('2027-01-14 22:00 UTC')),
  reason: orNull(text('Asked for no texts: by phone')),
};

export const addedToDoNotText = {
  status: oneOf('added', 'unchanged'),
  phoneNumber: contact.phoneNumber,
  since: doNotTextEntry.since,
  reason: doNotTextEntry.reason,
  /** The lists that still have the person. Null if they could not be read. */
  stillInLists: orNull(texts('Customers')),
  removedFromLists: texts(),
  warning: remark,
};

export const removedFromDoNotText = {
  status: oneOf('removed', 'unchanged'),
  phoneNumber: contact.phoneNumber,
  /** They also used an unsubscribe link, which this step does not lift. */
  isStillOptedOut: flag(false),
  warning: remark,
};
