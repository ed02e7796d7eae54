import type { SmsSettings } from '../../resources/sms';
import type { sms } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';

/** Values as a form, a sheet or a CRM delivers them. */
export interface SendRow {
  /** One number, an array, or a text with commas, semicolons or new lines. */
  to: unknown;
  message: unknown;
  /** A sender's ID or name. */
  sender?: unknown;
  defaultCountry?: unknown;
  sendAt?: unknown;
  callbackUrl?: unknown;
  unsubscribeLink?: unknown;
  description?: unknown;
  /** The ID of a list whose unsubscribed contacts get no text. */
  skipUnsubscribedIn?: unknown;
  maxSegments?: unknown;
  replaceLookalikes?: unknown;
  allowDuplicates?: unknown;
}

export type SendResult = Output<typeof sms>;

/** A text that is still to be sent, to one person. */
export interface PlannedText {
  /** Names this recipient across the tries of one run. */
  journalKey: string;
  phoneNumber: string;
  settings: SmsSettings;
  /** Equal for texts that can share a request. */
  settingsKey: string;
  result: SendResult;
}
