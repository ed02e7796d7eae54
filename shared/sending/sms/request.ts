import { ApiError, hasCode, UnknownOutcomeError } from '../../errors';
import { BAD_VALUES } from '../../errors/codes';
import { chunk } from '../../model/batching';
import { phoneKey } from '../../model/keys';
import { HOW_TO_CHECK_A_SEND, type SmsReceipt } from '../../resources/sms';
import type { Run } from '../../run/run';
import type { SendLedger, Text } from './read';
import type { SendResult } from './settings';

export const resultsOf = (texts: Text[]): SendResult[] => texts.map(({ result }) => result);

function accept(batch: Text[], { jobId, recipients }: SmsReceipt, ledger: SendLedger): void {
  const smsIds = new Map(
    recipients.map(({ phoneNumber, smsId }) => [phoneKey(phoneNumber), smsId]),
  );
  for (const text of batch) {
    text.jobId = text.result.jobId = jobId;
    text.result.smsId = smsIds.get(phoneKey(text.recipient)) ?? null;
    if (text.result.smsId !== null) ledger.settle(text.result, 'sent');
    else {
      const message = `SentlyPlus started job ${jobId} but did not confirm this number. ${HOW_TO_CHECK_A_SEND}`;
      text.isInDoubt = true;
      text.hold(new UnknownOutcomeError(message));
    }
  }
}

/** Row errors mean that nothing of the request went out. Gives the batches that can go again. */
function withoutBadRows(batch: Text[], error: ApiError): Text[][] {
  const good = batch.filter((text, index) => {
    const bad = error.rowErrors.find(({ row }) => row === index + 1 || batch.length === 1);
    if (!bad) return true;
    const message = `To: SentlyPlus did not accept ${text.recipient} ("${bad.message}"). Check the number.`;
    text.hold(new ApiError(message, { code: error.code, field: 'To', reasonCode: 'bad_number' }));
    return false;
  });
  // When the service names no row, halving finds it.
  return good.length < batch.length ? [good] : chunk(batch, Math.ceil(batch.length / 2));
}

/** One request, and the outcome of each of its texts. */
export async function sendBatch(run: Run, batch: Text[], ledger: SendLedger): Promise<void> {
  const [first] = batch;
  if (!first || ledger.leave(resultsOf(batch))) return;
  let receipt: SmsReceipt;
  try {
    const phoneNumbers = batch.map(({ recipient }) => recipient);
    const { sendAt, settings } = first;
    receipt = await run.client.sms.send({ ...settings.sms, sendAt, phoneNumbers });
  } catch (error) {
    if (error instanceof ApiError && hasCode(error, BAD_VALUES) && error.rowErrors.length > 0) {
      for (const rest of withoutBadRows(batch, error)) await sendBatch(run, rest, ledger);
      return;
    }
    for (const text of batch) text.isInDoubt = error instanceof UnknownOutcomeError;
    return ledger.fail(resultsOf(batch), error, 'request');
  }
  ledger.noteSuccess();
  accept(batch, receipt, ledger);
}
