import type { Resources } from '../resources';
import type { List } from '../resources/lists';
import type { HostStore } from './host/entry-set';
import type { ListMemory } from './list/list-memory';
import type { ProcessState } from './process-state';

/** What a memory needs to know of the run that uses it. */
export interface MemoryContext {
  client: Resources;
  lookups: { lists(): Promise<List[]> };
  process: ProcessState;
  /** The memory lists that the run has opened, by ID. */
  memoryLists: Map<string, ListMemory>;
  /** What the run's preview has counted so far, over all its sends. */
  previewed: Map<string, number>;
  now: number;
  timeZone?: string;
  dryRun?: boolean;
  store?: HostStore;
  hasAutomaticList?: boolean;
}

/** A step that shares keeps its own entries too, so the switch can be turned either way. */
export const spacesOf = ({ client, store }: MemoryContext, isShared = false): string[] => [
  ...(store ? [`${client.account} ${store.id}`] : []),
  ...(isShared || !store ? [client.account] : []),
];
