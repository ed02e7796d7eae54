import { InputError } from '../../errors';
import type { Input, Row } from '../../fields/define';
import { sendFields } from '../../fields/send';
import { mergeTagsIn } from '../../input/merge-tags';
import { readMessage } from '../../input/message';
import { measureText, type TextMeasure } from '../../input/text-length';
import { isBlank } from '../../input/values';
import { readAhead } from '../../opt-outs/entries';
import { skipsOptedOut } from '../../opt-outs/held-back';
import type { sms } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { SmsSettings } from '../../resources/sms';
import type { Run } from '../../run/run';
import { callbackOf, readReference, readSendSettings, type SendSettings } from '../settings';

/** One row of a send. In a script, `dailyLimit` needs Redis. */
export type SendInput = Input<typeof sendFields>;

/** The fields of `SendInput`, with values as a form, a sheet or a CRM delivers them. */
export interface SendRow extends Row<typeof sendFields> {
  /** Set by a host when the record behind this row has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
}

export type SendResult = Output<typeof sms>;

/** What the recipients of a row have in common. */
export interface RowSettings extends SendSettings {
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

/** A text that goes to a number, where no list fills in merge tags. */
function readDirectMessage(row: SendRow): string {
  const message = readMessage(row);
  const [tag] = mergeTagsIn(message);
  if (tag) {
    throw new InputError(
      'Message',
      `the merge tag ${tag} needs a list to fill it. Map the value from an earlier step, or send a campaign to a list.`,
      'bad_message',
    );
  }
  return message;
}

export async function readSettings(run: Run, row: SendRow): Promise<RowSettings> {
  const message = readDirectMessage(row);
  const settings = readSendSettings(run, row, message);
  const callbackUrl = sendFields.callbackUrl.read(row);
  const reference = readReference(row.reference);
  const callback = callbackOf(callbackUrl, reference);
  readAhead(run, skipsOptedOut(row));
  const shared = {
    message,
    callbackUrl: callback.url,
    unsubscribeLink: sendFields.unsubscribeLink.read(row),
    description: sendFields.description.read(row),
    senderId: (await run.lookups.approvedSender(row.sender)).senderId,
  };
  if (callback.warning) settings.warnings.push(callback.warning);
  const { sendAt, waitSeconds, checksCredits, remembering } = settings;
  const { key, otherKeys, keyExpiresAt, windowMs, ...memory } = remembering;
  return {
    ...settings,
    sms: { ...shared, sendAt, timeZone: run.timeZone },
    measure: measureText(message),
    separateJobs: isBlank(row.separateJobs) ? undefined : sendFields.separateJobs.read(row),
    reference: reference ?? null,
    batchKey: JSON.stringify([shared, memory, waitSeconds, checksCredits]),
  };
}
