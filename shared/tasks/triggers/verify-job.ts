import { isNotFound } from '../../errors';
import { isGuid } from '../../model/keys';
import type { Run } from '../run';
import type { Callback } from './callback';

/**
 * Whether a callback whose job was not found is provably false. A direct send's job may be hidden
 * by the service, or cleared at the end of the month, and its reports are real all the same.
 */
export async function isProvablyFalse(
  { client, lookups }: Run,
  { jobId, smsId }: Callback,
): Promise<boolean> {
  // The service gives each recipient of a direct send a GUID.
  if (!isGuid(smsId)) return true;
  const jobs = await client.jobs.getAll();
  if (jobs.some((job) => job.jobId === jobId)) return false;
  // An older direct send that is still listed shows that this one is neither hidden nor cleared.
  for (const job of jobs) {
    if (job.jobId > jobId || !(await lookups.isDirectSend(job))) continue;
    // The job of a deleted campaign can pass for a direct send, whose own campaign exists.
    return client.campaigns.get(job.campaignId).then(
      () => true,
      (error: unknown) => (isNotFound(error, 'campaign') ? false : Promise.reject(error)),
    );
  }
  return false;
}
