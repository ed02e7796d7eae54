import { reminderFields } from '../../fields/reminders';
import { DAY_MS } from '../../model/time';
import type { OwnKeys } from '../send/remembering';
import type { SendRow } from '../send/types';
import { reminderKey } from './key';
import type { Reminder } from './read';

/** Counted from the event's end, so that no later change of the cutoff or the zone outlasts the key. */
const KEY_KEPT_MS = 7 * DAY_MS;

/** The hours were checked with the due time, and the key alone says what is a repeat. */
export const toSendRow = ({
  row,
  timingText,
  otherTimes,
  result,
  due,
}: Reminder): SendRow & OwnKeys => ({
  ...row,
  to: result.phoneNumber,
  message: result.message,
  sendOnceKey: reminderKey(timingText, result.bookingId),
  // So neither adding a time nor removing one sends the same reminder again.
  otherKeys: otherTimes.map((other) => ({
    key: reminderKey(other.timingText, result.bookingId),
    holdsBack: other.isSameMoment,
  })),
  keyExpiresAt: due.endsAt + KEY_KEPT_MS,
  sendAt: undefined,
  sendingHours: undefined,
  repeatWindowMinutes: 0,
  allowDuplicates: true,
  checkCredits: reminderFields.checkCredits.read(row),
});
