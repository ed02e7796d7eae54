import type { TextMeasure } from '../../input/text-length';
import type { sms } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { SmsSettings } from '../../resources/sms';
import type { Remembering } from '../../safeguards/remembering';
import type { Candidate, SafeguardRow } from '../../safeguards/rule';

/** One row of a send. */
export interface SendInput {
  /** One number, several in an array, or a text with commas between them. */
  to: string | readonly string[];
  /** The text, sent as it is. */
  message: string;
  /** A sender's name or ID. May be left out when the account has one approved sender. */
  sender?: string;
  /** The country of numbers that have no + and country code, such as `AU`. */
  defaultCountry?: string;
  /** Up to 24 days ahead. A text with no zone is in the run's `timeZone`. Default: now. */
  sendAt?: Date | string;
  /** Where the service reports delivery. */
  callbackUrl?: string;
  /** Comes back in the delivery event. Texts with different references need separate requests. */
  reference?: string;
  /** Lets the service add a link to opt out. Default: false. */
  unsubscribeLink?: boolean;
  /** A label for the send on the SentlyPlus website. */
  description?: string;
  /** Refuses a text that takes more segments than this. */
  maxSegments?: number;
  /** Replaces curly quotes and the like, where that keeps the text in GSM-7. */
  replaceLookalikes?: boolean;
  /** Lets the same text go to a number twice in one run. */
  allowDuplicates?: boolean;
  /** The ID of an empty list that holds the memory of earlier runs. */
  rememberIn?: string;
  /** Skips the same text to the same number for this long. Needs `rememberIn`; then 10, unless there is a key. */
  repeatWindowMinutes?: number;
  /** This key, such as an order ID, goes to a number once, whatever the text. Needs `rememberIn`. */
  sendOnceKey?: string;
  /** Rejects numbers of other regions, such as `['AU', 'NZ']`. */
  allowedCountries?: readonly string[];
  /** Rejects landlines, and premium-rate, satellite and other service numbers. Default: false. */
  mobileOnly?: boolean;
  /** A run with more recipients sends nothing at all. */
  maxRecipients?: number;
  /** Such as `09:00-20:00`, in the recipient's time. A text outside them waits for the next opening. */
  sendingHours?: string;
  /** The IANA zone for `sendingHours`. Default: the main zones of the number's country. */
  recipientTimeZone?: string;
  /** Skips anyone who opted out through any job of the account. */
  skipOptedOut?: boolean;
  /** The ID of a list whose unsubscribed contacts get no text. */
  skipUnsubscribedIn?: string;
  /** Makes one job for each recipient, so that each can be cancelled alone. */
  separateJobs?: boolean;
}

/** The fields of `SendInput`, with values as a form, a sheet or a CRM delivers them. */
export interface SendRow extends SafeguardRow {
  to: unknown;
  message: unknown;
  sender?: unknown;
  defaultCountry?: unknown;
  sendAt?: unknown;
  callbackUrl?: unknown;
  reference?: unknown;
  unsubscribeLink?: unknown;
  description?: unknown;
  maxSegments?: unknown;
  replaceLookalikes?: unknown;
  /** Set by a host when the record behind this row has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
}

export type SendResult = Output<typeof sms>;

/** What the recipients of a row have in common. */
export interface RowSettings {
  sms: SmsSettings;
  measure: TextMeasure;
  remembering: Remembering;
  separateJobs: boolean;
  reference: string | null;
  warnings: string[];
  /** Equal for texts that can share a request, if they go at one time. */
  batchKey: string;
}

/** A text that is still to be sent, to one person. */
export interface PlannedText extends Candidate {
  /** Its place among its row's recipients. With the row, it names the text across a run's tries. */
  place: number;
  /** How many texts of the run this number has before this one. */
  position: number;
  settings: RowSettings;
  result: SendResult;
}
