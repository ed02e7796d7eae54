import { groupBy } from '../model/batching';
import type { Api, Runtime } from '../resources';
import type { Job } from '../resources/jobs';
import type { Run } from '../run/run';
import { type DeliveryOutcome, hasStarted, outcome, scheduledFor } from './judge';
import { type JobText, Tracker } from './tracker';

const FIRST_PAUSE_MS = 1_000;
const GROWTH = 1.5;
const LONGEST_PAUSE_MS = 30_000;
/** Jobs that have to be asked about one by one lengthen the pause by this much each. */
const PAUSE_PER_JOB_MS = 200;
/** A host's sleep can't be cut short, so a stop is noticed between short ones. */
const NAP_MS = 500;
/** The last look starts when the time is up, and may take this long. */
const LAST_LOOK_MS = 10_000;
/** Before a host's deadline: time for the last look, and then for a send to free its keys. */
const MARGIN = { look: 2_000, afterwards: 6_000 };

/** When a wait of so many seconds from now ends, in epoch milliseconds. */
export const endOfWait = ({ now, deadline = Infinity }: Runtime, seconds: number): number =>
  Math.min(now() + seconds * 1000, deadline - MARGIN.look - MARGIN.afterwards);

async function pause({ sleep, signal }: Runtime, ms: number): Promise<void> {
  for (let left = ms; left > 0 && !signal?.aborted; left -= NAP_MS)
    await sleep(Math.min(left, NAP_MS));
}

/** Looks at the texts that are still open, less and less often, until none is or the time is up. */
export async function keepLooking(
  api: Api,
  tracker: Tracker,
  end: number,
  openTexts: (now: number) => JobText[],
): Promise<void> {
  const { runtime } = api;
  const bounded = api.until(
    Math.min(end + LAST_LOOK_MS, (runtime.deadline ?? Infinity) - MARGIN.afterwards),
  );
  let usual = FIRST_PAUSE_MS;
  let left = end - runtime.now();
  while (left > 0) {
    const texts = openTexts(runtime.now());
    if (texts.length === 0) return;
    const ms = Math.min(left, Math.max(usual, tracker.askedOneByOne * PAUSE_PER_JOB_MS));
    await pause(runtime, ms);
    if (runtime.signal?.aborted) return;
    await tracker.look(bounded, texts);
    usual = Math.min(usual * GROWTH, LONGEST_PAUSE_MS);
    left = Math.min(left - ms, end - runtime.now());
  }
}

export interface SentText extends JobText {
  /** ISO 8601. Empty for a text that goes at once. */
  scheduledAt?: string | null;
}

export interface Wait {
  seconds: number;
  /** start: only until each job has passed or failed its credit check. */
  until: 'delivery' | 'start';
}

/**
 * The outcome of each text that this run has sent, in order, and its job as it was last seen. It
 * does not throw. `texts` must hold every recipient of each job in it, as the counters are judged
 * against their number.
 */
export async function followTexts(
  { client: { api }, concurrency, timeZone }: Run,
  texts: readonly SentText[],
  { seconds, until }: Wait,
): Promise<{ outcome: DeliveryOutcome; job?: Job }[]> {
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

  await keepLooking(api, tracker, end, () => texts.filter(isOpen));

  function outcomeOf(text: SentText): DeliveryOutcome {
    const seen = tracker.verdictOn(text);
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
  }
  return texts.map((text) => ({
    outcome: outcomeOf(text),
    job: tracker.sightings.get(text.jobId)?.job,
  }));
}

/** The outcomes alone. */
export const awaitDeliveries = async (
  run: Run,
  texts: readonly SentText[],
  wait: Wait,
): Promise<DeliveryOutcome[]> => (await followTexts(run, texts, wait)).map((one) => one.outcome);
