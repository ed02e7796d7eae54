import { InputError, toError } from '../../errors';
import type { OnDoubt } from '../../errors/findings';
import type { Input, Row } from '../../fields/define';
import { sendFields } from '../../fields/send';
import { mergeTagsIn } from '../../input/merge-tags';
import { doubtWords, readMessage } from '../../input/message';
import { measureText, type TextMeasure } from '../../input/text-length';
import { failureIn, isBlank } from '../../input/values';
import { readAheadFor } from '../../opt-outs/held-back';
import type { sms } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { SmsSettings } from '../../resources/sms';
import type { Run } from '../../run/run';
import { hasTags } from '../tags';
import {
  callbackOf,
  readReference,
  readSendSettings,
  type SendSettings,
  warnOfNoReplies,
  withPurpose,
} from '../settings';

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
  /** Without the time, which a safeguard may put off. */
  sms: SmsSettings;
  measure?: TextMeasure;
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
export function readDirectMessage(
  row: Pick<SendRow, 'message' | 'replaceLookalikes' | 'whenEmpty'>,
  onDoubt: OnDoubt,
): string {
  const message = readMessage(row, onDoubt);
  const [tag] = mergeTagsIn(message);
  if (tag) {
    doubtWords(
      onDoubt,
      hasTags(tag) && row.whenEmpty
        ? `${tag} needs the option Event Time, with the time to show.`
        : `the merge tag ${tag} needs a list to fill it. Map the value from an earlier step, or send a campaign to a list.`,
    );
  }
  return message;
}

/** All that can be read of a text's row with no request. */
export function readText(run: Run, given: SendRow): RowSettings {
  const row = withPurpose(run, given, 'text');
  const failed = failureIn(Object.values(row));
  const settings = readSendSettings(run, row, (onDoubt) => readDirectMessage(row, onDoubt), failed);
  const sms: SmsSettings = { message: settings.message, senderId: '', timeZone: run.timeZone };
  const own: RowSettings = Object.assign(settings, { sms, reference: null, batchKey: '' });
  try {
    const url = sendFields.callbackUrl.read(row);
    own.reference = readReference(row.reference) ?? null;
    const callback = callbackOf(url, own.reference ?? undefined);
    sms.callbackUrl = callback.url;
    sms.unsubscribeLink = sendFields.unsubscribeLink.read(row);
    sms.description = sendFields.description.read(row);
    if (!isBlank(row.separateJobs)) own.separateJobs = sendFields.separateJobs.read(row);
    if (callback.warning) own.warnings.push(callback.warning);
  } catch (error) {
    own.fault ??= toError(error);
  }
  return own;
}

export async function readSettings(run: Run, row: SendRow): Promise<RowSettings> {
  const settings = readText(run, row);
  const { sms, message, waitSeconds, checksCredits, remembering } = settings;
  if (message) settings.measure = measureText(message);
  if (settings.fault) return settings;
  readAheadFor(run, settings.options);
  try {
    sms.senderId = (await run.lookups.approvedSender(row.sender)).senderId;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    settings.fault = error;
  }
  await warnOfNoReplies(run, settings, row.sender);
  const { key, otherKeys, keyExpiresAt, windowMs, own, ...memory } = remembering;
  settings.batchKey = JSON.stringify([sms, memory, waitSeconds, checksCredits]);
  return settings;
}
