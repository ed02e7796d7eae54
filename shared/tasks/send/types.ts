import type { Input, Row } from '../../fields/define';
import type { sendFields } from '../../fields/send';
import type { TextMeasure } from '../../input/text-length';
import type { sms } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { SmsSettings } from '../../resources/sms';
import type { GateSettings } from '../gate';

/** One row of a send. In a script, `dailyLimit` needs Redis. */
export type SendInput = Input<typeof sendFields>;

/** The fields of `SendInput`, with values as a form, a sheet or a CRM delivers them. */
export interface SendRow extends Row<typeof sendFields> {
  /** Set by a host when the record behind this row has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
}

export type SendResult = Output<typeof sms>;

/** What the recipients of a row have in common. */
export interface RowSettings extends GateSettings {
  /** The first of the neighbouring rows that differ only in their recipients. */
  options: SendRow;
  sms: SmsSettings;
  measure: TextMeasure;
  /** Undefined leaves it to the send. */
  separateJobs?: boolean;
  reference: string | null;
  /** Equal for texts that can share a request, if they go at one time. */
  batchKey: string;
}

/** For an operation that is built on the send. */
export interface SendOptions {
  /** What a reason calls an earlier text with the same key, such as "This reminder". */
  keyedText?: string;
  /** A person's second text keeps its place, and does not wait for everyone's first. It takes more requests. */
  keepsOrder?: boolean;
}
