import { readChoices } from '../../input/values';
import type { Job } from '../../resources/jobs';
import { JOB_STATUSES, type JobStatus } from '../../model/job-status';
import { type NamedJob, withCampaignNames } from '../choices';
import type { Run } from '../run';
import { JobLedger, type JobMemory, jobsOf, readCampaignFilter } from './job-memory';
import { isWithinDays, type TriggerEvent, type Watcher } from './watcher';

export type JobEvent = NamedJob & TriggerEvent;

/** The statuses in which each job has been seen. */
type Memory = JobMemory<JobStatus[]>;

/** For hosts without state. It goes by the send time, which never changes. */
export const JOB_WINDOW = { days: 30, jobs: 5_000 };

function watch(
  kind: string,
  campaign: unknown,
  fires: (job: Job, seenBefore: JobStatus[]) => boolean,
  eventIdOf: (job: Job) => string,
): Watcher<JobEvent, Memory> {
  const campaignId = readCampaignFilter(campaign);
  const toEvents = (run: Run, jobs: Job[]): Promise<JobEvent[]> =>
    withCampaignNames(
      run,
      jobs.map((job) => ({ eventId: eventIdOf(job), ...job })),
    );

  return {
    scope: `${kind} ${campaignId ?? 'all'}`,

    async poll(run, memory) {
      const jobs = (await jobsOf(run, campaignId)).reverse();
      const ledger = new JobLedger(memory);
      const fired: Job[] = [];
      for (const job of jobs) {
        const seen = ledger.get(job.jobId) ?? [];
        if (ledger.isForgotten(job.jobId) || seen.includes(job.status)) continue;
        if (memory && fires(job, seen)) fired.push(job);
        ledger.set(job.jobId, [...seen, job.status]);
      }
      return { events: await toEvents(run, fired), memory: ledger.toMemory(jobs) };
    },

    async recent(run, anyAge) {
      const jobs = (await jobsOf(run, campaignId))
        .filter(
          (job) =>
            fires(job, []) && (anyAge || isWithinDays(job.scheduledAt, JOB_WINDOW.days, run.now)),
        )
        .sort((a, b) => (b.scheduledAt ?? '').localeCompare(a.scheduledAt ?? ''));
      return toEvents(run, jobs.slice(0, JOB_WINDOW.jobs));
    },
  };
}

export function watchNewJobs(input: { campaignId?: unknown }): Watcher<JobEvent, Memory> {
  return watch(
    'new jobs',
    input.campaignId,
    (_, seen) => seen.length === 0,
    ({ jobId }) => `job-${jobId}`,
  );
}

/** Fires once for each chosen status that a poll finds a job in. No statuses means all. */
export function watchJobStatus(input: {
  campaignId?: unknown;
  statuses?: unknown;
}): Watcher<JobEvent, Memory> {
  const statuses: string[] = readChoices(input.statuses, 'Statuses', JOB_STATUSES).sort();
  return watch(
    `job status ${statuses.join()}`,
    input.campaignId,
    ({ status }) => statuses.length === 0 || statuses.includes(status),
    ({ jobId, status }) => `job-${jobId}-${status}`,
  );
}
