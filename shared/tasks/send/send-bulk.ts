import { ApiError, UnknownOutcomeError } from '../../errors';
import { LIMITS } from '../../limits';
import { phoneKey } from '../../model/keys';
import { HOW_TO_CHECK_A_SEND, type SmsReceipt } from '../../resources/sms';
import { chunk, groupBy, mapLimited } from '../batching';
import { type FailureKind, Failures } from '../failures';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { planSend } from './plan';
import type { PlannedText, SendResult, SendRow } from './types';

/** A person's first text goes in the first wave, the second in the next, which keeps their order. */
function toWaves(texts: PlannedText[]): PlannedText[][] {
  const waves: PlannedText[][] = [];
  const textsSoFar = new Map<string, number>();
  for (const text of texts) {
    const wave = textsSoFar.get(text.phoneNumber) ?? 0;
    textsSoFar.set(text.phoneNumber, wave + 1);
    (waves[wave] ??= []).push(text);
  }
  return waves;
}

class BulkSend {
  /** Numbers with a text that a retry may still send; their later texts have to wait for it. */
  private readonly waiting = new Set<string>();

  constructor(
    private readonly run: Run,
    private readonly failures: Failures,
  ) {}

  async send(texts: PlannedText[]): Promise<void> {
    for (const wave of toWaves(texts)) {
      const free = wave.filter((text) => {
        if (!this.waiting.has(text.phoneNumber)) return true;
        const reason = 'An earlier text to this number was not sent, and this one must follow it.';
        this.fail([text], { kind: 'notDone', reason: this.failures.halted ?? reason });
        return false;
      });
      const groups = [...groupBy(free, ({ settingsKey }) => settingsKey).values()];
      const batches = groups.flatMap((group) => chunk(group, LIMITS.batchSize));
      await mapLimited(batches, this.run.concurrency, (batch) => this.sendBatch(batch));
    }
  }

  private async sendBatch(batch: PlannedText[]): Promise<void> {
    const [first] = batch;
    if (!first) return;
    if (this.failures.halted)
      return this.fail(batch, { kind: 'notDone', reason: this.failures.halted });

    let receipt: SmsReceipt;
    try {
      const phoneNumbers = batch.map(({ phoneNumber }) => phoneNumber);
      receipt = await this.run.client.sms.send({ ...first.settings, phoneNumbers });
    } catch (error) {
      const good = this.rejectNamedRows(batch, error);
      // Row errors mean that nothing of the request went out, so the good rows can go again.
      if (good.length < batch.length) return this.sendBatch(good);
      return this.fail(batch, this.failures.noteRequest(error, first.result.row));
    }
    this.failures.noteSuccess();
    this.accept(batch, receipt);
  }

  private rejectNamedRows(batch: PlannedText[], error: unknown): PlannedText[] {
    if (!(error instanceof ApiError)) return batch;
    return batch.filter((text, index) => {
      const rowError = error.rowErrors.find(({ row }) => row === index + 1);
      if (!rowError) return true;
      const message = `To: SentlyPlus did not accept ${text.phoneNumber} ("${rowError.message}"). Check the number.`;
      this.fail(
        [text],
        this.failures.noteRow(
          new ApiError(message, { code: error.code, field: 'To' }),
          text.result.row,
        ),
      );
      return false;
    });
  }

  private accept(batch: PlannedText[], { jobId, recipients }: SmsReceipt): void {
    const smsIds = new Map(
      recipients.map(({ phoneNumber, smsId }) => [phoneKey(phoneNumber), smsId]),
    );
    for (const text of batch) {
      const { result } = text;
      result.jobId = jobId;
      result.smsId = smsIds.get(phoneKey(text.phoneNumber)) ?? null;
      if (result.smsId === null) {
        const message = `SentlyPlus started job ${jobId} but did not confirm this number. ${HOW_TO_CHECK_A_SEND}`;
        this.fail([text], this.failures.noteRow(new UnknownOutcomeError(message), result.row));
      } else {
        result.status = 'sent';
        this.run.journal[text.journalKey] = result;
      }
    }
  }

  private fail(
    texts: PlannedText[],
    { kind, reason }: { kind: FailureKind; reason: string },
  ): void {
    for (const { result, journalKey, phoneNumber } of texts) {
      result.status = kind === 'notDone' ? 'not_sent' : kind;
      result.reason = reason;
      if (kind === 'unknown') this.run.journal[journalKey] = result;
      if (kind === 'notDone') this.waiting.add(phoneNumber);
    }
  }
}

/** Sends to any number of recipients, and gives exactly one result for each. It does not throw. */
export async function sendBulk(run: Run, rows: Rows<SendRow>): Promise<Report<SendResult>> {
  const failures = new Failures(run.stopOnError);
  const { results, texts } = await planSend(run, rows, failures);
  await new BulkSend(run, failures).send(texts);
  return toReport(results, failures);
}
