import { randomUUID } from 'node:crypto';
import { SentlyPlusError } from '../../errors';
import type { Runtime } from '../../resources';
import { chunk } from '../../model/batching';
import type { StoreState } from './store-state';

/**
 * A host's own store for one step: a set that can only be read by adding to it. Each call may
 * rewrite the whole set, so calls from two processes can undo each other.
 */
export interface HostStore {
  /** Equal for the runs of one step. */
  id: string;
  /** It ends with the process, so it serves a repeat window and nothing that has to last. */
  isVolatile?: boolean;
  /** Gives the entries that were not there yet. Past `keepAtMost`, the oldest are dropped. */
  add(entries: string[], keepAtMost?: number): Promise<string[]>;
  remove(entries: string[]): Promise<void>;
  /** Without it, every run is slower, and can't say when the store is full. */
  count?(): Promise<number>;
}

/** n8n searches the whole set for each entry that it removes, and does nothing else meanwhile. */
const REMOVED_AT_ONCE = 500;
const SHORTEST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 4_000;
const ATTEMPTS = 12;
const REWRITES = 6;
const GATHERINGS = 8;

/** One run's access to a host's store. Calls that wait for their turn are merged into one. */
export class EntrySet {
  /** The random entries by which this run told whether its writes had lasted. */
  readonly writeIds: string[] = [];
  /** `othersWrites` at this run's first count. What others wrote before that did not overlap with it. */
  private othersWritesAtStart?: number;
  private hasLostAWrite = false;
  /** When a large run last added entries on which a text depends. */
  private uncheckedAt?: number;

  constructor(
    private readonly store: HostStore,
    readonly state: StoreState,
    private readonly runtime: Runtime,
    /** False for a large send, where the pauses would add up. */
    readonly checksWrites: boolean,
  ) {}

  /** Another process has written to the store while this run used it. */
  get hasMetOthers(): boolean {
    return this.hasLostAWrite || this.state.othersWrites > (this.othersWritesAtStart ?? Infinity);
  }

  /** Gives the entries that were not there yet. Of two callers who add one, the first gets it. */
  async add(entries: string[]): Promise<Set<string>> {
    if (entries.length === 0) return new Set();
    const { state } = this;
    const call = (state.addition ??= {
      entries: [],
      result: state.inTurn(async () => {
        await this.gather();
        const all = state.addition?.entries ?? [];
        state.addition = undefined;
        return this.write(all);
      }),
    });
    for (const entry of entries) call.entries.push(entry);
    const unassigned = await call.result;
    return new Set(entries.filter((entry) => unassigned.delete(entry)));
  }

  /** Gives those that are there. Looking adds the others, so they are taken out again. */
  async find(entries: string[]): Promise<Set<string>> {
    const absent = await this.add(entries);
    await this.remove([...absent]);
    return new Set(entries.filter((entry) => !absent.has(entry)));
  }

