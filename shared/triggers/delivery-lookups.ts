import { onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { groupBy } from '../model/batching';
import { PromiseCache } from '../model/cache';
import type { Column } from '../model/column';
import { isGuid } from '../model/keys';
import type { Contact } from '../resources/contacts';
import type { Job } from '../resources/jobs';
import type { Run } from '../run/run';

/** Whether the service's change of case could hide who is meant. A GUID is the same in any case. */
export const caseMatters = (id: string): boolean =>
  !isGuid(id) && id.toUpperCase() !== id.toLowerCase();

/** An ID that has both upper and lower case was not recased by the service. */
export const hasMixedCase = (id: string): boolean =>
  id !== id.toUpperCase() && id !== id.toLowerCase();

/** What the callbacks of one job all need. A host that can keep this for a while saves requests. */
export class DeliveryLookups {
  private readonly jobs = new PromiseCache<number, Job>('forget');
  private readonly columns = new PromiseCache<number, Column[]>('forget');
  private readonly scans = new PromiseCache<number, Map<string, Contact[]>>('forget');

  job({ client }: Run, jobId: number): Promise<Job> {
    return this.jobs.get(jobId, () => client.jobs.get(jobId));
  }

  /** The contacts that a callback's `smsid` can mean: several only if their IDs differ in case alone. */
  async recipients(run: Run, job: Job, id: string): Promise<Contact[]> {
    const contact = this.scans.has(job.jobId) ? undefined : await this.onlyMatch(run, job, id);
    if (contact) return [contact];
    const byId = await this.scans.get(job.jobId, async () => {
      const { all } = await run.lookups.contacts(job.listId ?? '');
      return groupBy(all, ({ customId }) => customId.toUpperCase());
    });
    return byId.get(id.toUpperCase()) ?? [];
  }

  /** An answer in another spelling than was asked for shows that the service ignores case. */
  private async onlyMatch(run: Run, job: Job, id: string): Promise<Contact | undefined> {
    const listId = job.listId ?? '';
    const columns = await this.columns.get(job.jobId, () => run.lookups.columns(listId));
    // An unclear reply counts as "not found" here. The scan that all callbacks share then decides.
    const find = (spelling: string): Promise<Contact | undefined> =>
      run.client.contacts
        .get(listId, spelling, columns, async () => undefined)
        .catch(onCode([NO_SUCH.contact], undefined));

    for (const spelling of new Set([id.toUpperCase(), id.toLowerCase()])) {
      const contact = await find(spelling);
      if (contact && (contact.customId !== spelling || !caseMatters(id))) return contact;
    }
    return undefined;
  }
}
