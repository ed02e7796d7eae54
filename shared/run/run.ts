import { InputError } from '../errors';
import { optional, readSwitch, readWholeNumber, show } from '../input/values';
import { LIMITS } from '../limits';
import {
  type Execution,
  type HostStore,
  type MemoryContext,
  type ProcessState,
  thisProcess,
} from '../memory';
import { isRecord } from '../model/json';
import { readOnly, type Resources } from '../resources';
import type { Journal, LedgerRun } from './ledger';
import { Lookups } from './lookups';
import { Policy, type RulesChoice } from './policy';

export interface RunOptions extends Omit<RulesChoice, 'refusesTooManyKeys'> {
  /** True: check every row before the first write, and start nothing new after a failure. */
  stopOnError?: boolean;
  /** The IANA zone of send times that name none. */
  timeZone?: string;
  /** Requests under way at once. */
  concurrency?: unknown;
  journal?: Journal;
  /** Shows what would be sent or changed, and writes nothing. A call with no preview is refused. */
  dryRun?: unknown;
}

/** What a host adds, if it can remember between runs. */
export interface HostOptions extends Pick<RulesChoice, 'refusesTooManyKeys'> {
  store?: HostStore;
  /** Names a run and every retry of it, so that each retry knows what the others sent. */
  execution?: Execution;
  /** @deprecated Use `execution`. */
  lineage?: { id: string; isRetry: boolean };
  /** Gives rows that need a memory, and have no other, a list that is found or made for them. */
  hasAutomaticList?: boolean;
  /** The clicks that give the run a time zone, for the error of a step that needs one. */
  howToSetZone?: string;
  /** Default: the one that all runs of this process share. */
  process?: ProcessState;
}

/** One step of a workflow or a Zap, over all its rows. */
export interface Run extends Omit<HostOptions, 'process' | 'refusesTooManyKeys'>, MemoryContext {
  lookups: Lookups;
  stopOnError: boolean;
  concurrency: number;
  journal: Journal;
  /** Whether the caller keeps the journal for a retry. */
  keepsJournal?: boolean;
  dryRun?: boolean;
  /** A long Do Not Text list may be a minute old. Only for texts, which delete nobody and add no entry of their own. */
  reusesLongList?: boolean;
  policy: Policy;
  /** When the run began. Send times are judged against it, so that every row is judged alike. */
  now: number;
}

/** A host passes an Error for a row whose fields it could not evaluate. */
export type Rows<T> = readonly (T | Error)[];

/** A script may pass anything as a row. A bare value must not be taken for a row with no fields. */
export const checkedRows = <T>(rows: Rows<T>): Rows<T> =>
  rows.map((row) =>
    isRecord(row)
      ? row
      : new InputError(
          'Row',
          `expected fields with names, but got ${show(row)}. Write it like { to: "+61491570156" }, with the step's own fields.`,
        ),
  );

/** The run as its ledger is to see it. Alerts go on past a bad row, and the step fails afterwards. */
export function forLedger(run: Run, rows: Rows<unknown>): LedgerRun {
  const read = rows.filter((row) => !(row instanceof Error)).filter(isRecord);
  const goesOn = read.every((row) => run.policy.for(row).has('sendsPastBadRows'));
  const previewsEveryRow =
    run.dryRun && [{}, ...read].some((row) => run.policy.for(row).has('previewsEveryRow'));
  return { ...run, stopOnError: run.stopOnError && !goesOn, previewsEveryRow };
}

export function startRun(given: Resources, options: RunOptions & HostOptions = {}): Run {
  const concurrency = optional(options.concurrency, 'Parallel Requests', (value, field) =>
    readWholeNumber(value, field, LIMITS.concurrency),
  );
  const { lineage } = options;
  const dryRun = readSwitch(options.dryRun, 'Preview Only');
  const client = dryRun ? readOnly(given) : given;
  return {
    client,
    lookups: new Lookups(client, concurrency),
    stopOnError: options.stopOnError ?? false,
    timeZone: options.timeZone,
    concurrency: concurrency ?? LIMITS.defaultConcurrency,
    journal: options.journal ?? {},
    keepsJournal: options.journal !== undefined,
    store: options.store,
    execution: options.execution ?? (lineage && { ...lineage, formerId: lineage.id }),
    process: options.process ?? thisProcess,
    hasAutomaticList: options.hasAutomaticList,
    memoryLists: new Map(),
    previewed: new Map(),
    dryRun,
    policy: new Policy(options),
    howToSetZone: options.howToSetZone,
    now: client.api.runtime.now(),
  };
}
