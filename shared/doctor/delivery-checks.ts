import { onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import type { Job } from '../resources/jobs';
import type { Scratch } from './scratch';

const PAUSE_MS = 2_000;
const MOST_LOOKS = 30;

/** Takes the job of a direct send to one person, and waits up to a minute for its report. */
export async function tryDelivery({ client, findings }: Scratch, sent: Job): Promise<void> {
  const { jobId, listId } = sent;
  await findings.settle(
    'hideDirectLists',
    async () => !listId || client.lists.get(listId).then(() => false, onCode([NO_SUCH.list], true)),
  );

  let job: Job | undefined = sent;
  const hasNoReport = ({ status, deliveredCount, failedCount }: Job): boolean =>
    status !== 'failed' && deliveredCount + failedCount === 0;
  for (let looks = 0; job && hasNoReport(job) && looks < MOST_LOOKS; looks++) {
    await client.api.runtime.sleep(PAUSE_MS);
    job = await findings.attempt(() => client.jobs.get(jobId));
  }
  if (job?.deliveredCount) findings.readings.sentCountsReported = job.sentCount > 0;
}
