import type { Job } from '../../resources/jobs';

/** How many people a job can have texted. */
export interface Size {
  least: number;
  most: number;
}

/**
 * The reference does not say whether a text still counts as sent once it is delivered or has
 * failed. These are the numbers of texts without a report under each way of counting.
 */
const unreportedCounts = ({ sentCount, deliveredCount, failedCount }: Job): number[] =>
  [sentCount, sentCount - deliveredCount - failedCount].filter((count) => count >= 0);

/**
 * For a completed job whose size is only inferred: the numbers of texts without a report that fit
 * both the counters and the size. None means that the size is wrong, or that the counters lag.
 */
export function possiblyUnreported(job: Job, { least, most }: Size): number[] {
  const reported = job.deliveredCount + job.failedCount;
  return unreportedCounts(job).filter(
    (count) => reported + count >= least && reported + count <= most,
  );
}
