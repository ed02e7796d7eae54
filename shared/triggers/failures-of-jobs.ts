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

/** Each job's events, in the order of the jobs. */
export async function readFailures(
  run: Run,
  jobs: Job[],
  withUnsubscribes: boolean,
): Promise<FailedMessageEvent[][]> {
  return mapLimited(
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
}

/** The same for as many jobs as the step's time allows, the first ones first. The others have no entry. */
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
      return (await readFailures(run, [job], withUnsubscribes))[0];
    } catch (error) {
      // A job that the deadline cut short must not cost the others.
      if (isLate()) return undefined;
      hasFailed = true;
      throw error;
    }
  });
}
