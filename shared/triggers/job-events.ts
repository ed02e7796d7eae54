import type { Row } from '../fields/define';
import { jobStatusForm } from '../fields/triggers';
import type { JobStatus } from '../model/statuses';
import type { newJobEvent } from '../outputs/events';
import type { Output } from '../outputs/shape';
import type { Job } from '../resources/jobs';
import { withCampaignNames } from '../run/choices';
import type { Run } from '../run/run';
import {
  inLastDays,
  type JobCursor,
  type JobFilterInput,
  readJobFilter,
  SeenJobs,
} from './followed-jobs';
import type { Watcher } from './watcher';

export type JobEvent = Output<typeof newJobEvent>;

/** The statuses in which each job has been seen. */
type Cursor = JobCursor<JobStatus[]>;

/** For hosts without state. It goes by the send time, which never changes. */
export const JOB_WINDOW = { days: 30, jobs: 5_000 };

function watch(
  kind: string,
  input: JobFilterInput,
  fires: (job: Job, seenBefore: JobStatus[]) => boolean,
  eventIdOf: (job: Job) => string,
): Watcher<JobEvent, Cursor> {
  const filter = readJobFilter(input);
  const toEvents = (run: Run, jobs: Job[]): Promise<JobEvent[]> =>
    withCampaignNames(
      run,
      jobs.map((job) => ({ eventId: eventIdOf(job), ...job })),
    );

  async function inWindow(run: Run, anyAge = false): Promise<Job[]> {
    const jobs = (await filter.jobs(run)).filter((job) => fires(job, []));
    return inLastDays(jobs, anyAge ? Infinity : JOB_WINDOW.days, run.now);
  }

  return {
    scope: `${kind} ${filter.scope}`,

    async poll(run, cursor) {
      const jobs = (await filter.jobs(run)).toReversed();
      const seenJobs = new SeenJobs(cursor);
      const fired: Job[] = [];
      for (const job of jobs) {
        const seen = seenJobs.get(job.jobId) ?? [];
        if (seenJobs.isForgotten(job.jobId) || seen.includes(job.status)) continue;
        if (cursor && fires(job, seen)) fired.push(job);
        seenJobs.set(job.jobId, [...seen, job.status]);
      }
      return { events: await toEvents(run, fired), memory: seenJobs.toCursor(jobs) };
    },

    recent: async (run, anyAge) =>
      toEvents(run, (await inWindow(run, anyAge)).slice(0, JOB_WINDOW.jobs)),

    pastEventIds: async (run) => (await inWindow(run)).map(eventIdOf),
  };
}

export function watchNewJobs(input: JobFilterInput): Watcher<JobEvent, Cursor> {
  return watch(
    'new jobs',
    input,
    (_, seen) => seen.length === 0,
    ({ jobId }) => `job-${jobId}`,
  );
}

/** Fires once for each chosen status that a poll finds a job in. No statuses means all. */
export function watchJobStatus(input: Row<typeof jobStatusForm>): Watcher<JobEvent, Cursor> {
  const statuses: string[] = jobStatusForm.statuses.read(input).sort();
  return watch(
    `job status ${statuses.join()}`,
    input,
    ({ status }) => statuses.length === 0 || statuses.includes(status),
    ({ jobId, status }) => `job-${jobId}-${status}`,
  );
}
