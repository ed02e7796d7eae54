import type { Job } from '../../resources/jobs';
import { digest } from '../../memory/identity';

const GROUPS = 64;
const DIGITS = 7;
const MODULUS = 36 ** DIGITS;
/** A step that runs out of time keeps the portions that it has finished. */
const JOBS_PER_PORTION = 64;
/** How far a job's count may have risen for the rise to be traced to that job. */
const LARGEST_RISE = 20;

const groupOf = ({ jobId }: Job): number => jobId % GROUPS;

const hashOf = (jobId: number, count: number): number =>
  count > 0 ? Buffer.from(digest(`${jobId} ${count}`), 'base64url').readUIntBE(0, 5) % MODULUS : 0;

const sumOf = (jobs: Job[]): number =>
  jobs.reduce((sum, job) => (sum + hashOf(job.jobId, job.unsubscribedCount)) % MODULUS, 0);

/** The one job whose new opt-outs explain the whole difference, or else all of them. */
function changedAmong(jobs: Job[], storedSum: number): Job[] {
  const difference = (sumOf(jobs) - storedSum + MODULUS) % MODULUS;
  if (difference === 0) return [];
  const only = jobs.find(({ jobId, unsubscribedCount: count }) => {
    const rises = Array.from({ length: Math.min(count, LARGEST_RISE) }, (_, index) => index + 1);
    return [...rises, count].some(
      (rise) =>
        (hashOf(jobId, count) - hashOf(jobId, count - rise) + MODULUS) % MODULUS === difference,
    );
  });
  return only ? [only] : jobs;
}

/**
 * Which jobs' opt-outs a list holds, in a text of fixed length however many jobs there are. The
 * jobs fall into groups by their IDs, and each group has a checksum of its jobs' opt-out counts.
 */
export class JobsRead {
  private readonly groups: Job[][] = Array.from({ length: GROUPS }, () => []);
  private readonly sums: number[];

  constructor(jobs: Job[], stored = '') {
    for (const job of jobs) this.groups[groupOf(job)]?.push(job);
    this.sums = this.groups.map(
      (_, index) => parseInt(stored.slice(index * DIGITS, (index + 1) * DIGITS), 36) || 0,
    );
  }

  /** No group is split between two portions. */
  unread(): Job[][] {
    const portions: Job[][] = [];
    for (const [index, jobs] of this.groups.entries()) {
      const changed = changedAmong(jobs, this.sums[index] ?? 0);
      const last = portions.at(-1);
      if (last && last.length < JOBS_PER_PORTION) last.push(...changed);
      else if (changed.length > 0) portions.push([...changed]);
    }
    return portions;
  }

  /** Gives the text to store. */
  markAsRead(portion: Job[]): string {
    for (const [index, jobs] of this.groups.entries()) {
      if (jobs.length === 0 || portion.some((job) => groupOf(job) === index))
        this.sums[index] = sumOf(jobs);
    }
    return this.sums.map((sum) => sum.toString(36).padStart(DIGITS, '0')).join('');
  }
}
