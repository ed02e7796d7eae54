/** A call to a store that has not started, and that further entries can still join. */
export interface OpenCall<T> {
  entries: string[];
  result: Promise<T>;
}

/** What one process knows about one host store. Losing it costs time, and nothing else. */
export class StoreState {
  /** The number of entries when they were last counted, kept up to date with this process's calls. */
  size?: number;
  /** Another process has written to the store. */
  hasOtherWriters = false;
  /** How often a count has shown such a write. */
  othersWrites = 0;
  /** How long the slowest of the recent calls took. Other workers are about as slow. */
  slowCallMs = 0;
  /** How long the quickest of the recent calls took, which is what a call costs on an idle machine. */
  quickCallMs = Infinity;
  isFreeOfFormat1 = false;
  /** Set while a run is finding that out. */
  formatCheck?: Promise<boolean>;
  hasLastingEntries = false;
  /** For each account: the first place of the day's limit that was not found taken. */
  readonly nextPlace = new Map<string, { day: string; place: number }>();
  /** The searches for free places that are under way. */
  readonly searches = new Set<Promise<unknown>>();

  addition?: OpenCall<Set<string>>;
  removal?: OpenCall<void>;
  counting?: Promise<void>;
  private lastCall: Promise<unknown> = Promise.resolve();

  /** Each call rewrites the whole store, so they go one at a time. */
  inTurn<T>(call: () => Promise<T>): Promise<T> {
    const result = this.lastCall.then(call);
    this.lastCall = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }
}
