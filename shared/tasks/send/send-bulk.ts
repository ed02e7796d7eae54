import { mapLimited } from '../../model/batching';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { textsOf, toBatches, toWaves } from './batches';
import { noteOptOuts } from '../opt-outs/note-opt-outs';
import { prepareSend } from './prepare';
import { isHalted, sendBatch } from './request';
import { warnOfSchedules } from './schedule-warnings';
import type { TextSending } from './text-sending';
import type { SendOptions, SendResult, SendRow } from './types';
import { waitForJobs } from './wait';

const MUST_FOLLOW = 'An earlier text to this number was not sent, and this one must follow it.';

/**
 * Sends to any number of recipients, and gives exactly one result for each. It does not throw.
 * Its steps: read the rows, apply the safeguards, then for each request reserve, send, and confirm
 * or release.
 */
export async function sendBulk(
  run: Run,
  rows: Rows<SendRow>,
  { keyedText, startCheckSeconds }: SendOptions = {},
): Promise<Report<SendResult>> {
  const prepared = await prepareSend(run, rows, { keyedText, isPreview: false });
  const { results, sendings, statuses, once } = prepared;

  async function sendOnce(batch: TextSending[]): Promise<void> {
    if (isHalted(textsOf(batch), statuses)) return;
    await once.send(batch, (free) => sendBatch(run, textsOf(free), statuses));
  }

  // Numbers with a text that a retry may still send: their later texts have to wait for it.
  const waiting = new Set<string>();
  const mustWait = ({ text }: TextSending): boolean => waiting.has(text.phone.number);
  for (const wave of toWaves(sendings)) {
    for (const { text } of wave.filter(mustWait))
      statuses.fail(text, { kind: 'notDone', reason: statuses.failures.halted ?? MUST_FOLLOW });
    const free = wave.filter((one) => !mustWait(one));
    const batches = toBatches(free, sendings.length);
    await mapLimited(batches, Math.min(run.concurrency, once.requestsAtOnce(batches)), sendOnce);
    for (const { phone, result } of textsOf(wave))
      if (result.status === 'not_sent') waiting.add(phone.number);
  }
  await waitForJobs(run, prepared, startCheckSeconds);
  await once.finish();
  warnOfSchedules(run, textsOf(sendings));
  if (!prepared.hasReadOptOuts) await noteOptOuts(run, rows);
  return toReport(results, statuses.failures);
}
