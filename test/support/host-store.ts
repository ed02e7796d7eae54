import { randomUUID } from 'node:crypto';

/** The contract of a host's store, for the core's own tests. The real one is tested in n8n. */
export function hostStore() {
  const entries = new Set();
  return {
    id: randomUUID(),
    entries,
    async add(added, keepAtMost = Infinity) {
      const fresh = added.filter((entry) => !entries.has(entry));
      for (const entry of fresh) entries.add(entry);
      for (const oldest of entries)
        if (entries.size > keepAtMost) entries.delete(oldest);
        else break;
      return fresh;
    },
    async count() {
      return entries.size;
    },
    async remove(removed) {
      for (const entry of removed) entries.delete(entry);
    },
  };
}
