import { groupBy } from '../model/batching';
import { phoneKey } from '../model/keys';
import { showTime } from '../model/time';
import type { deliveryOutcome } from '../outputs/sending';
import type { Output } from '../outputs/shape';
import { type Job, whyNothingWasSent } from '../resources/jobs';

type Fields = Output<typeof deliveryOutcome>;

export type Delivery = NonNullable<Fields['delivery']>;

/** What became of one text. */
export interface DeliveryOutcome extends Fields {
  delivery: Delivery;
  deliveryReason: string;
}

/** For a text that nobody asked about. */
export const NO_OUTCOME = { delivery: null, deliveryReason: null, optedOut: null } as const;

export const outcome = (
  delivery: Delivery,
  deliveryReason: string,
  optedOut: boolean | null = null,
): DeliveryOutcome => ({ delivery, deliveryReason, optedOut });

/** How many people a job can have texted. */
export interface Size {
  least: number;
  most: number;
}

/**
 * The reference does not say whether a text still counts as sent once it is delivered or has
 * failed. These are the numbers of texts without a report under each way of counting.
 */
const unreportedCounts = ({ sentCount, deliveredCount, failedCount }: Job): number[] =>
  [sentCount, sentCount - deliveredCount - failedCount].filter((count) => count >= 0);

/**
 * For a completed job whose size is only inferred: the numbers of texts without a report that fit
 * both the counters and the size. None means that the size is wrong, or that the counters lag.
 */
function possiblyUnreported(job: Job, { least, most }: Size): number[] {
  const reported = job.deliveredCount + job.failedCount;
  return unreportedCounts(job).filter(
    (count) => reported + count >= least && reported + count <= most,
  );
}

export interface Recipient {
  phoneNumber: string;
  isUnsubscribed?: boolean;
}

export interface Audience {
  /** Empty when the job's list can't be read. */
  people: Recipient[];
  /** send: exactly those who were texted. list: the job's list as it is now. */
  knownFrom: 'send' | 'list' | 'nowhere';
  /** The job's campaign now has another list, so either list may have got the text. */
  hasMoved?: boolean;
}

/** The numbers among a job's failed messages, as the service spells them. */
export interface Listed {
  failed: Set<string>;
  optedOut: Set<string>;
}

/** Gives nothing for a number that is known not to be in the job. */
export type Verdicts = (phoneNumber: string) => DeliveryOutcome | undefined;

const REASONS = {
  delivered: 'SentlyPlus reports that the text was delivered.',
  failed: 'SentlyPlus reports that the text could not be delivered.',
  notStarted: 'SentlyPlus has not sent the text yet.',
  noReport: 'No delivery report has come yet. The phone may be off or out of reach.',
  shared:
    "The job's counts don't show a report for every text yet, and they name nobody. A send with Separate Jobs gives an answer for each person.",
  unnamed:
    'SentlyPlus counts failures in this job that it does not name. A send with Separate Jobs gives an answer for each person.',
  otherList:
    "The job's counts don't match its list, which may have changed since. A send with Separate Jobs gives an answer for each person.",
  noList:
    "The job's list can't be read, so its counts don't show who got the text. A send with Separate Jobs and Wait for Delivery gives an answer for each person.",
  notPlaced:
    "The job's list can't be read, so SentlyPlus does not show whether this number was in it. A send with Wait for Delivery needs no list.",
  moved:
    "This job's campaign has been given another list, and SentlyPlus does not say which of the two the job texts. Use a new campaign for each list.",
  brokeOff:
    'The job failed, and SentlyPlus does not say which of its texts had gone. Look at the job in SentlyPlus before you send again.',
  maybeLeftOut:
    'This contact has opted out, and SentlyPlus does not say whether that was before the job, which would have left them out.',
};

export const JOB_GONE = outcome(
  'unknown',
  "SentlyPlus does not show this job. It may have been cancelled, or cleared at the end of the month, or be another account's.",
);

