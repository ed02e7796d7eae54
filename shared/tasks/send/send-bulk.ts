import { mapLimited } from '../../model/batching';
import { Failures } from '../failures';
import { Gate, toWaves } from '../gate';
import { JournalOf } from '../journal';
import { noteOptOuts } from '../opt-outs/note-opt-outs';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { toBatches, toWavesInOrder } from './batches';
import { reportEarlierTries } from './earlier-tries';
import { readRows } from './read';
import { isHalted, sendBatch } from './request';
import { warnOfSchedules } from './schedule-warnings';
import { Statuses } from './statuses';
import type { Text } from './text';
import type { SendOptions, SendResult, SendRow } from './types';

const MUST_FOLLOW = 'An earlier text to this number was not sent, and this one must follow it.';

/** Sends to any number of recipients, and gives exactly one result for each. It does not throw. */
export async function sendBulk(
  run: Run,
  rows: Rows<SendRow>,
  { keyedText, keepsOrder }: SendOptions = {},
): Promise<Report<SendResult>> {
  const journal = new JournalOf<SendResult>(run.dryRun ? {} : run.journal);
  const statuses = new Statuses(journal, new Failures(run.stopOnError));
  const plan = await readRows(run, rows, statuses);
  const gate = new Gate<Text>(run, plan.texts.length, { whom: 'number', keyedText });
  const texts = await gate.admit(plan.texts, plan.sentBefore);
  for (const { sendAt, result } of texts) result.scheduledAt = sendAt?.toISOString() ?? null;

  async function send(batch: Text[]): Promise<void> {
    if (isHalted(batch, statuses)) return;
    await gate.pass(batch, (free) => sendBatch(run, free, statuses));
  }

  // Numbers with a text that a retry may still send: their later texts have to wait for it.
  const waiting = new Set<string>();
  const mustWait = ({ recipient }: Text): boolean => waiting.has(recipient);
  for (const wave of keepsOrder ? toWavesInOrder(texts) : toWaves(texts)) {
    for (const text of wave.filter(mustWait))
      statuses.fail(text, { kind: 'notDone', reason: statuses.failures.halted ?? MUST_FOLLOW });
    const batches = toBatches(
      wave.filter((text) => !mustWait(text)),
      texts.length,
    );
    await mapLimited(batches, gate.requestsAtOnce(batches), send);
    for (const { recipient, result } of wave)
      if (result.status === 'not_sent') waiting.add(recipient);
  }
  await reportEarlierTries(run, gate, plan.texts);
  await gate.close(texts);
  warnOfSchedules(run, texts);
  await noteOptOuts(run, rows);
  return toReport(plan.results, statuses.failures);
}
