import type { Store } from './store';

export function startOfMonth(time: number): number {
  const date = new Date(time);
  return Date.UTC(date.getUTCFullYear(), date.getUTCMonth());
}

/** Removes the list, campaign and job of each direct send made before a time. Unsent texts are lost. */
export function clearDirectSends(store: Store, before: number): void {
  const cleared = new Set<number>();
  for (const { id, listId, temporary, created } of store.campaigns.values()) {
    if (!temporary || created >= before) continue;
    cleared.add(id);
    store.campaigns.delete(id);
    store.lists.delete(listId);
  }
  for (const job of store.jobs.values()) {
    if (!cleared.has(job.campaignId)) continue;
    for (const text of job.texts) if (text.status === 'scheduled') text.status = 'cancelled';
    store.jobs.delete(job.id);
  }
}
