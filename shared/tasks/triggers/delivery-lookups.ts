import { onCode } from '../../errors';
import { NO_SUCH } from '../../errors/codes';
import type { Column } from '../../model/column';
import { isGuid } from '../../model/keys';
import type { Contact } from '../../resources/contacts';
import type { Job } from '../../resources/jobs';
import { groupBy } from '../../model/batching';
import type { Run } from '../run';

/** Whether the service's change of case could hide who is meant. A GUID is the same in any case. */
export const caseMatters = (id: string): boolean =>
  !isGuid(id) && id.toUpperCase() !== id.toLowerCase();

/** An ID that has both upper and lower case was not recased by the service. */
export const hasMixedCase = (id: string): boolean =>
  id !== id.toUpperCase() && id !== id.toLowerCase();

/** Shares a request between callers, and forgets it if it fails. */
function shared<T>(kept: Map<number, Promise<T>>, key: number, load: () => Promise<T>): Promise<T> {
  const known = kept.get(key);
  if (known) return known;
  const loading = load();
  kept.set(key, loading);
  loading.catch(() => kept.delete(key));
  return loading;
}

/** What the callbacks of one job all need. A host that can keep this for a while saves requests. */
export class DeliveryLookups {
  private readonly jobs = new Map<number, Promise<Job>>();
  private readonly columns = new Map<number, Promise<Column[]>>();
  private readonly scans = new Map<number, Promise<Map<string, Contact[]>>>();

  job({ client }: Run, jobId: number): Promise<Job> {
    return shared(this.jobs, jobId, () => client.jobs.get(jobId));
  }

  /** The contacts that a callback's `smsid` can mean: several only if their IDs differ in case alone. */
  async recipients(run: Run, job: Job, id: string): Promise<Contact[]> {
    const contact = this.scans.has(job.jobId) ? undefined : await this.onlyMatch(run, job, id);
    if (contact) return [contact];
    const byId = await shared(this.scans, job.jobId, async () => {
      const { all } = await run.lookups.contacts(job.listId ?? '');
      return groupBy(all, ({ customId }) => customId.toUpperCase());
    });
    return byId.get(id.toUpperCase()) ?? [];
  }

  /** An answer in another spelling than was asked for shows that the service ignores case. */
  private async onlyMatch(run: Run, job: Job, id: string): Promise<Contact | undefined> {
    const listId = job.listId ?? '';
    const columns = await shared(this.columns, job.jobId, () => run.lookups.columns(listId));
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
