import { chunk } from '../model/batching';
import { phoneKey, withPlus } from '../model/keys';
import type { Run } from '../run/run';
import { type Change, changed, type Changes, type DoNotTextList } from './do-not-text-list';
import { type Entry, entryOf, noesOf } from './entries';
import { type Cells, readNoes, showSince, writeNoes } from './format';
import { HOLDS, type Noes } from './noes';

/** With less time than this left, what can wait is left for the next run. */
const TIME_TO_SEND_MS = 18_000;
/** A row that is there takes three requests to change. New rows go 100 to a request. */
const MOST_UPDATES_ASIDE = 1_000;

export function isLate({ client }: Run): boolean {
  const { now, deadline = Infinity } = client.api.runtime;
  return deadline - now() < TIME_TO_SEND_MS;
}

/** It is run again on the row as it stands later, and must then change nothing more. */
export type Edit = (noes: Noes) => unknown;

/** For the row's own words, should this edit give it its strongest no. */
type Why = { since?: string | null; reason?: string | null };

function rankOf(noes: Noes): number {
  const rank = HOLDS.findIndex((hold) => hold.isIn(noes));
  return rank < 0 ? Infinity : rank;
}

const toChange =
  (edits: Edit[], why: Why, now: number): Change =>
  (row) => {
    const noes = readNoes(row);
    // A row that can't be read holds everything back already.
    if (!noes) return undefined;
    const [before, rankBefore] = [writeNoes(noes), rankOf(noes)];
    for (const edit of edits) edit(noes);
    const [after, rank] = [writeNoes(noes), rankOf(noes)];
    const keys = ['texts', 'record', 'sources'] as const;
    if (keys.every((key) => before[key] === after[key])) return undefined;

    const cells: Partial<Cells> = {};
    for (const key of keys) if (after[key] !== row[key]) cells[key] = after[key];
    const usual = HOLDS[rank]?.reason ?? 'Subscribed again';
    if (rank < rankBefore)
      return { ...cells, since: why.since ?? showSince(now), reason: why.reason ?? usual };
    return rank === rankBefore && row.reason ? cells : { ...cells, reason: usual };
  };

/** Edits to the rows of several numbers, which are saved together. Every source writes through this. */
export class Edits {
  private readonly byKey = new Map<string, { phoneNumber: string; edits: Edit[]; why: Why }>();

  constructor(
    private readonly run: Run,
    private readonly list: DoNotTextList,
  ) {}

  add(phoneNumber: string, edit: Edit, why: Why = {}): void {
    const key = phoneKey(phoneNumber);
    if (!this.byKey.get(key)?.edits.push(edit))
      this.byKey.set(key, { phoneNumber: withPlus(phoneNumber), edits: [edit], why });
  }

  /** As it will be once these are saved. */
  entryOf(phoneNumber: string): Entry | undefined {
    return entryOf(this.list, phoneNumber, this.rowsOf(phoneNumber));
  }

  /** The same, and also for a row that holds nobody back. */
  noesOf(phoneNumber: string): Noes | undefined {
    const rows = this.rowsOf(phoneNumber);
    return rows.length > 0 ? noesOf(rows) : undefined;
  }

  /** Gives the numbers that the service refused. */
  save(): Promise<Set<string>> {
    return this.list.change(this.changes);
  }

  /** For what a later run would find again. All of it holds for this run, and a part is stored. */
  async saveSome(): Promise<void> {
    const { list, run, changes } = this;
    const fresh = changes.filter(([number]) => list.storedRowsOf(number).length === 0);
    const updates = changes.filter(([number, change]) => list.storedRowsOf(number).some(change));
    await list.change(fresh);
    for (const [index, portion] of chunk(updates, run.concurrency).entries()) {
      const isEnough = index > 0 && (isLate(run) || index * run.concurrency >= MOST_UPDATES_ASIDE);
      if (isEnough) list.assume(portion);
      else await list.change(portion);
    }
  }

  private get changes(): Changes {
    return [...this.byKey.values()].map(({ phoneNumber, edits, why }) => [
      phoneNumber,
      toChange(edits, why, this.run.now),
    ]);
  }

  private rowsOf(phoneNumber: string): readonly Cells[] {
    const rows = this.list.rowsOf(phoneNumber);
    const own = this.byKey.size > 0 && this.byKey.get(phoneKey(phoneNumber));
    return own ? changed(rows, phoneNumber, toChange(own.edits, own.why, this.run.now)) : rows;
  }
}
