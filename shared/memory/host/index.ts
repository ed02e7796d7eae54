// The memory of sent texts in n8n's database, which this folder calls the host's store. n8n gives
// each node a set of strings, called entries here. The set has no values, no times and no lookup:
// the only way to learn whether an entry is there is to add it, and see whether it was new.
//
// Read entry-set.ts first, for the calls to that set. entries.ts spells a text's entries, and
// host-memory.ts reserves and confirms texts with them. docs/internals/sending-once.md has the
// terms.

import { LIMITS } from '../../limits';
import type { MemoryContext } from '../context';
import { DailyPlaces } from './daily-places';
import { format2 } from './entries';
import { EntrySet, type HostStore } from './entry-set';
import { HostMemory } from './host-memory';
import { Upkeep } from './upkeep';

export interface Host {
  memory: HostMemory;
  places: DailyPlaces;
  set: EntrySet;
  upkeep: Upkeep;
}

/**
 * Opens the host's store for one send. A send of up to 100 texts is small, and checks each write as
 * it goes. A large send checks once, at its end.
 */
export function openHost(
  run: MemoryContext,
  store: HostStore,
  textCount: number,
  day: string,
): Host {
  const { account, api } = run.client;
  const state = run.process.ofStore(store.id);
  const set = new EntrySet(store, state, api.runtime, textCount <= LIMITS.batchSize);
  const upkeep = new Upkeep(set);
  const places = new DailyPlaces(set, upkeep, account, day);
  const now = (): number => api.runtime.now();
  const format = format2(account);
  const memory = new HostMemory({ scope: store.id, set, upkeep, format, places, now });
  return { memory, places, set, upkeep };
}
