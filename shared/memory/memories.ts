import { DateTime } from 'luxon';
import { idKey } from '../model/keys';
import type { Resources } from '../resources';
import type { List } from '../resources/lists';
import { type Host, openHost } from './host';
import type { HostStore } from './host/entry-set';
import type { Execution, Remembering } from './identity';
import { type FormerStore, Layers } from './layers';
import { ListMemory } from './list/list-memory';
import { AUTOMATIC_LIST, automaticList, chosenList } from './list/source';
import type { Memory, Reservation } from './memory';
import type { ProcessState } from './process-state';
import { formerHost, formerList } from './redis/former-stores';
import { RedisMemory } from './redis/redis-memory';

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
  execution?: Execution;
  hasAutomaticList?: boolean;
}

/** A step that shares keeps its own entries too, so the switch can be turned either way. */
export const spacesOf = ({ client, store }: MemoryContext, isShared = false): string[] => [
  ...(store ? [`${client.account} ${store.id}`] : []),
  ...(isShared || !store ? [client.account] : []),
];

/** For a step that brings a memory of another kind, as Send on Change does. */
export interface OwnMemory {
  memory: Memory;
  reservation: Reservation;
}

/** Chooses the stores for one send's texts. */
export class Memories {
  readonly host?: Host;
  private readonly day: string;
  private readonly chosen = new Map<string, Memory | undefined>();

  constructor(
    private readonly run: MemoryContext,
    textCount: number,
  ) {
    this.day = DateTime.fromMillis(run.now, { zone: run.timeZone ?? 'utc' }).toISODate() ?? '';
    this.host = run.store && openHost(run, run.store, textCount, this.day);
  }

  /** The row's list, or else Redis, or else the host's store. A step's own memory stands before it. */
  of({ listId, isShared = false, own }: Remembering & { own?: OwnMemory }): Memory | undefined {
    const name = `${isShared} ${listId} ${own?.memory.scope}`;
    if (!this.chosen.has(name)) {
      const usual = this.choose(listId === undefined ? undefined : this.list(listId), isShared);
      this.chosen.set(
        name,
        own && usual ? new Layers(own.memory, usual, [], true) : (own?.memory ?? usual),
      );
    }
    return this.chosen.get(name);
  }

  list(listId: string): ListMemory {
    const { memoryLists, client, lookups } = this.run;
    const known = memoryLists.get(idKey(listId));
    if (known) return known;
    const source =
      listId === AUTOMATIC_LIST ? automaticList(client, lookups) : chosenList(client, listId);
    const memory = new ListMemory(client, source);
    memoryLists.set(idKey(listId), memory);
    return memory;
  }

  /** Only a host's store has work left at a send's end. */
  async finish(): Promise<void> {
    await Promise.allSettled([this.host?.memory.finish()]);
  }

  /** `main` holds the texts, but can't count them. */
  private choose(main: Memory | undefined, isShared: boolean): Memory | undefined {
    const { client, previewed, dryRun } = this.run;
    const { redis } = client;
    if (!redis)
      return main && this.host ? new Layers(main, this.host.memory) : (main ?? this.host?.memory);
    const spaces = spacesOf(this.run, isShared);
    const memory = new RedisMemory({ client, redis, spaces, day: this.day, previewed, dryRun });
    return new Layers(main ?? memory, memory, this.before(memory, isShared));
  }

  private before(redis: Memory, isShared: boolean): FormerStore[] {
    const { run, host, day } = this;
    const { runtime } = run.client.api;
    const list = (stepId?: string): FormerStore => formerList(this.list(AUTOMATIC_LIST), stepId);
    return [
      ...(host ? [formerHost(host, redis, { ...run, runtime, day })] : []),
      ...(run.store && run.hasAutomaticList ? [list(run.store.id)] : []),
      // Whoever shares with Zaps honours what those sent before Redis, too.
      ...(isShared || !host ? [list()] : []),
    ];
  }
}
