import { ApiError, hasCode, UnknownOutcomeError } from '../../errors';
import { phoneKey } from '../../model/keys';
import { HOW_TO_CHECK_A_SEND, type SmsReceipt } from '../../resources/sms';
import { chunk } from '../batching';
import type { Run } from '../run';
import type { Ledger } from './ledger';
import type { PlannedText } from './types';

const BAD_ROWS = 5008;

/** Gives the batch's texts their status if nothing more may start. */
export function isHalted(batch: PlannedText[], ledger: Ledger): boolean {
  const reason = ledger.failures.halted;
  if (reason) for (const text of batch) ledger.fail(text, { kind: 'notDone', reason });
  return reason !== undefined;
}

function accept(batch: PlannedText[], { jobId, recipients }: SmsReceipt, ledger: Ledger): void {
  const smsIds = new Map(
    recipients.map(({ phoneNumber, smsId }) => [phoneKey(phoneNumber), smsId]),
  );
  for (const text of batch) {
    text.result.jobId = jobId;
    text.result.smsId = smsIds.get(phoneKey(text.phone.number)) ?? null;
    if (text.result.smsId !== null) ledger.end(text, 'sent', null);
    else {
      const message = `SentlyPlus started job ${jobId} but did not confirm this number. ${HOW_TO_CHECK_A_SEND}`;
      ledger.refuse(text, new UnknownOutcomeError(message));
    }
  }
}

/** Row errors mean that nothing of the request went out. Gives the batches that can go again. */
function withoutBadRows(batch: PlannedText[], error: ApiError, ledger: Ledger): PlannedText[][] {
  const good = batch.filter((text, index) => {
    const bad = error.rowErrors.find(({ row }) => row === index + 1 || batch.length === 1);
    if (!bad) return true;
    const message = `To: SentlyPlus did not accept ${text.phone.number} ("${bad.message}"). Check the number.`;
    ledger.refuse(text, new ApiError(message, { code: error.code, field: 'To' }));
    return false;
  });
  // When the service names no row, halving finds it.
  return good.length < batch.length ? [good] : chunk(batch, Math.ceil(batch.length / 2));
}

/** Step 4: one request, and the status of each of its texts. */
export async function sendBatch(run: Run, batch: PlannedText[], ledger: Ledger): Promise<void> {
  const [first] = batch;
  if (!first || isHalted(batch, ledger)) return;
  let receipt: SmsReceipt;
  try {
    const phoneNumbers = batch.map(({ phone }) => phone.number);
    receipt = await run.client.sms.send({
      ...first.settings.sms,
      sendAt: first.sendAt,
      phoneNumbers,
    });
  } catch (error) {
    if (error instanceof ApiError && hasCode(error, BAD_ROWS) && error.rowErrors.length > 0) {
      for (const rest of withoutBadRows(batch, error, ledger)) await sendBatch(run, rest, ledger);
      return;
    }
    const failure = ledger.failures.noteRequest(error, first.row);
    for (const text of batch) ledger.fail(text, failure);
    return;
  }
  ledger.failures.noteSuccess();
  accept(batch, receipt, ledger);
}
