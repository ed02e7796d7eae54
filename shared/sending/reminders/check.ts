import { pick } from '../../fields/define';
import { reminderFields } from '../../fields/reminders';
import { messageWarning, readMessage } from '../../input/message';
import type { PhoneFacts } from '../../input/phone';
import type { Run } from '../../run/run';
import { expectToKeepKeys, readLimitAndSharing } from '../remembering';
import { countryRefusal, mobileRefusal, segmentsRefusal } from '../safeguards/each-text';
import { expectNoDoubt, readReference } from '../settings';
import type { ReminderRow } from './row';

/** Options that only have to be readable. */
const OPTIONS = Object.values(
  pick(
    reminderFields,
    'unsubscribeLink',
    'callbackUrl',
    'description',
    'waitSeconds',
    'checkCredits',
    'skipOptedOut',
    'skipUnsubscribedIn',
    'maxRecipients',
    'language',
  ),
);

/**
 * Throws what the send would refuse a row for, as far as that shows with no request, so that the
 * row can be corrected before it is due. Gives its words, and anything odd about them.
 */
export function checkText(
  run: Run,
  row: ReminderRow,
  phone: PhoneFacts,
  filled: string,
): { message: string; warning: string | null } {
  expectToKeepKeys(run, row);
  readLimitAndSharing(row, run);
  const message = readMessage({ message: filled, replaceLookalikes: row.replaceLookalikes });
  const maxSegments = reminderFields.maxSegments.read(row);
  expectNoDoubt(run, row, message);
  readReference(row.reference);
  for (const option of OPTIONS) if (row[option.key] !== undefined) option.read(row);

  const countries = reminderFields.allowedCountries.read(row);
  const refusal =
    (maxSegments && segmentsRefusal(message, maxSegments)) ??
    (countries && countryRefusal(phone, countries)) ??
    (reminderFields.mobileOnly.read(row) && mobileRefusal(phone));
  if (refusal) throw refusal;
  return { message, warning: messageWarning(message) };
}
