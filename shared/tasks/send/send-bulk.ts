import { LIMITS } from '../../limits';
import { mapLimited } from '../batching';
import { Claims } from '../claims/claims';
import { Memories } from '../claims/memories';
import { Failures } from '../failures';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { toBatches, toWaves } from './batches';
import { TextClaimant } from './claimant';
import { Ledger } from './ledger';
import { readRows } from './read';
import { isHalted, sendBatch } from './request';
import { applySafeguards } from './safeguard';
import type { PlannedText, SendResult, SendRow } from './types';

const MUST_FOLLOW = 'An earlier text to this number was not sent, and this one must follow it.';

/**
 * Sends to any number of recipients, and gives exactly one result for each. It does not throw.
 * Its steps: read the rows, apply the safeguards, then for each request claim, send and settle.
 */
export async function sendBulk(run: Run, rows: Rows<SendRow>): Promise<Report<SendResult>> {
  const ledger = new Ledger(run.journal, new Failures(run.stopOnError));
  const plan = await readRows(run, rows, ledger);
  const memories = new Memories(run, plan.texts.length);
  const texts = await applySafeguards(run, plan, { ledger, memories, mayRecord: true });
  const claims = new Claims(run, memories);

  async function claimAndSend(batch: PlannedText[]): Promise<void> {
    if (!batch[0] || isHalted(batch, ledger)) return;
    const claimants = batch.map((text) => new TextClaimant(text, run, ledger));
    await claims.sendOnce(claimants, batch[0].settings.remembering, (claimed) =>
      sendBatch(
        run,
        claimed.map(({ text }) => text),
        ledger,
      ),
    );
  }

  // Numbers with a text that a retry may still send: their later texts have to wait for it.
  const waiting = new Set<string>();
  for (const wave of toWaves(texts)) {
    const isFree = ({ phone }: PlannedText): boolean => !waiting.has(phone.number);
    for (const text of wave.filter((one) => !isFree(one)))
      ledger.fail(text, { kind: 'notDone', reason: ledger.failures.halted ?? MUST_FOLLOW });
    const batches = toBatches(wave.filter(isFree));
    await mapLimited(batches, requestsAtOnce(run, batches, memories), claimAndSend);
    for (const { phone, result } of wave)
      if (result.status === 'not_sent') waiting.add(phone.number);
  }
  await claims.finish();
  return toReport(plan.results, ledger.failures);
}

/** A slow memory must not have more texts in doubt than it can settle in time. */
function requestsAtOnce(run: Run, batches: PlannedText[][], memories: Memories): number {
  return batches.reduce((most, batch) => {
    const memory = memories.of(batch[0]?.settings.remembering.listId);
    const bearable = Math.min(LIMITS.textsAtOnce, memory?.textsAtOnce ?? Infinity);
    return Math.min(most, Math.ceil(bearable / batch.length));
  }, run.concurrency);
}
