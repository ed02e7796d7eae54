import { InputError } from '../../errors';
import { sendFields } from '../../fields/send';
import { callbackWarning } from '../../input/callback-url';
import { mergeTagsIn } from '../../input/merge-tags';
import { readMessage } from '../../input/message';
import { measureText } from '../../input/text-length';
import { isBlank } from '../../input/values';
import { skipsOptedOut } from '../../safeguards/do-not-text';
import { readGateSettings } from '../gate';
import { readAhead } from '../opt-outs/entries';
import type { Run } from '../run';
import { NO_WAY_BACK, readReference, withReference } from './reference';
import type { RowSettings, SendRow } from './types';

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
  const settings = readGateSettings(run, row, message);
  const callbackUrl = sendFields.callbackUrl.read(row);
  const reference = readReference(row.reference);
  readAhead(run, skipsOptedOut(row));
  const shared = {
    message,
    callbackUrl: withReference(callbackUrl, reference),
    unsubscribeLink: sendFields.unsubscribeLink.read(row),
    description: sendFields.description.read(row),
    senderId: (await run.lookups.approvedSender(row.sender)).senderId,
  };
  const warnings = [
    ...settings.warnings,
    callbackWarning(callbackUrl),
    reference !== undefined && !callbackUrl && NO_WAY_BACK,
  ];
  const { sendAt, waitSeconds, checksCredits, remembering } = settings;
  const { key, otherKeys, keyExpiresAt, windowMs, ...memory } = remembering;
  return {
    ...settings,
    options: row,
    sms: { ...shared, sendAt, timeZone: run.timeZone },
    measure: measureText(message),
    separateJobs: isBlank(row.separateJobs) ? undefined : sendFields.separateJobs.read(row),
    reference: reference ?? null,
    warnings: warnings.filter((warning) => typeof warning === 'string'),
    batchKey: JSON.stringify([shared, memory, waitSeconds, checksCredits]),
  };
}
