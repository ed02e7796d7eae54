import { isNotFound } from '../errors';
import { PromiseCache } from '../model/cache';
import { phoneKey, withPlus } from '../model/keys';
import { MINUTE_MS } from '../model/time';
import type { FailedMessage } from '../resources/failed-messages';
import type { Job } from '../resources/jobs';
import { collect } from '../resources/paging';
import type { Run } from '../run/run';

/** From this many jobs on, listing them takes longer than the send itself. */
const MANY_JOBS = 1_000;

/** By account: the jobs with opt-outs that a long list had, and when it was asked for. */
class RecentJobs extends Map<string, { at: number; jobs: Job[] }> {}

/** The account's jobs that count an opt-out. A host that stays running reuses a long list for a minute. */
export function jobsWithOptOuts(run: Run): Promise<Job[]> {
  return run.lookups.answer('jobs with opt-outs', async () => {
    const { account, api, jobs } = run.client;
    const recent = run.store && run.process.kept(RecentJobs);
    const [known, at] = [recent?.get(account), api.runtime.now()];
    if (known && at >= known.at && at - known.at < MINUTE_MS) return known.jobs;
    const all = await jobs.getAll();
    const withOptOuts = all.filter(({ unsubscribedCount }) => unsubscribedCount > 0);
    if (all.length >= MANY_JOBS) recent?.set(account, { at, jobs: withOptOuts });
    else recent?.delete(account);
    return withOptOuts;
  });
}

export interface OptOut {
  phoneNumber: string;
  /** False once that contact is subscribed again. */
  holds: boolean;
  /** It holds only because nobody can tell whether they are. */
  isUnchecked: boolean;
  at: string | null;
}

/** What the service shows of each job's opt-outs. Each job is read once. */
export class JobOptOuts {
  private readonly rows = new PromiseCache<number, FailedMessage[]>();

  constructor(private readonly run: Run) {}

  /** All of a job's, or those of one number. */
  async of(job: Job, phoneNumber?: string): Promise<OptOut[]> {
    const rows = (await this.rowsOf(job)).filter(
      (row) =>
        (row.unsubscribedInJob || row.isUnsubscribed) &&
        /\d/.test(row.phoneNumber) &&
        (phoneNumber === undefined || phoneKey(row.phoneNumber) === phoneKey(phoneNumber)),
    );
    return Promise.all(
      rows.map(async (row) => {
        const isSubscribed = await this.isSubscribed(job, row);
        return {
          phoneNumber: withPlus(row.phoneNumber),
          holds: !isSubscribed,
          isUnchecked: isSubscribed === undefined,
          at: row.flaggedAt,
        };
      }),
    );
  }

  /**
   * A job's row is the very contact who opted out, and not one who was imported later. The vendor's
   * own example shows an opt-out as subscribed there, so the contact's list has to agree. A direct
   * send's contact is in no list where they could subscribe again. Undefined means not known.
   */
  private async isSubscribed(job: Job, row: FailedMessage): Promise<boolean | undefined> {
    const { lookups } = this.run;
    if (row.isUnsubscribed || !job.listId || (await lookups.isSurelyDirectSend(job))) return false;
    try {
      const contact = await lookups.contactByPhone(job.listId, row.phoneNumber);
      if (contact?.isUnsubscribed !== false) return false;
    } catch (error) {
      return isNotFound(error, 'list') ? false : undefined;
    }
    // This may be a direct send after all, whose list need not show the mark.
    return (await lookups.isDirectSend(job)) ? undefined : true;
  }

  private rowsOf({ jobId, failedCount, unsubscribedCount }: Job): Promise<FailedMessage[]> {
    const { failedMessages } = this.run.client;
    // The limit saves the request that would show that no more rows follow.
    return this.rows.get(jobId, () =>
      collect(failedMessages.iterate(jobId, { jobExists: true }), failedCount + unsubscribedCount),
    );
  }
}
