import { isNotFound } from '../errors';
import { phoneKey, withPlus } from '../model/keys';
import type { FailedMessage } from '../resources/failed-messages';
import type { Job } from '../resources/jobs';
import { collect } from '../resources/paging';
import { notableJobs } from '../run/notable-jobs';
import type { Run } from '../run/run';

export const jobsWithOptOuts = async (run: Run): Promise<Job[]> =>
  (await notableJobs(run)).filter(({ unsubscribedCount }) => unsubscribedCount > 0);

export interface OptOut {
  phoneNumber: string;
  /** False once that contact is subscribed again. */
  holds: boolean;
  /** It holds only because nobody can tell whether they are. */
  isUnchecked: boolean;
  at: string | null;
}

/** What the service shows of a job's opt-outs: all of them, or those of one number. */
export async function optOutsOf(run: Run, job: Job, phoneNumber?: string): Promise<OptOut[]> {
  const rows = (await rowsOf(run, job)).filter(
    (row) =>
      (row.unsubscribedInJob || row.isUnsubscribed) &&
      /\d/.test(row.phoneNumber) &&
      (phoneNumber === undefined || phoneKey(row.phoneNumber) === phoneKey(phoneNumber)),
  );
  return Promise.all(
    rows.map(async (row) => {
      const isBack = await isSubscribed(run, job, row);
      return {
        phoneNumber: withPlus(row.phoneNumber),
        holds: !isBack,
        isUnchecked: isBack === undefined,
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
async function isSubscribed(
  { lookups }: Run,
  job: Job,
  row: FailedMessage,
): Promise<boolean | undefined> {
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

/** All of them, once for each run: they may come in any order, and one may have arrived since the job was counted. */
const rowsOf = ({ client, lookups }: Run, { jobId }: Job): Promise<FailedMessage[]> =>
  lookups.answer(`opt-outs of job ${jobId}`, () =>
    collect(client.failedMessages.iterate(jobId, { jobExists: true })),
  );
