import { MINUTE_MS } from '../model/time';
import type { Job } from '../resources/jobs';
import type { Run } from './run';

/** From this many jobs on, listing them takes longer than the send itself. */
const MANY_JOBS = 1_000;

/** By account: the notable jobs that a long list had, and when it was asked for. */
class RecentJobs extends Map<string, { at: number; jobs: Job[] }> {}

/**
 * The account's jobs that failed or count an opt-out, newest first. A host that stays running
 * reuses a long list for a minute.
 */
export function notableJobs(run: Run): Promise<Job[]> {
  return run.lookups.answer('notable jobs', async () => {
    const { account, api, jobs } = run.client;
    const recent = run.store && run.process.kept(RecentJobs);
    const [known, at] = [recent?.get(account), api.runtime.now()];
    if (known && at >= known.at && at - known.at < MINUTE_MS) return known.jobs;
    const all = await jobs.getAll();
    const notable = all.filter((job) => job.unsubscribedCount > 0 || job.status === 'failed');
    if (all.length >= MANY_JOBS) recent?.set(account, { at, jobs: notable });
    else recent?.delete(account);
    return notable;
  });
}
