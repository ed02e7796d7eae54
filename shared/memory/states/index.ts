import { type MemoryContext, spacesOf } from '../context';
import type { Remembering } from '../identity';
import { automaticList, chosenList } from '../list/source';
import { StatesInList } from './in-list';
import { StatesInRedis } from './in-redis';
import type { StateStore } from './telling';

/** The row's list, or else Redis, or else the automatic list. n8n's database can hold no values. */
export function openStates(run: MemoryContext, { listId, isShared }: Remembering): StateStore {
  const { client, lookups, store } = run;
  if (listId !== undefined) return new StatesInList(client, chosenList(client, listId));
  const automatic = (stepId?: string): StateStore =>
    new StatesInList(client, automaticList(client, lookups), stepId);
  if (!client.redis) return automatic(store?.id);
  // A step that shares with Zaps also honours what those told people before Redis.
  const formers = [automatic(store?.id), ...(store && isShared ? [automatic()] : [])];
  return new StatesInRedis(client.redis, spacesOf(run, isShared), formers);
}
