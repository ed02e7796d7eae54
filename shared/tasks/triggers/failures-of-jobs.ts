import type { failedMessageEvent } from '../../outputs/events';
import type { Output } from '../../outputs/shape';
import type { Job } from '../../resources/jobs';
import { collect } from '../../resources/paging';
import { chunk, mapLimited } from '../../model/batching';
import { withCampaignNames } from '../choices';
import type { Run } from '../run';

export type FailedMessageEvent = Output<typeof failedMessageEvent>;

/** No further jobs are started with less of the step's time left than this. */
const TIME_FOR_A_ROUND_MS = 5_000;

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

/** The same for as many of the jobs, from the first, as the step's time allows. */
export async function readFailuresInTime(
  run: Run,
  jobs: Job[],
  withUnsubscribes: boolean,
): Promise<FailedMessageEvent[][]> {
  const { runtime } = run.client.api;
  const events: FailedMessageEvent[][] = [];
  for (const round of chunk(jobs, run.concurrency)) {
    if (runtime.now() + TIME_FOR_A_ROUND_MS > (runtime.deadline ?? Infinity)) break;
    events.push(...(await readFailures(run, round, withUnsubscribes)));
  }
  return events;
}
