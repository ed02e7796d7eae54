import type { Input, Row } from '../../fields/define';
import type { sendFields } from '../../fields/send';
import type { TextMeasure } from '../../input/text-length';
import type { sms } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { SmsSettings } from '../../resources/sms';
import type { Candidate } from '../../safeguards/rule';
import type { Remembering } from '../../memory';

/** One row of a send. `dailyLimit` needs a host's store, which a script lacks. */
export type SendInput = Input<Omit<typeof sendFields, 'dailyLimit'>>;

/** The fields of `SendInput`, with values as a form, a sheet or a CRM delivers them. */
export interface SendRow extends Row<typeof sendFields> {
  /** Set by a host when the record behind this row has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
}

export type SendResult = Output<typeof sms>;

/** What the recipients of a row have in common. */
export interface RowSettings {
  sms: SmsSettings;
  measure: TextMeasure;
  remembering: Remembering;
  /** Send At as the row gave it, even if it has passed. */
  askedTime?: Date;
  /** Why nothing can be sent at that time. */
  timeFault?: Error;
  /** Undefined leaves it to the send. */
  separateJobs?: boolean;
  waitSeconds: number;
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
  /** The job that this run made for it. */
  madeJobId?: number;
}

/** For an operation that is built on the send. */
export interface SendOptions {
  /** Waits up to this long to see each job pass the service's credit check. */
  startCheckSeconds?: number;
  /** What a reason calls an earlier text with the same key, such as "This reminder". */
  keyedText?: string;
}