  /**
   * Adds entries on which a text depends. Another process that read the store just before would
   * wipe them out with its own write. So a random entry goes with them, and is looked for once any
   * such write has landed.
   */
  async addAndCheck(entries: string[]): Promise<Set<string>> {
    if (entries.length === 0) return new Set();
    if (!this.checksWrites)
      return this.add(entries).finally(() => (this.uncheckedAt = this.runtime.now()));
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      const writeId = randomUUID();
      this.writeIds.push(writeId);
      const added = await this.add([...entries, writeId]);
      added.delete(writeId);
      if (added.size === 0) return added;
      await this.pause();
      const lost = await this.add([writeId]).catch((error: unknown) => this.undo(added, error));
      if (lost.size === 0) return added;
      this.state.hasOtherWriters = this.hasLostAWrite = true;
    }
    throw new SentlyPlusError(
      'Other workers kept overwriting it. Add Redis to the credential, or choose a list in Remember In.',
    );
  }

  /**
   * Adds these again, after a pause, until they stay. A write is lost whole, so a `sample` from each
   * write is enough until another process has been noticed.
   */
  async insist(entries: string[], sample = entries): Promise<void> {
    for (let round = 1; round <= REWRITES && entries.length > 0; round++) {
      await this.pause(this.uncheckedAt);
      if ((await this.add(this.state.hasOtherWriters ? entries : sample)).size === 0) return;
      this.state.hasOtherWriters = this.hasLostAWrite = true;
      // Workers that check in step would undo each other in every round.
      await this.runtime.sleep(2 * SHORTEST_PAUSE_MS * this.runtime.random());
    }
  }

  /** Makes these the newest entries, which are dropped last. `obsolete` ones go for good. */
  async renew(entries: string[], obsolete: string[] = []): Promise<void> {
    await this.remove([...entries, ...obsolete]);
    await this.add(entries);
  }

  async remove(entries: string[]): Promise<void> {
    for (const part of chunk(entries, REMOVED_AT_ONCE)) await this.removePart(part);
  }

  /** Takes back what a failed step had added, and passes its error on. */
  async undo(added: Iterable<string>, error: unknown): Promise<never> {
    await Promise.allSettled([this.remove([...added])]);
    throw error;
  }

  /** Adds these as the newest entries, and drops the oldest until so many are left. */
  async trim(keepAtMost: number, newest: string[]): Promise<void> {
    await this.remove(newest);
    await this.state.inTurn(() => this.write(newest, keepAtMost));
    // Some of the removed entries may not have been there.
    this.state.size = undefined;
  }

  /** Undefined if the store can't count. */
  async size(): Promise<number | undefined> {
    if (this.othersWritesAtStart === undefined || this.state.size === undefined) await this.count();
    return this.state.size;
  }

  /** Long enough for a write that another process had begun by `since` to land. */
  async pause(since = this.runtime.now()): Promise<void> {
    const { state, runtime } = this;
    const sleep = (ms: number): Promise<void> => runtime.sleep(ms * (1 + runtime.random() / 8));
    const usual = Math.min(LONGEST_PAUSE_MS, Math.max(SHORTEST_PAUSE_MS, 2 * state.quickCallMs));
    const left = Math.max(0, since + usual - runtime.now());
    // The count costs little time here, and shows whether anyone else writes.
    await Promise.allSettled([sleep(left), this.count()]);
    const careful = Math.min(LONGEST_PAUSE_MS, 1.1 * (SHORTEST_PAUSE_MS + 3 * state.slowCallMs));
    if (state.hasOtherWriters && careful > left) await sleep(careful - left);
  }

  /** A call costs about the same however much it adds, so a large run waits while more keeps coming. */
  private async gather(): Promise<void> {
    const { state, runtime } = this;
    if (this.checksWrites) return runtime.sleep(0);
    for (let round = 1; round <= GATHERINGS; round++) {
      const before = state.addition?.entries.length;
      await runtime.sleep(state.slowCallMs / GATHERINGS);
      if (state.addition?.entries.length === before) return;
    }
  }

  private async count(): Promise<void> {
    const { state, store } = this;
    await (state.counting ??= state.inTurn(async () => {
      state.counting = undefined;
      const counted = await store.count?.();
      if (state.size !== undefined && state.size !== counted) {
        state.hasOtherWriters = true;
        state.othersWrites++;
      }
      state.size = counted;
    }));
    this.othersWritesAtStart ??= state.othersWrites;
  }

  private async write(entries: string[], keepAtMost?: number): Promise<Set<string>> {
    const { state, store, runtime } = this;
    // n8n stores an entry twice if one call has it twice, and a removal then leaves one behind.
    const distinct = [...new Set(entries)];
    const start = runtime.now();
    const added = await twice(() => store.add(distinct, keepAtMost));
    const tookMs = runtime.now() - start;
    state.slowCallMs = Math.max(tookMs, state.slowCallMs * 0.9);
    state.quickCallMs = Math.min(tookMs, state.quickCallMs * 1.1 + 1);
    if (state.size !== undefined) state.size += added.length;
    return new Set(added);
  }

  private removePart(part: string[]): Promise<void> {
    const { state, store } = this;
    if (state.removal && state.removal.entries.length + part.length <= REMOVED_AT_ONCE) {
      state.removal.entries.push(...part);
      return state.removal.result;
    }
    const result = state.inTurn(async () => {
      if (state.removal?.entries === part) state.removal = undefined;
      await twice(() => store.remove(part));
      if (state.size !== undefined) state.size -= part.length;
    });
    state.removal = { entries: part, result };
    return result;
  }
}

/** When two processes make a step's first entry at once, or the database is busy, one call fails. */
const twice = <T>(call: () => Promise<T>): Promise<T> => call().catch(call);
