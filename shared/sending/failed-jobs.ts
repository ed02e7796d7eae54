import type { Finding } from '../errors/findings';
import { idKey } from '../model/keys';
import { type Job, whyNothingWasSent } from '../resources/jobs';
import { notableJobs } from '../run/notable-jobs';
import type { Run } from '../run/run';
import type { Send } from './send';

const UNREAD: Finding = {
  code: 'not_checked',
  message:
    "The account's jobs could not be read, so it is not known whether the earlier one failed for credits.",
};

const MOST_FREED_JOBS = 10_000;

/** The failed jobs that a run of this process has seen, and whose texts it has freed. None holds a repeat back. */
class FreedJobs extends Set<string> {}

const nameOf = ({ client }: Run, jobId?: number): string => `${client.account} ${jobId}`;

export function noteFreed(run: Run, sends: Send[]): void {
  const freed = run.process.kept(FreedJobs);
  if (freed.size > MOST_FREED_JOBS) freed.clear();
  for (const { jobId } of sends) freed.add(nameOf(run, jobId));
}

async function mayHaveHeld({ lookups }: Run, job: Job, send: Send): Promise<boolean> {
  const isTo = (listId: string): boolean => idKey(job.listId ?? '') === idKey(listId);
  if (!send.phone) return isTo(send.recipient);
  // By its list, as a campaign that sent nothing may have been deleted.
  return !(await lookups.ownAmong(await lookups.lists())).some(({ listId }) => isTo(listId));
}

/**
 * n8n's database knows no jobs, so it still holds a text back whose job failed after the step had
 * ended. Gives the warning for such a send, if the account shows a job that it may have been in.
 */
export async function failedJobWarning(run: Run, send: Send): Promise<Finding | undefined> {
  try {
    for (const job of await notableJobs(run)) {
      if (run.process.kept(FreedJobs).has(nameOf(run, job.jobId))) continue;
      if (whyNothingWasSent(job)?.code !== 'no_credits' || !(await mayHaveHeld(run, job, send)))
        continue;
      const message = `Job ${job.jobId} failed for lack of credits, and this step can't tell whether the earlier text was in it. Look at that job in SentlyPlus before you send again.`;
      return { code: 'no_credits', message };
    }
    return undefined;
  } catch {
    return UNREAD;
  }
}
