import { randomUUID } from 'node:crypto';
import { SentlyPlusError } from '../../errors';
import type { Runtime } from '../../resources';
import { chunk } from '../../model/batching';
import type { StoreState } from './store-state';

/**
 * The set of strings that the host keeps for one step. The only way to read it is to add entries
 * and see which were new. Each call may read and rewrite the whole set, so a call in one process
 * can wipe out what another process has just added.
 */
export interface HostStore {
  /** Names the store. It is the same in every run of one step. */
  id: string;
  /**
   * The store is lost when the process ends. That will do for a Repeat Window, but not for keys.
   */
  isVolatile?: boolean;
  /**
   * Adds entries, and gives those that were new. If the set then has more than `keepAtMost`, its
   * oldest entries are dropped.
   */
  add(entries: string[], keepAtMost?: number): Promise<string[]>;
  remove(entries: string[]): Promise<void>;
  /**
   * The number of entries. With a store that can't count, runs are slower and can't warn that it is
   * full.
   */
  count?(): Promise<number>;
}

/**
 * n8n searches the whole set for each entry that it removes, and its process is blocked meanwhile.
 */
const REMOVED_AT_ONCE = 500;
const SHORTEST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 4_000;
const ATTEMPTS = 12;
const REWRITES = 6;
const GATHERINGS = 8;

/**
 * One run's access to the host's store. Calls go to the store one at a time, and those that are
 * waiting are merged into one call.
 */
export class EntrySet {
  /** The random entries that `addAndCheck` added, to tell whether its writes had survived. */
  readonly writeIds: string[] = [];
  /**
   * The value of `othersWrites` when this run first counted the store. Only a rise after that means
   * that another process overlapped with this run.
   */
  private othersWritesAtStart?: number;
  private hasLostAWrite = false;
  /**
   * When a large run last reserved texts without checking the write. Its final check waits from
   * then.
   */
  private uncheckedAt?: number;

  constructor(
    private readonly store: HostStore,
    readonly state: StoreState,
    private readonly runtime: Runtime,
    /**
     * Whether `addAndCheck` pauses to check each write. False in a large run, where the pauses
     * would add up.
     */
    readonly checksWrites: boolean,
  ) {}

  /** Another process has written to the store while this run used it. */
  get hasMetOthers(): boolean {
    return this.hasLostAWrite || this.state.othersWrites > (this.othersWritesAtStart ?? Infinity);
  }

  /**
   * Adds entries, and gives those that were new. If two merged calls add the same entry, it is new
   * only to the first.
   */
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

  /**
   * Gives the entries that are in the store. Asking adds the missing ones, so they are removed
   * again.
   */
  async find(entries: string[]): Promise<Set<string>> {
    const absent = await this.add(entries);
    await this.remove([...absent]);
    return new Set(entries.filter((entry) => !absent.has(entry)));
  }

  /**
   * Adds entries that must not be lost, such as a text's reservation. Another process that read the
   * store just before us would wipe them out when it writes the store back. So a random entry is
   * added with them, and looked for after a pause. If that entry is gone, the write was lost, and
   * is made again.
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
   * Makes sure that earlier writes have survived: pauses, adds the entries again, and repeats while
   * any turn out to be new. A write is lost as a whole, so it is enough to check a `sample` with
   * one text of each write. Once another process has been noticed, all the entries are added.
   */
  async insist(entries: string[], sample = entries): Promise<void> {
    for (let round = 1; round <= REWRITES && entries.length > 0; round++) {
      await this.pause(this.uncheckedAt);
      if ((await this.add(this.state.hasOtherWriters ? entries : sample)).size === 0) return;
      this.state.hasOtherWriters = this.hasLostAWrite = true;
      // Wait a random time. Two workers that kept the same rhythm would wipe out each other's
      // entries in every round.
      await this.runtime.sleep(2 * SHORTEST_PAUSE_MS * this.runtime.random());
    }
  }

  /**
   * Removes and adds `entries`, so that they are the newest and are dropped last. `obsolete`
   * entries are only removed.
   */
  async renew(entries: string[], obsolete: string[] = []): Promise<void> {
    await this.remove([...entries, ...obsolete]);
    await this.add(entries);
  }

  async remove(entries: string[]): Promise<void> {
    for (const part of chunk(entries, REMOVED_AT_ONCE)) await this.removePart(part);
  }

  /** Removes the entries that a failed operation had added, and throws its error. */
  async undo(added: Iterable<string>, error: unknown): Promise<never> {
    await Promise.allSettled([this.remove([...added])]);
    throw error;
  }

  /**
   * Drops the oldest entries until `keepAtMost` are left. The entries in `newest` are added anew,
   * so that they stay.
   */
  async trim(keepAtMost: number, newest: string[]): Promise<void> {
    await this.remove(newest);
    await this.state.inTurn(() => this.write(newest, keepAtMost));
    // Some of the entries in `newest` may not have been there to remove, so the size has to be
    // counted again.
    this.state.size = undefined;
  }

  /** The number of entries, or undefined if the store can't count. */
  async size(): Promise<number | undefined> {
    if (this.othersWritesAtStart === undefined || this.state.size === undefined) await this.count();
    return this.state.size;
  }

  /**
   * Waits until any write that another process had begun by the time `since` should have finished.
   */
  async pause(since = this.runtime.now()): Promise<void> {
    const { state, runtime } = this;
    const sleep = (ms: number): Promise<void> => runtime.sleep(ms * (1 + runtime.random() / 8));
    const usual = Math.min(LONGEST_PAUSE_MS, Math.max(SHORTEST_PAUSE_MS, 2 * state.quickCallMs));
    const left = Math.max(0, since + usual - runtime.now());
    // We are waiting anyway, so count the store meanwhile. An unexpected size shows that another
    // process writes to it.
    await Promise.allSettled([sleep(left), this.count()]);
    const careful = Math.min(LONGEST_PAUSE_MS, 1.1 * (SHORTEST_PAUSE_MS + 3 * state.slowCallMs));
    if (state.hasOtherWriters && careful > left) await sleep(careful - left);
  }

  /**
   * Waits for more entries to join the next call. A call takes about as long however many entries
   * it adds, so a large run waits for as long as more keep coming.
   */
  private async gather(): Promise<void> {
    const { state, runtime } = this;
    if (this.checksWrites) return runtime.sleep(0);
    for (let round = 1; round <= GATHERINGS; round++) {
      const before = state.addition?.entries.length;
      await runtime.sleep(state.slowCallMs / GATHERINGS);
      if (state.addition?.entries.length === before) return;
    }
  }

  /**
   * Counts the store. If the size is not what our own calls have made it, another process has
   * written.
   */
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

/**
 * Makes a call again if it fails. One call can fail when the database is busy, or when two
 * processes write a step's first entry at once.
 */
const twice = <T>(call: () => Promise<T>): Promise<T> => call().catch(call);
