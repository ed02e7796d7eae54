import { InputError, toError } from '../../errors';
import { sendFields } from '../../fields/send';
import { callbackWarning } from '../../input/callback-url';
import { mergeTagsIn } from '../../input/merge-tags';
import { expectWithinSegments, messageWarning, readMessage } from '../../input/message';
import { checkSendTime, readAskedTime } from '../../input/send-time';
import { measureText } from '../../input/text-length';
import { isBlank } from '../../input/values';
import type { Run } from '../run';
import { NO_WAY_BACK, readReference, withReference } from './reference';
import { readRemembering } from './remembering';
import type { RowSettings, SendRow } from './types';

/** A time that has passed is a fault only if the text was not sent before, which is found out later. */
export function readTimes(
  { now, timeZone }: Run,
  row: Pick<SendRow, 'sendAt' | 'dateOrder'>,
): Pick<RowSettings, 'askedTime' | 'timeFault'> & { sendAt?: Date } {
  const settings = { now, timeZone, dateOrder: row.dateOrder };
  const askedTime = readAskedTime(row.sendAt, settings);
  try {
    return { askedTime, sendAt: checkSendTime(askedTime, settings) };
  } catch (error) {
    return { askedTime, timeFault: toError(error) };
  }
}

/** A text that goes to a number, where no list fills in merge tags. */
export function readDirectMessage(row: SendRow): string {
  const message = readMessage(row);
  const [tag] = mergeTagsIn(message);
  if (tag) {
    throw new InputError(
      'Message',
      `the merge tag ${tag} needs a list to fill it. Map the value from an earlier step, or send a campaign to a list.`,
    );
  }
  return message;
}

export async function readSettings(run: Run, row: SendRow): Promise<RowSettings> {
  const message = readDirectMessage(row);
  const measure = measureText(message);
  expectWithinSegments(measure, sendFields.maxSegments.read(row));
  const { sendAt, askedTime, timeFault } = readTimes(run, row);
  const waitSeconds = sendFields.waitSeconds.read(row);
  const callbackUrl = sendFields.callbackUrl.read(row);
  const reference = readReference(row.reference);
  const remembering = readRemembering(row, run.store !== undefined);
  const shared = {
    message,
    callbackUrl: withReference(callbackUrl, reference),
    unsubscribeLink: sendFields.unsubscribeLink.read(row),
    description: sendFields.description.read(row),
    senderId: (await run.lookups.approvedSender(row.sender)).senderId,
  };
  const warnings = [
    messageWarning(message),
    callbackWarning(callbackUrl),
    reference !== undefined && !callbackUrl && NO_WAY_BACK,
  ];
  return {
    sms: { ...shared, sendAt, timeZone: run.timeZone },
    measure,
    remembering,
    askedTime,
    timeFault,
    separateJobs: isBlank(row.separateJobs) ? undefined : sendFields.separateJobs.read(row),
    waitSeconds,
    reference: reference ?? null,
    warnings: warnings.filter((warning) => typeof warning === 'string'),
    batchKey: JSON.stringify([shared, remembering.listId, remembering.dailyLimit, waitSeconds]),
  };
}
