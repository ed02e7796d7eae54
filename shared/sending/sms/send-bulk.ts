import { LIMITS } from '../../limits';
import { chunk, groupBy, mapLimited } from '../../model/batching';
import { noteOptOuts } from '../../opt-outs/held-back';
import { Failures, JournalOf } from '../../run/ledger';
import { type Report, toReport } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import { Gate } from '../gate';
import { toWaves } from '../send';
import { reportEarlierTries } from './earlier-tries';
import { readRows } from './read';
import { isHalted, sendBatch } from './request';
import { warnOfSchedules } from './schedule-warnings';
import type { SendOptions, SendResult, SendRow } from './settings';
import { Statuses, type Text } from './text';

/** Each batch is one request. `textCount` is that of the whole send. */
export function toBatches(wave: Text[], textCount: number): Text[][] {
  function requestKey({ settings, sendAt, phone }: Text): string {
    // A job's counters name nobody, so one phone that is off would leave all of its people pending.
    const waitsForFew = settings.waitSeconds > 0 && textCount <= LIMITS.batchSize;
    if (settings.separateJobs ?? waitsForFew) return phone.number;
    return sendAt ? `${settings.batchKey} ${sendAt.getTime()}` : settings.batchKey;
  }
  return [...groupBy(wave, requestKey).values()].flatMap((group) => chunk(group, LIMITS.batchSize));
}

/** A request takes a number once, so a new wave starts where a recipient comes again. */
export function toWavesInOrder(texts: Text[]): Text[][] {
  const waves: Map<string, Text>[] = [];
  for (const text of texts) {
    const wave = waves.at(-1);
    if (wave && !wave.has(text.recipient)) wave.set(text.recipient, text);
    else waves.push(new Map([[text.recipient, text]]));
  }
  return waves.map((wave) => [...wave.values()]);
}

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
