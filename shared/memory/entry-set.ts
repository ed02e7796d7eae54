import { randomUUID } from 'node:crypto';
import { SentlyPlusError } from '../errors';
import type { Runtime } from '../http/transport';

/**
 * A host's own store for one step: a set that can only be read by adding to it. Each call may
 * rewrite the whole set, so calls from two processes can undo each other.
 */
export interface HostStore {
  /** Equal for the runs of one step. */
  id: string;
  /** Gives the entries that were not there yet. Past `keepAtMost`, the oldest are dropped. */
  add(entries: string[], keepAtMost?: number): Promise<string[]>;
  remove(entries: string[]): Promise<void>;
}

/** Every call rewrites them all, so more would slow each text down. */
export const HOST_ENTRIES = 150_000;

const FORMAT = 'v1 ';
/** n8n searches the whole set for each entry that it removes, and does nothing else meanwhile. */
const REMOVED_AT_ONCE = 500;
const SHORTEST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 4_000;
const ATTEMPTS = 12;

interface Addition {
  entries: string[];
  mayTrim: boolean;
  resolve(fresh: Set<string>): void;
  reject(error: unknown): void;
}

interface Queue {
  last: Promise<unknown>;
  /** The additions that share the next call. */
  waiting: Addition[];
  /** A removal that has not started, and can take more entries. */
  removal?: { entries: string[]; done: Promise<void> };
}

/** For each store that this process is using. */
const queues = new Map<string, Queue>();

/** How long the slowest of this process's recent calls took. Other workers are about as busy. */
let slowCallMs = 0;

/** Makes a host's store safe to share: one call at a time in a process, and a check against others. */
export class EntrySet {
  readonly id: string;

  constructor(
    private readonly store: HostStore,
    private readonly runtime: Runtime,
    /** False for a large send, where the pauses would add up. */
    private readonly checksWrites: boolean,
  ) {
    this.id = store.id;
  }

  /** Adds the entries, to be removed again by whoever only wanted to look. Gives the new ones. */
  probe(entries: string[]): Promise<Set<string>> {
    return this.add(entries, false);
  }

  /**
   * Adds entries that have to last. A write from another process that began before ours would wipe
   * them out, so a witness goes with them, and is looked for once any such write has landed.
   */
  async record(entries: string[], mayTrim = false): Promise<Set<string>> {
    if (!this.checksWrites || entries.length === 0) return this.add(entries, mayTrim);
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      const witness = randomUUID();
      const fresh = await this.add([...entries, witness], mayTrim);
      await this.pause();
      if ((await this.probe([witness])).size === 0) return fresh;
    }
    throw new SentlyPlusError('Other workers kept overwriting it. Choose a list in Remember In.');
  }

  async remove(entries: string[]): Promise<void> {
    for (let start = 0; start < entries.length; start += REMOVED_AT_ONCE) {
      const part = entries.slice(start, start + REMOVED_AT_ONCE).map((entry) => FORMAT + entry);
      await this.removeTogether(part);
    }
  }

  /** Removes entries that nobody may want back, and again in case another process's write undid that. */
  async erase(entries: string[]): Promise<void> {
    await this.remove(entries);
    if (!this.checksWrites || entries.length === 0) return;
    await this.pause();
    await this.remove(entries);
  }

  private removeTogether(part: string[]): Promise<void> {
    const queue = this.queue();
    if (queue.removal && queue.removal.entries.length + part.length <= REMOVED_AT_ONCE) {
      queue.removal.entries.push(...part);
      return queue.removal.done;
    }
    const done = this.inTurn(() => {
      if (queue.removal?.entries === part) queue.removal = undefined;
      return this.store.remove(part);
    });
    queue.removal = { entries: part, done };
    return done;
  }

  private pause(): Promise<void> {
    const ms = Math.min(LONGEST_PAUSE_MS, SHORTEST_PAUSE_MS + 3 * slowCallMs);
    return this.runtime.sleep(ms * (1 + this.runtime.random() / 4));
  }

  private add(entries: string[], mayTrim: boolean): Promise<Set<string>> {
    if (entries.length === 0) return Promise.resolve(new Set());
    return new Promise((resolve, reject) => {
      const { waiting } = this.queue();
      if (waiting.push({ entries, mayTrim, resolve, reject }) === 1)
        void this.inTurn(() => this.addTogether(waiting));
    });
  }

  /** A call costs about the same for one entry as for thousands. */
  private async addTogether(waiting: Addition[]): Promise<void> {
    await this.runtime.sleep(0);
    const additions = waiting.splice(0);
    // n8n stores an entry twice if one call has it twice, and a removal then leaves one behind.
    const all = [...new Set(additions.flatMap(({ entries }) => entries))].map(
      (entry) => FORMAT + entry,
    );
    const bound = additions.some(({ mayTrim }) => mayTrim) ? HOST_ENTRIES : undefined;
    const start = this.runtime.now();
    try {
      // When two processes make a step's first entry at once, one of them fails.
      const added = await this.store.add(all, bound).catch(() => this.store.add(all, bound));
      const unassigned = new Set(added.map((entry) => entry.slice(FORMAT.length)));
      slowCallMs = Math.max(this.runtime.now() - start, slowCallMs * 0.9);
      for (const { entries, resolve } of additions)
        resolve(new Set(entries.filter((entry) => unassigned.delete(entry))));
    } catch (error) {
      for (const { reject } of additions) reject(error);
    }
  }

  private queue(): Queue {
    const queue = queues.get(this.id) ?? { last: Promise.resolve(), waiting: [] };
    queues.set(this.id, queue);
    return queue;
  }

  private inTurn(call: () => Promise<void>): Promise<void> {
    const queue = this.queue();
    const done = queue.last.then(call);
    const last = Promise.allSettled([done]).then(() => {
      if (queue.last === last) queues.delete(this.id);
    });
    queue.last = last;
    return done;
  }
}
