import { LIMITS } from '../../limits';
import type { Resources } from '../../resources';
import type { ProcessState } from '../process-state';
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

/** Opens a host's store for one send of so many texts. */
export function openHost(
  run: { client: Resources; process: ProcessState },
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
