import { idKey } from '../model/keys';
import type { Resources } from '../resources';
import { type Host, openHost } from './host';
import type { HostStore } from './host/entry-set';
import type { Execution } from './identity';
import { ListMemory } from './list/list-memory';
import type { Memory } from './memory';
import type { ProcessState } from './process-state';

/** What a memory needs to know of the run that uses it. */
export interface MemoryContext {
  client: Resources;
  process: ProcessState;
  /** The Remember In lists that the run has opened, by ID. */
  memoryLists: Map<string, ListMemory>;
  now: number;
  timeZone?: string;
  store?: HostStore;
  execution?: Execution;
  refusesTooManyKeys?: boolean;
}

/** The stores that one send has opened. */
export class Memories {
  readonly host?: Host;
  private readonly opened = new Set<Memory>();

  constructor(
    private readonly context: MemoryContext,
    textCount: number,
  ) {
    this.host = context.store && openHost(context, context.store, textCount);
    if (this.host) this.opened.add(this.host.memory);
  }

  /** That list, or else the host's store if it has one. */
  in(listId: string | undefined): Memory | undefined {
    return listId === undefined ? this.host?.memory : this.list(listId);
  }

  list(listId: string): ListMemory {
    const { memoryLists, client } = this.context;
    const memory = memoryLists.get(idKey(listId)) ?? new ListMemory(client, listId);
    memoryLists.set(idKey(listId), memory);
    this.opened.add(memory);
    return memory;
  }

  async finish(): Promise<void> {
    await Promise.allSettled([...this.opened].map((memory) => memory.finish()));
  }
}
