import type { Api } from '../../resources';
import { FailedMessages } from '../../resources/failed-messages';
import type { Job } from '../../resources/jobs';
import type { Audience, Listed } from './judge';

export const nobodyListed = (): Listed => ({ failed: new Set(), optedOut: new Set() });

const isComplete = (listed: Listed, job: Job): boolean =>
  listed.failed.size >= job.failedCount && listed.optedOut.size >= job.unsubscribedCount;

/** Who failed or opted out. It asks only if neither the counters nor an earlier answer tell. */
export async function readListed(
  api: Api,
  job: Job,
  { people, knownFrom }: Audience,
  earlier: Listed,
): Promise<Listed> {
  if (isComplete(earlier, job)) return earlier;
  const counts = [job.failedCount, job.unsubscribedCount];
  if (knownFrom === 'send' && counts.every((count) => count === 0 || count === people.length)) {
    const everyoneIf = (count: number): Set<string> =>
      new Set(count > 0 ? people.map(({ phoneNumber }) => phoneNumber) : []);
    return { failed: everyoneIf(job.failedCount), optedOut: everyoneIf(job.unsubscribedCount) };
  }
  const listed = nobodyListed();
  for await (const message of new FailedMessages(api).iterate(job.jobId, { jobExists: true })) {
    if (message.failedInJob) listed.failed.add(message.phoneNumber);
    if (message.unsubscribedInJob) listed.optedOut.add(message.phoneNumber);
    if (isComplete(listed, job)) break;
  }
  return listed;
}
