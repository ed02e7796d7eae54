import type { Finding } from '../../errors/findings';
import { sendFields } from '../../fields/send';
import { LIMITS } from '../../limits';
import { chunk, groupBy, mapLimited } from '../../model/batching';
import { noteOptOuts, skipsOptedOut } from '../../opt-outs/held-back';
import { Ledger, warnOf } from '../../run/ledger';
import type { Report, RowResult } from '../../run/report';
import { forLedger, type Rows, type Run } from '../../run/run';
import { Gate } from '../gate';
import { warnOfMonthEnd } from '../safeguards/month-end';
import { warnIfMoved } from '../safeguards/sending-hours';
import { heldUntil, isFree, toWaves } from '../send';
import { reportEarlierTries } from './earlier-tries';
import { readRows, SENDS, type Text } from './read';
import { resultsOf, sendBatch } from './request';
import type { SendOptions, SendResult, SendRow } from './settings';

const LATER_OPT_OUTS =
  'This text is scheduled, and will go even if the person opts out before then.';

/** For the texts that go, or would: one that is held back has no time to warn about. */
function warnOfSchedules(run: Run, texts: Text[]): void {
  const scheduled = texts.filter(
    ({ sendAt, result }) => sendAt && (result.status === 'sent' || result.status === 'ready'),
  );
  for (const text of scheduled) warnIfMoved(text, run.timeZone);
  warnOfMonthEnd(scheduled, run);
  for (const text of scheduled) {
    const { options } = text.settings;
    if (skipsOptedOut(options) || sendFields.skipUnsubscribedIn.read(options))
      text.warn('scheduled', LATER_OPT_OUTS);
  }
}

/** Each batch is one request. `textCount` is that of the whole send. */
function toBatches(wave: Text[], textCount: number): Text[][] {
  function requestKey({ settings, sendAt, recipient }: Text): string {
    // A job's counters name nobody, so one phone that is off would leave all of its people pending.
    const waitsForFew = settings.waitSeconds > 0 && textCount <= LIMITS.batchSize;
    // A text about a state is cancelled if that changes before it is due.
    const mayBeCancelled = sendAt !== undefined && settings.remembering.own !== undefined;
    if (settings.separateJobs ?? (waitsForFew || mayBeCancelled)) return recipient;
    return sendAt ? `${settings.batchKey} ${sendAt.getTime()}` : settings.batchKey;
  }
  return [...groupBy(wave, requestKey).values()].flatMap((group) => chunk(group, LIMITS.batchSize));
}

/** A request takes a number once, so a new wave starts where a recipient comes again. */
function toWavesInOrder(texts: Text[]): Text[][] {
  const waves: Map<string, Text>[] = [];
  for (const text of texts) {
    const wave = waves.at(-1);
    if (wave && !wave.has(text.recipient)) wave.set(text.recipient, text);
    else waves.push(new Map([[text.recipient, text]]));
  }
  return waves.map((wave) => [...wave.values()]);
}

const MUST_FOLLOW: Finding = {
  code: 'not_tried',
  message:
    'An earlier text to this number was not sent, and this one must follow it. See the reason of that earlier row.',
};

/** Sends to any number of recipients, and gives exactly one result for each. It does not throw. */
export async function sendBulk(
  given: Run,
  rows: Rows<SendRow>,
  { keyedText, keepsOrder }: SendOptions = {},
): Promise<Report<SendResult>> {
  const run = { ...given, reusesLongList: true };
  const ledger = new Ledger(forLedger(run, rows), SENDS);
  const { texts: all, sentBefore, unread } = await readRows(run, rows, ledger);
  const gate = new Gate(run, sentBefore, all.length, keyedText);
  const texts = await gate.admit(all);
  for (const [result, why] of unread) ledger.hold(result, why);
  for (const { sendAt, result } of texts) result.scheduledAt = sendAt?.toISOString() ?? null;

  async function send(batch: Text[]): Promise<void> {
    if (ledger.leave(resultsOf(batch))) return;
    await gate.pass(batch, (free) => sendBatch(run, free, ledger));
    if (run.dryRun) for (const { result } of batch.filter(isFree)) ledger.mark(result, 'ready');
  }

  // Numbers with a text that a retry may still send: their later texts have to wait for it.
  const waiting = new Set<string>();
  const mustWait = ({ recipient }: Text): boolean => waiting.has(recipient);
  for (const wave of keepsOrder ? toWavesInOrder(texts) : toWaves(texts)) {
    ledger.leave(resultsOf(wave.filter(mustWait)), ledger.halted ?? MUST_FOLLOW);
    const batches = toBatches(
      wave.filter((text) => !mustWait(text)),
      texts.length,
    );
    await mapLimited(batches, gate.requestsAtOnce(batches), send);
    for (const { recipient, result } of wave)
      if (result.status === 'not_sent') waiting.add(recipient);
  }
  await reportEarlierTries(run, gate, all);
  await gate.close(texts);
  warnOfSchedules(run, texts);
  for (const text of all) ledger.noteHeldUntil(heldUntil(text, run.now));
  const uncopied = await noteOptOuts(run, rows);
  for (const { result } of all.filter(isFree)) warnOf(result, [uncopied]);
  return ledger.report();
}

/** For an operation that is built on the send. A bad row never stops another, whatever `stopOnError` says. */
export function ownLedger<R extends RowResult>(run: Run, rows: Rows<unknown>, blank: R): Ledger<R> {
  return new Ledger({ ...forLedger(run, rows), stopOnError: false }, { blank, hasPlaces: true });
}

/**
 * Sends the rows that such an operation has picked. The send knows a retry's texts by their
 * positions, which shift here, so it goes by the rows' keys or last states alone.
 */
export const sendPicked: typeof sendBulk = (run, rows, options) =>
  sendBulk({ ...run, stopOnError: false, journal: {}, execution: undefined }, rows, options);
