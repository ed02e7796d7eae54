import type { Encoding } from '../../input/text-length';
import type { SmsSettings } from '../../resources/sms';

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

/** sent: the service accepted it. ready: only in a preview. */
export type SendStatus = 'sent' | 'ready' | 'skipped' | 'rejected' | 'not_sent' | 'unknown';

export interface SendResult {
  row: number;
  status: SendStatus;
  phoneNumber: string | null;
  smsId: string | null;
  jobId: number | null;
  message: string | null;
  segments: number | null;
  encoding: Encoding | null;
  /** Null when the text went at once. */
  scheduledAt: string | null;
  reason: string | null;
  warning: string | null;
}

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
