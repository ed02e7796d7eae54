import { groupBy, mapLimited } from '../model/batching';
import { idKey, phoneKey } from '../model/keys';
import type { Run } from '../run/run';

/** Each scheduled text has a list of its own, which takes three requests to read. */
const MOST_LISTS_READ = 200;

export interface WaitingJobs {
  /** By `phoneKey`, the soonest first. */
  byNumber: Map<string, number[]>;
  /** False if some waiting job's people are not known. */
  isComplete: boolean;
}

/** The jobs that have not started, by whom their lists would reach. It does not throw. */
export async function waitingJobs(run: Run, deleted: Set<string>): Promise<WaitingJobs> {
  const { lookups } = run;
  const byNumber = new Map<string, number[]>();
  const all = await run.client.jobs.getAll().catch(() => undefined);
  if (!all) return { byNumber, isComplete: false };
  const waiting = all
    .filter(({ status }) => status === 'pending')
    .sort((a, b) => (a.scheduledAt ?? '').localeCompare(b.scheduledAt ?? ''));
  const byList = [...groupBy(waiting, ({ listId }) => idKey(listId ?? ''))];
  // Only a direct send among the jobs shows that the service lists those at all.
  const areDirect = await Promise.all(
    all.map((job) => lookups.isDirectSend(job).catch(() => false)),
  );
  let isComplete = areDirect.includes(true) && byList.length <= MOST_LISTS_READ;
  const found = await mapLimited(
    byList.slice(0, MOST_LISTS_READ),
    run.concurrency,
    async ([listId, jobs]) => {
      const contacts = await lookups.contacts(listId).catch(() => undefined);
      isComplete &&= contacts !== undefined;
      return { jobs, contacts: contacts?.all ?? [] };
    },
  );
  for (const { jobs, contacts } of found) {
    for (const { customId, phoneNumber, isUnsubscribed } of contacts) {
      if (isUnsubscribed || deleted.has(customId)) continue;
      const key = phoneKey(phoneNumber);
      byNumber.set(key, [...(byNumber.get(key) ?? []), ...jobs.map(({ jobId }) => jobId)]);
    }
  }
  return { byNumber, isComplete };
}
