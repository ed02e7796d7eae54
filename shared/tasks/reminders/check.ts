import { InputError } from '../../errors';
import { pick } from '../../fields/define';
import { reminderFields } from '../../fields/reminders';
import { expectWithinSegments, messageWarning } from '../../input/message';
import type { PhoneFacts } from '../../input/phone';
import { measureText } from '../../input/text-length';
import { countryRefusal } from '../../safeguards/allowed-countries';
import { mobileRefusal } from '../../safeguards/mobile-only';
import type { Run } from '../run';
import { readReference } from '../send/reference';
import { readDirectMessage } from '../send/settings';
import type { ReminderRow } from './types';

/** Options that only have to be readable. */
const OPTIONS = Object.values(
  pick(
    reminderFields,
    'unsubscribeLink',
    'callbackUrl',
    'description',
    'waitSeconds',
    'skipOptedOut',
    'skipUnsubscribedIn',
    'maxRecipients',
    'dailyLimit',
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
): { message: string; warning: string | null } {
  if (!reminderFields.rememberIn.read(row) && !run.store) {
    throw new InputError(
      reminderFields.rememberIn.label,
      'reminders need a list to remember who was reminded. Create an empty list, and choose it here.',
    );
  }
  const message = readDirectMessage(row);
  const maxSegments = reminderFields.maxSegments.read(row);
  // Measuring a text with an emoji is slow, and thousands of rows may be waiting.
  if (maxSegments !== undefined) expectWithinSegments(measureText(message), maxSegments);
  readReference(row.reference);
  for (const option of OPTIONS) if (row[option.key] !== undefined) option.read(row);

  const countries = reminderFields.allowedCountries.read(row);
  const refusal =
    (countries && countryRefusal(phone, countries)) ??
    (reminderFields.mobileOnly.read(row) && mobileRefusal(phone));
  if (refusal) throw refusal;
  return { message, warning: messageWarning(message) };
}
