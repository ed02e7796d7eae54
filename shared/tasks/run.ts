import { optional, readSwitch, readWholeNumber } from '../input/values';
import { LIMITS } from '../limits';
import type { HostStore } from '../memory/entry-set';
import type { Resources } from '../resources';
import { Lookups } from './lookups';

/**
 * What earlier tries of a run did, as plain JSON. Hand the same object to a retry of the same
 * rows, and it repeats nothing that was, or may have been, done.
 */
export type Journal = Record<string, unknown>;

export interface RunOptions {
  /** True: check every row before the first write, and start nothing new after a failure. */
  stopOnError?: boolean;
  /** The IANA zone of send times that name none. */
  timeZone?: string;
  /** Requests under way at once. */
  concurrency?: unknown;
  journal?: Journal;
  /** For a sync: show what would be created or changed, and write nothing. */
  dryRun?: unknown;
}

/** What a host adds, if it can remember between runs. */
export interface HostOptions {
  store?: HostStore;
  /** Names a run and every retry of it, so that each retry knows what the others sent. */
  lineage?: { id: string; isRetry: boolean };
}

/** One step of a workflow or a Zap, over all its rows. */
export interface Run extends HostOptions {
  client: Resources;
  lookups: Lookups;
  stopOnError: boolean;
  timeZone?: string;
  concurrency: number;
  journal: Journal;
  /** Whether the caller keeps the journal for a retry. */
  keepsJournal?: boolean;
  dryRun?: boolean;
  /** When the run began. Send times are judged against it, so that every row is judged alike. */
  now: number;
}

/** A host passes an Error for a row whose fields it could not evaluate. */
export type Rows<T> = readonly (T | Error)[];

export function startRun(client: Resources, options: RunOptions & HostOptions = {}): Run {
  const concurrency = optional(options.concurrency, 'Parallel Requests', (value, field) =>
    readWholeNumber(value, field, LIMITS.concurrency),
  );
  return {
    client,
    lookups: new Lookups(client, concurrency),
    stopOnError: options.stopOnError ?? false,
    timeZone: options.timeZone,
    concurrency: concurrency ?? LIMITS.defaultConcurrency,
    journal: options.journal ?? {},
    keepsJournal: options.journal !== undefined,
    store: options.store,
    lineage: options.lineage,
    dryRun: readSwitch(options.dryRun, 'Preview Only'),
    now: client.api.runtime.now(),
  };
}