export const LEFT_OUT = outcome(
  'not_sent',
  'This contact has opted out, so the job will leave them out.',
  true,
);

export const scheduledFor = (time: number, timeZone?: string): DeliveryOutcome =>
  outcome('scheduled', `The text goes on ${showTime(time, timeZone)}.`, false);

export const hasStarted = ({ status, creditsDeducted }: Job): boolean =>
  creditsDeducted || ['queueing', 'sending', 'completed', 'failed'].includes(status);

/** Why the people who are not listed as failed can't be called delivered, if they can't. */
function doubtAbout(job: Job, { knownFrom }: Audience, size: Size): string | undefined {
  const stillOut = size.most === 1 ? REASONS.noReport : REASONS.shared;
  const reported = job.deliveredCount + job.failedCount;
  if (knownFrom === 'send') return reported === size.most ? undefined : stillOut;
  if (job.status !== 'completed' || reported === 0) return stillOut;
  const unreported = possiblyUnreported(job, size);
  if (unreported.length === 0) return REASONS.otherList;
  if (unreported.every((count) => count === 0)) return undefined;
  return knownFrom === 'list' ? stillOut : REASONS.noList;
}

/** Each person's outcome, from a job and from its failed messages as they were read after it. */
export function judge(job: Job, audience: Audience, listed: Listed): Verdicts {
  const nothingSent = whyNothingWasSent(job);
  const people = groupBy(audience.people, ({ phoneNumber }) => phoneKey(phoneNumber));
  const failed = groupBy([...listed.failed], phoneKey);
  const optedOut = groupBy([...listed.optedOut], phoneKey);

  const hasAudience = audience.knownFrom !== 'nowhere';
  const namesAll = (named: Map<string, string[]>, count: number): boolean =>
    [...named.values()].flat().length === count &&
    (!hasAudience || [...named.keys()].every((key) => people.has(key)));
  const namesAllOptOuts = namesAll(optedOut, job.unsubscribedCount);

  // A campaign leaves out those who have opted out, and the service does not say when they did.
  const mayBeLeftOut = ({ phoneNumber, isUnsubscribed = false }: Recipient): boolean =>
    isUnsubscribed && !failed.has(phoneKey(phoneNumber)) && !optedOut.has(phoneKey(phoneNumber));
  const size = {
    least: audience.people.filter((person) => !mayBeLeftOut(person)).length,
    most: hasAudience ? audience.people.length : Infinity,
  };
  const doubt =
    doubtAbout(job, audience, size) ??
    (namesAll(failed, job.failedCount) ? undefined : REASONS.unnamed);
  const textedAll = job.deliveredCount + job.failedCount === size.most;

  return (phoneNumber) => {
    const key = phoneKey(phoneNumber);
    if (hasAudience && !people.has(key)) return undefined;
    // A list can hold one phone in two spellings, and then it got two texts.
    const entries = people.get(key) ?? [{ phoneNumber }];
    const hasOptedOut = optedOut.has(key) || entries.some((entry) => entry.isUnsubscribed);
    const say = (delivery: DeliveryOutcome['delivery'], reason: string): DeliveryOutcome =>
      outcome(delivery, reason, hasOptedOut || (namesAllOptOuts ? false : null));

    if (nothingSent) return say('not_sent', nothingSent.message);
    if ((failed.get(key)?.length ?? 0) >= entries.length) return say('failed', REASONS.failed);
    if (audience.hasMoved) return say('unknown', REASONS.moved);
    if (!hasStarted(job)) return say('pending', REASONS.notStarted);
    if (entries.every(mayBeLeftOut) && !textedAll) return say('unknown', REASONS.maybeLeftOut);
    // That every text arrived says nothing of a number that may not have been in the job.
    if (!doubt && !hasAudience && !optedOut.has(key)) return say('unknown', REASONS.notPlaced);
    if (!doubt) return say('delivered', REASONS.delivered);
    return job.status === 'failed' ? say('unknown', REASONS.brokeOff) : say('pending', doubt);
  };
}
