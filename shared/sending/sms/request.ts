import { ApiError, hasCode, UnknownOutcomeError } from '../../errors';
import { BAD_VALUES } from '../../errors/codes';
import { chunk } from '../../model/batching';
import { phoneKey } from '../../model/keys';
import { HOW_TO_CHECK_A_SEND, type SmsReceipt } from '../../resources/sms';
import type { Run } from '../../run/run';
import type { Statuses, Text } from './text';

/** Gives the batch's texts their status if nothing more may start. */
export function isHalted(batch: Text[], statuses: Statuses): boolean {
  const reason = statuses.failures.halted;
  if (reason) for (const text of batch) statuses.fail(text, { kind: 'notDone', reason });
  return reason !== undefined;
}

function accept(batch: Text[], { jobId, recipients }: SmsReceipt, statuses: Statuses): void {
  const smsIds = new Map(
    recipients.map(({ phoneNumber, smsId }) => [phoneKey(phoneNumber), smsId]),
  );
  for (const text of batch) {
    text.madeJobId = jobId;
    text.result.jobId = jobId;
    text.result.smsId = smsIds.get(phoneKey(text.phone.number)) ?? null;
    if (text.result.smsId !== null) statuses.end(text, 'sent', null);
    else {
      const message = `SentlyPlus started job ${jobId} but did not confirm this number. ${HOW_TO_CHECK_A_SEND}`;
      statuses.refuse(text, new UnknownOutcomeError(message));
    }
  }
}

/** Row errors mean that nothing of the request went out. Gives the batches that can go again. */
function withoutBadRows(batch: Text[], error: ApiError, statuses: Statuses): Text[][] {
  const good = batch.filter((text, index) => {
    const bad = error.rowErrors.find(({ row }) => row === index + 1 || batch.length === 1);
    if (!bad) return true;
    const message = `To: SentlyPlus did not accept ${text.phone.number} ("${bad.message}"). Check the number.`;
    statuses.refuse(text, new ApiError(message, { code: error.code, field: 'To' }));
    return false;
  });
  // When the service names no row, halving finds it.
  return good.length < batch.length ? [good] : chunk(batch, Math.ceil(batch.length / 2));
}

/** One request, and the status of each of its texts. */
export async function sendBatch(run: Run, batch: Text[], statuses: Statuses): Promise<void> {
  const [first] = batch;
  if (!first || isHalted(batch, statuses)) return;
  let receipt: SmsReceipt;
  try {
    const phoneNumbers = batch.map(({ phone }) => phone.number);
    receipt = await run.client.sms.send({
      ...first.settings.sms,
      sendAt: first.sendAt,
      phoneNumbers,
    });
  } catch (error) {
    if (error instanceof ApiError && hasCode(error, BAD_VALUES) && error.rowErrors.length > 0) {
      for (const rest of withoutBadRows(batch, error, statuses))
        await sendBatch(run, rest, statuses);
      return;
    }
    const failure = statuses.failures.noteRequest(error, first.row);
    for (const text of batch) statuses.fail(text, failure);
    return;
  }
  statuses.failures.noteSuccess();
  accept(batch, receipt, statuses);
}
