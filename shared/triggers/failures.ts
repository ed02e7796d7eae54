import { digest } from '../memory/identity';
import { mapLimited } from '../model/batching';
import type { failedMessageEvent } from '../outputs/events';
import type { Output } from '../outputs/shape';
import type { Job } from '../resources/jobs';
import { collect } from '../resources/paging';
import { withCampaignNames } from '../run/choices';
import type { Run } from '../run/run';

export type FailedMessageEvent = Output<typeof failedMessageEvent>;

/** No further jobs are started with less of the step's time left than this. */
const TIME_FOR_A_JOB_MS = 5_000;

/** The jobs' events, in the order of the jobs. */
export async function readFailures(
  run: Run,
  jobs: Job[],
  withUnsubscribes: boolean,
): Promise<FailedMessageEvent[]> {
  const byJob = await mapLimited(
    await withCampaignNames(run, jobs),
    run.concurrency,
    async ({ jobId, campaignId, campaignName }) => {
      const messages = await collect(run.client.failedMessages.iterate(jobId, { jobExists: true }));
      return messages.flatMap((message) => {
        const kinds: FailedMessageEvent['kind'][] = [];
        if (message.failedInJob) kinds.push('failed');
        if (message.unsubscribedInJob && withUnsubscribes) kinds.push('unsubscribed');
        // The ID keeps the service's spelling of the number. With a changed ID, an old event would fire again.
        const id = `job-${jobId}-${message.phoneNumber.replace(/\D/g, '')}`;
        return kinds.map((kind) => ({
          eventId: `${id}-${kind}`,
          kind,
          ...message,
          campaignId,
          campaignName,
        }));
      });
    },
  );
  return byJob.flat();
}

/** Each job's events, for as many jobs as the step's time allows, the first ones first. The others have no entry. */
export async function readFailuresInTime(
  run: Run,
  jobs: Job[],
  withUnsubscribes: boolean,
): Promise<(FailedMessageEvent[] | undefined)[]> {
  const { runtime } = run.client.api;
  const isLate = (): boolean => runtime.now() + TIME_FOR_A_JOB_MS > (runtime.deadline ?? Infinity);
  let hasFailed = false;
  return mapLimited(jobs, run.concurrency, async (job) => {
    if (hasFailed || isLate()) return undefined;
    try {
      return await readFailures(run, [job], withUnsubscribes);
    } catch (error) {
      // A job that the deadline cut short must not cost the others.
      if (isLate()) return undefined;
      hasFailed = true;
      throw error;
    }
  });
}

/** What a cursor holds of one job's failed messages. */
export interface SeenFailures {
  /** The job's counter when its rows were last read. */
  count: number;
  /** Digests of its events. Null: never read. */
  seen: string[] | null;
  /** When the latest of them was flagged. Earlier releases did not store it. */
  flaggedUpTo?: string;
  /** Polls left in which to look again, because the counter was ahead of the rows. */
  rechecks: number;
}

export const NONE_SEEN: SeenFailures = { count: 0, seen: [], rechecks: 0 };

const RECHECKS = 5;

const keyOf = ({ eventId }: FailedMessageEvent): string => digest(eventId);
export const timeOf = ({ flaggedAt }: FailedMessageEvent): string => flaggedAt ?? '';

/**
 * A row has no ID, and shows the contact's number as it is now. So after a correction one known row
 * is gone and an unknown one has come, which is no newer and which the counter does not account for.
 * Such a row is not noted as seen: if it was only ahead of the counter, a later poll fires it.
 */
function withoutCorrected(
  before: SeenFailures,
  rows: FailedMessageEvent[],
  count: number,
): FailedMessageEvent[] {
  const { flaggedUpTo } = before;
  const seen = new Set(before.seen);
  const unseen = rows.filter((row) => !seen.has(keyOf(row)));
  const gone = seen.size - (rows.length - unseen.length);
  // An earlier release may have noted one failure under two numbers.
  const accountedFor = Math.max(before.count, flaggedUpTo === undefined ? 0 : seen.size);
  const surplus = unseen.length - Math.max(0, count - accountedFor);
  const corrected = new Set(
    unseen
      .filter((row) => flaggedUpTo === undefined || timeOf(row) <= flaggedUpTo)
      .sort((a, b) => timeOf(a).localeCompare(timeOf(b)))
      .slice(0, Math.max(0, Math.min(gone, surplus))),
  );
  return unseen.filter((row) => !corrected.has(row));
}

/** The failures among a job's rows that no poll has seen, and what to store of the job. */
export function newFailures(
  before: SeenFailures,
  rows: FailedMessageEvent[],
  count: number,
): { fresh: FailedMessageEvent[]; after: SeenFailures } {
  const fresh = withoutCorrected(before, rows, count);
  const seen = [...new Set([...(before.seen ?? []), ...fresh.map(keyOf)])];
  const flaggedUpTo = rows.map(timeOf).reduce((a, b) => (a > b ? a : b), before.flaggedUpTo ?? '');
  const triesLeft = before.count === count ? before.rechecks - 1 : RECHECKS;
  return {
    fresh,
    after: { count, seen, flaggedUpTo, rechecks: seen.length < count ? triesLeft : 0 },
  };
}
