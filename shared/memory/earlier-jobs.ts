import { DateTime } from 'luxon';
import pLimit from 'p-limit';
import { isNotFound } from '../errors';
import { LIMITS } from '../limits';
import { PromiseCache } from '../model/cache';
import { DAY_MS, HOUR_MS } from '../model/time';
import type { Resources } from '../resources';
import { type Job, whyNothingWasSent } from '../resources/jobs';
import { digest, type Identity, isCap } from './identity';
import type { Earlier, Receipt, Reservation, StoredText } from './memory';

const shortTimes = ({ times }: Reservation): string[] =>
  times.map((time) => digest(time).slice(0, 5));

/** Whether the entry's window ends before this identity's begins. */
const endsBefore = ({ until = Infinity }: StoredText, { startsAt = 0 }: Identity): boolean =>
  startsAt >= until;

/** Whether a freed entry holds again if the text that took its place does not go: a cancel does, and a running window. */
export const holdsOn = (entry: StoredText, { identities }: Reservation): boolean =>
  entry.times !== undefined || identities.some((identity) => endsBefore(entry, identity));

/** From this many jobs on, the account's list of jobs is quicker than asking for each. */
const ASKED_SINGLY = 8;
/** A direct send's job is gone by then, and any other is in the account's list. */
const DAYS_A_DIRECT_JOB_LASTS = 35;

/** The service's zone is unknown, so this is the first moment at which its month may end. */
function earliestMonthEnd(now: number): number {
  const inLastZone = DateTime.fromMillis(now - 12 * HOUR_MS, { zone: 'utc' });
  return inLastZone.endOf('month').toMillis() - 14 * HOUR_MS;
}

/** Asks the service about the jobs that a memory names, each once in a run. */
export class EarlierJobs {
  private readonly limit = pLimit(LIMITS.defaultConcurrency);
  private readonly asked = new PromiseCache<number, Earlier['job']>();
  private listed?: Promise<Map<number, Job> | undefined>;

  constructor(private readonly client: Resources) {}

  /** Gives what each text of this job keeps of it. */
  async describe(receipt: Receipt): Promise<(reservation: Reservation) => StoredText> {
    const facts = await this.factsOf(receipt);
    return (one) => (facts.cancelledIfGoneBefore ? { ...facts, times: shortTimes(one) } : facts);
  }

  /** Undefined if the entry's job has freed this text, or its window ends before this text goes. */
  async judge(
    entry: StoredText,
    identity: Identity,
    reservation: Reservation,
  ): Promise<Omit<Earlier, 'isConfirmed'> | undefined> {
    if (endsBefore(entry, identity)) return undefined;
    const job = await this.stateOf(entry);
    // If a cancel freed the same Send At, a workflow that repeats would undo every cancel.
    const isFree =
      job === 'cancelled'
        ? isCap(identity) || !shortTimes(reservation).some((time) => entry.times?.includes(time))
        : typeof job === 'object' && whyNothingWasSent(job) !== undefined;
    // Steps that share a memory may have different windows, and that of the earlier one holds.
    const { jobId, windowMs = identity.windowMs } = entry;
    return isFree ? undefined : { identity: { ...identity, windowMs }, jobId, job, stored: entry };
  }

  async factsOf({ jobId, sendAt, isDirect }: Receipt): Promise<StoredText> {
    const now = this.client.api.runtime.now();
    const due = sendAt?.getTime() ?? now;
    const facts = { jobId, jobDay: Math.floor(due / DAY_MS) };
    if (due <= now) return facts;
    if (!isDirect) return { ...facts, cancelledIfGoneBefore: due };
    // A job that the service never shows would look cancelled.
    const wasSeen = typeof (await this.get(jobId)) === 'object';
    const before = Math.min(due, earliestMonthEnd(now));
    return wasSeen && before > now ? { ...facts, cancelledIfGoneBefore: before } : facts;
  }

  /** Undefined when the service can't tell. */
  async stateOf(entry: StoredText): Promise<Earlier['job']> {
    const { jobId, jobDay = 0, cancelledIfGoneBefore = 0 } = entry;
    if (jobId === undefined) return undefined;
    const job = await this.asked.get(jobId, () => this.find(jobId, jobDay));
    if (job !== 'gone') return job;
    // The stored time is rounded up to a second.
    return this.client.api.runtime.now() < cancelledIfGoneBefore - 1000 ? 'cancelled' : 'gone';
  }

  private async find(jobId: number, jobDay: number): Promise<Earlier['job']> {
    if (this.asked.size < ASKED_SINGLY) return this.get(jobId);
    this.listed ??= this.client.jobs.getAll().then(
      (jobs) => new Map(jobs.map((job) => [job.jobId, job])),
      () => undefined,
    );
    const isRecent = this.client.api.runtime.now() / DAY_MS - jobDay < DAYS_A_DIRECT_JOB_LASTS;
    const listed = await this.listed;
    if (listed?.has(jobId)) return listed.get(jobId);
    if (isRecent) return this.get(jobId);
    return listed ? undefined : 'unread';
  }

  private get(jobId: number): Promise<Earlier['job']> {
    return this.limit(() => this.client.jobs.get(jobId)).catch((error: unknown) =>
      isNotFound(error, 'job') ? 'gone' : 'unread',
    );
  }
}
