import type { Row } from '../fields/define';
import { jobFilterForm } from '../fields/triggers';
import { isFinal } from '../model/statuses';
import { DAY_MS } from '../model/time';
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

/** The jobs whose send time is at most so many days ago, the latest first. */
export const inLastDays = (jobs: Job[], days: number, now: number): Job[] =>
  jobs
    .filter(({ scheduledAt }) => !scheduledAt || now - Date.parse(scheduledAt) <= days * DAY_MS)
    .sort((a, b) => (b.scheduledAt ?? '').localeCompare(a.scheduledAt ?? ''));

/** Finished jobs that are kept one by one. */
const KEPT_JOBS = 1_000;

/**
 * What is known of each job, within a bound. Job IDs only grow, so a job at or below `floor`
 * that has no entry is one that finished long ago and was forgotten.
 */
export interface JobCursor<Entry> {
  floor: number;
  /** The job that changed least recently comes first. */
  jobs: [jobId: number, entry: Entry][];
}

export class SeenJobs<Entry> {
  private floor: number;
  private readonly entries: Map<number, Entry>;

  constructor(cursor: JobCursor<Entry> | undefined) {
    this.floor = cursor?.floor ?? -1;
    this.entries = new Map(cursor?.jobs);
  }

  get(jobId: number): Entry | undefined {
    return this.entries.get(jobId);
  }

  isForgotten(jobId: number): boolean {
    return jobId <= this.floor && !this.entries.has(jobId);
  }

  set(jobId: number, entry: Entry): void {
    this.entries.delete(jobId);
    this.entries.set(jobId, entry);
  }

  /** Forgets the finished jobs that have been quiet longest. `weigh` lets a large entry count as several. */
  toCursor(jobs: Job[], weigh: (entry: Entry) => number = () => 1): JobCursor<Entry> {
    const open = new Set(jobs.filter(({ status }) => !isFinal(status)).map(({ jobId }) => jobId));
    let weight = 0;
    for (const [jobId, entry] of [...this.entries].reverse()) {
      if (open.has(jobId)) continue;
      if (weight >= KEPT_JOBS) {
        this.entries.delete(jobId);
        this.floor = Math.max(this.floor, jobId);
      }
      weight += weigh(entry);
    }
    return { floor: this.floor, jobs: [...this.entries] };
  }
}
