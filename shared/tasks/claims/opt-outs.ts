import { phoneKey } from '../../model/keys';
import { collect } from '../../resources/paging';
import { mapLimited } from '../batching';
import type { Run } from '../run';
import { type Memories, memoryFault } from './memories';

/** Those of the numbers that opted out through any job, as the service or the memory knows. */
export async function optedOutAmong(
  { client, lookups, concurrency }: Run,
  phoneNumbers: string[],
  { memories, listId, mayRecord }: { memories: Memories; listId?: string; mayRecord: boolean },
): Promise<Set<string>> {
  const jobs = (await client.jobs.getAll()).filter(
    ({ unsubscribedCount }) => unsubscribedCount > 0,
  );
  const perJob = await mapLimited(jobs, concurrency, async (job) => {
    const rows = await collect(client.failedMessages.iterate(job.jobId, { jobExists: true }));
    const numbers = rows
      .filter(({ unsubscribedInJob, isUnsubscribed }) => unsubscribedInJob || isUnsubscribed)
      .map(({ phoneNumber }) => `+${phoneKey(phoneNumber)}`);
    return { numbers, isForgottenSoon: await lookups.isDirectSend(job) };
  });
  const out = new Set(perJob.flatMap(({ numbers }) => numbers));
  const fleeting = perJob.filter((job) => job.isForgottenSoon).flatMap(({ numbers }) => numbers);
  const keyOf = (number: string): string => `+${phoneKey(number)}`;

  const memory = memories.of(listId);
  try {
    if (mayRecord) await memory?.keepOptOuts([...new Set(fleeting)]);
    const others = phoneNumbers.map(keyOf).filter((number) => !out.has(number));
    for (const number of (await memory?.findOptOuts([...new Set(others)])) ?? []) out.add(number);
  } catch (error) {
    throw memoryFault(error);
  }
  return new Set(phoneNumbers.filter((number) => out.has(keyOf(number))));
}
