/** A call to the store that is still waiting for its turn, so more entries can join it. */
export interface OpenCall<T> {
  entries: string[];
  result: Promise<T>;
}

/**
 * What this process has learnt about one step's store, shared by all its runs. If a restart loses
 * this, runs only take longer.
 */
export class StoreState {
  /** The number of entries when they were last counted, kept up to date with this process's calls. */
  size?: number;
  /** Another process has been seen to write to the store. */
  hasOtherWriters = false;
  /** How many times a count of the store has shown that another process wrote to it. */
  othersWrites = 0;
  /**
   * How long the slowest recent call took. It stands for how long another worker's call may take.
   */
  slowCallMs = 0;
  /** How long the quickest of the recent calls took, which is what a call costs on an idle machine. */
  quickCallMs = Infinity;
  /** The store is known to hold no entries of format 1. */
  isFreeOfFormat1 = false;
  /** The check for entries of format 1 that is under way, so that other runs can share it. */
  formatCheck?: Promise<boolean>;
  /** The store is known to hold entries that have to last, such as keys. */
  hasLastingEntries = false;
  /** For each account: the place of today's Daily Limit at which the next search starts. */
  readonly nextPlace = new Map<string, { day: string; place: number }>();
  /** The searches for free places of the Daily Limit that are under way. */
  readonly searches = new Set<Promise<unknown>>();

  /** The calls that are waiting for their turn: at most one of each kind can still be joined. */
  addition?: OpenCall<Set<string>>;
  removal?: OpenCall<void>;
  counting?: Promise<void>;
  private lastCall: Promise<unknown> = Promise.resolve();

  /**
   * Runs a call after all earlier ones. Each call rewrites the whole store, so two at once would
   * undo each other.
   */
  inTurn<T>(call: () => Promise<T>): Promise<T> {
    const result = this.lastCall.then(call);
    this.lastCall = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }
}
