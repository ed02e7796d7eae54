import type { Row } from '../fields/define';
import { jobFilterForm } from '../fields/triggers';
import type { Job } from '../resources/jobs';
import type { Run } from '../run/run';

export type JobFilterInput = Row<typeof jobFilterForm>;

/** The jobs that a trigger follows. */
export interface JobFilter {
  /** Part of a watcher's stored scope, so its spelling stays. */
  scope: string;
  /** Newest first. */
  jobs(run: Run): Promise<Job[]>;
}

export async function withoutDirectSends({ lookups }: Run, jobs: Job[]): Promise<Job[]> {
  const isDirect = await Promise.all(jobs.map((job) => lookups.isDirectSend(job)));
  // A job that failed for want of its campaign only looks like a direct send.
  return jobs.filter((job, index) => !isDirect[index] || job.failureReason === 'Campaign deleted');
}

export function readJobFilter(input: JobFilterInput): JobFilter {
  const campaignId = jobFilterForm.campaignId.read(input);
  const skipsDirect = jobFilterForm.skipDirectSends.read(input);
  return {
    scope: String(campaignId ?? (skipsDirect ? 'campaigns' : 'all')),
    async jobs(run) {
      const jobs = await run.client.jobs.getAll();
      if (campaignId !== undefined) return jobs.filter((job) => job.campaignId === campaignId);
      return skipsDirect ? withoutDirectSends(run, jobs) : jobs;
    },
  };
}

export const latestSendFirst = (a: Job, b: Job): number =>
  (b.scheduledAt ?? '').localeCompare(a.scheduledAt ?? '');
