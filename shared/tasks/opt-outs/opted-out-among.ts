import { PromiseCache } from '../../model/cache';
import { phoneKey } from '../../model/keys';
import type { FailedMessage } from '../../resources/failed-messages';
import type { Job } from '../../resources/jobs';
import { collect } from '../../resources/paging';
import { groupBy, mapLimited } from '../../model/batching';
import type { Run } from '../run';
import type { OptOut, OptOutMemory } from './types';
import { memoryFault } from '../../memory/reasons';

/** With less time than this left, an opt-out holds without a check for a new subscription. */
const TIME_TO_SEND_MS = 18_000;

const keyOf = (phoneNumber: string): string => `+${phoneKey(phoneNumber)}`;

/** What the account's jobs show about opt-outs. Each job is read once. */
class JobOptOuts {
  private readonly rows = new PromiseCache<number, FailedMessage[]>();

  constructor(private readonly run: Run) {}

  async of(job: Job): Promise<OptOut[]> {
    const rows = (await this.rowsOf(job)).filter(
      ({ unsubscribedInJob, isUnsubscribed }) => unsubscribedInJob || isUnsubscribed,
    );
    return Promise.all(
      rows.map(async (row) => ({
        phoneNumber: keyOf(row.phoneNumber),
        jobId: job.jobId,
        isLifted: await this.isSubscribed(job, row),
      })),
    );
  }

  /** False when it can't be told. A direct send's contact is in no list where that could happen. */
  async hasSubscribedAgain(job: Job | undefined, number: string): Promise<boolean> {
    const { now, deadline = Infinity } = this.run.client.api.runtime;
    if (!job || deadline - now() < TIME_TO_SEND_MS) return false;
    try {
      if (await this.run.lookups.isDirectSend(job)) return false;
      const rows = (await this.rowsOf(job)).filter((row) => keyOf(row.phoneNumber) === number);
      return rows[0] !== undefined && (await this.isSubscribed(job, rows[0]));
    } catch {
      return false;
    }
  }

  /**
   * A job's row is the very contact who opted out, and not one who was imported later. The vendor's
   * own example shows an opt-out as subscribed there, so the contact's list has to agree.
   */
  private async isSubscribed(job: Job, row: FailedMessage): Promise<boolean> {
    const { lookups } = this.run;
    if (row.isUnsubscribed || !job.listId || (await lookups.isDirectSend(job))) return false;
    const contact = await lookups.contactByPhone(job.listId, row.phoneNumber).catch(() => null);
    return contact?.isUnsubscribed === false;
  }

  private rowsOf({ jobId, failedCount, unsubscribedCount }: Job): Promise<FailedMessage[]> {
    const { failedMessages } = this.run.client;
    // The limit saves the request that would show that no more rows follow.
    return this.rows.get(jobId, () =>
      collect(failedMessages.iterate(jobId, { jobExists: true }), failedCount + unsubscribedCount),
    );
  }
}

/** Those of the numbers that opted out through any job, as the service or the memory knows. */
export async function optedOutAmong(
  run: Run,
  phoneNumbers: string[],
  memory: OptOutMemory | undefined,
  mayRecord: boolean,
): Promise<Set<string>> {
  const orFault = <T>(work: Promise<T> | undefined): Promise<T | undefined> =>
    Promise.resolve(work).catch((error: unknown) => Promise.reject(memoryFault(error)));
  const jobs = (await run.client.jobs.getAll()).filter((job) => job.unsubscribedCount > 0);
  const service = new JobOptOuts(run);

  const read: OptOut[] = [];
  for (const portion of (await orFault(memory?.unread(jobs))) ?? [jobs]) {
    const optOuts = (await mapLimited(portion, run.concurrency, (job) => service.of(job))).flat();
    if (mayRecord) await orFault(memory?.keep(portion, optOuts));
    for (const optOut of optOuts) read.push(optOut);
  }

  const shown = groupBy(read, ({ phoneNumber }) => phoneNumber);
  const numbers = [...new Set(phoneNumbers.map(keyOf))];
  const out = new Set(numbers.filter((one) => shown.get(one)?.some(({ isLifted }) => !isLifted)));
  const remembered = await orFault(memory?.find(numbers.filter((number) => !out.has(number))));

  const jobsById = new Map(jobs.map((job) => [job.jobId, job]));
  await mapLimited([...(remembered ?? [])], run.concurrency, async ([number, stored]) => {
    const jobIds = [...new Set([...stored, ...(shown.get(number) ?? []).map((one) => one.jobId)])];
    const lifts = await Promise.all(
      jobIds.map((jobId) => service.hasSubscribedAgain(jobsById.get(jobId), number)),
    );
    const isLifted =
      lifts.length > 0 &&
      lifts.every(Boolean) &&
      (await orFault(memory?.cameOnlyThrough(number, jobIds)));
    if (!isLifted) out.add(number);
    else if (mayRecord) await orFault(memory?.forget(number, jobIds));
  });
  return new Set(phoneNumbers.filter((number) => out.has(keyOf(number))));
}
