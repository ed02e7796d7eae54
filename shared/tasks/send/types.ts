import type { Input, Row } from '../../fields/define';
import type { sendFields } from '../../fields/send';
import type { TextMeasure } from '../../input/text-length';
import type { sms } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { SmsSettings } from '../../resources/sms';
import type { Remembering } from '../../safeguards/remembering';
import type { Candidate } from '../../safeguards/rule';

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
