import { groupBy } from '../../model/batching';
import type { Run } from '../run';
import { hasStarted, scheduledFor } from './judge';
import { type DeliveryOutcome, outcome } from './outcome';
import { Tracker } from './tracker';
import { endOfWait, keepLooking } from './wait';

export interface SentText {
  jobId: number;
  phoneNumber: string;
  /** ISO 8601. Empty for a text that goes at once. */
  scheduledAt?: string | null;
}

export interface Wait {
  seconds: number;
  /** start: only until each job has passed or failed its credit check. */
  until: 'delivery' | 'start';
}

/**
 * The outcome of each text that this run has sent, in order. It does not throw. `texts` must hold
 * every recipient of each job in it, as the counters are judged against their number.
 */
export async function awaitDeliveries(
  { client: { api }, concurrency, timeZone }: Run,
  texts: readonly SentText[],
  { seconds, until }: Wait,
): Promise<DeliveryOutcome[]> {
  const { runtime } = api;
  const end = endOfWait(runtime, seconds);
  const byJob = groupBy([...texts], ({ jobId }) => String(jobId));
  const tracker = new Tracker(concurrency, ({ jobId }) => {
    const numbers = new Set(byJob.get(String(jobId))?.map(({ phoneNumber }) => phoneNumber));
    return { people: [...numbers].map((phoneNumber) => ({ phoneNumber })), knownFrom: 'send' };
  });
  const sendTime = ({ scheduledAt }: SentText): number => Date.parse(scheduledAt ?? '') || 0;

  function isOpen(text: SentText): boolean {
    const seen = tracker.sightings.get(text.jobId);
    if (!seen) return sendTime(text) < end;
    if (until === 'start') return seen.job !== undefined && !hasStarted(seen.job);
    return seen.verdicts(text.phoneNumber)?.delivery === 'pending';
  }

  await keepLooking(api, tracker, end, () => [
    ...new Set(texts.filter(isOpen).map(({ jobId }) => jobId)),
  ]);

  return texts.map((text) => {
    const seen = tracker.sightings.get(text.jobId)?.verdicts(text.phoneNumber);
    if (seen && seen.delivery !== 'pending') return seen;
    if (sendTime(text) > runtime.now()) return scheduledFor(sendTime(text), timeZone);
    const fault = tracker.faults.get(text.jobId)?.message ?? 'The step had no time left for it.';
    return (
      seen ??
      outcome(
        'pending',
        `SentlyPlus took the text, but its delivery could not be checked. ${fault}`,
      )
    );
  });
}
