import { DateTime } from 'luxon';
import { cached } from '../model/cache';
import { idKey } from '../model/keys';
import { type MemoryContext, spacesOf } from './context';
import { HostMemory } from './host';
import type { Remembering } from './identity';
import { type FormerStore, Layers } from './layers';
import { ListMemory } from './list/list-memory';
import { AUTOMATIC_LIST, automaticList, chosenList } from './list/source';
import type { Memory, Reservation } from './memory';
import { formerHost, formerList } from './redis/former-stores';
import { RedisMemory } from './redis/redis-memory';

/** For a step that brings a memory of another kind, as Send on Change does. */
export interface OwnMemory {
  memory: Memory;
  reservation: Reservation;
}

/** Chooses the stores for one send's texts. */
export class Memories {
  readonly host?: HostMemory;
  private readonly day: string;
  private readonly chosen = new Map<string, Memory | undefined>();

  constructor(
    private readonly run: MemoryContext,
    textCount: number,
  ) {
    this.day = DateTime.fromMillis(run.now, { zone: run.timeZone ?? 'utc' }).toISODate() ?? '';
    this.host = run.store && new HostMemory(run, run.store, textCount, this.day);
  }

  /** The row's list, or else Redis, or else the host's store. A step's own memory stands before it. */
  of({ listId, isShared = false, own }: Remembering & { own?: OwnMemory }): Memory | undefined {
    const name = `${isShared} ${listId} ${own?.memory.scope}`;
    return cached(this.chosen, name, () => {
      const usual = this.choose(listId === undefined ? undefined : this.list(listId), isShared);
      return own && usual ? new Layers(own.memory, usual, [], true) : (own?.memory ?? usual);
    });
  }

  list(listId: string): ListMemory {
    const { memoryLists, client, lookups } = this.run;
    return cached(memoryLists, idKey(listId), () => {
      const source =
        listId === AUTOMATIC_LIST ? automaticList(client, lookups) : chosenList(client, listId);
      return new ListMemory(client, source);
    });
  }

  /** Only a host's store has work left at a send's end. */
  async finish(): Promise<void> {
    await Promise.allSettled([this.host?.finish()]);
  }

  /** `main` holds the texts, but can't count them. */
  private choose(main: Memory | undefined, isShared: boolean): Memory | undefined {
    const { redis } = this.run.client;
    if (!redis) return main && this.host ? new Layers(main, this.host) : (main ?? this.host);
    const memory = new RedisMemory(this.run, redis, spacesOf(this.run, isShared), this.day);
    return new Layers(main ?? memory, memory, this.before(memory, isShared));
  }

  private before(redis: Memory, isShared: boolean): FormerStore[] {
    const { run, host, day } = this;
    const list = (stepId?: string): FormerStore => formerList(this.list(AUTOMATIC_LIST), stepId);
    return [
      ...(host ? [formerHost(run, host, redis, day)] : []),
      ...(run.store && run.hasAutomaticList ? [list(run.store.id)] : []),
      // Whoever shares with Zaps honours what those sent before Redis, too.
      ...(isShared || !host ? [list()] : []),
    ];
  }
}
