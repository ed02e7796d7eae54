import type { Runtime } from '../../resources';
import type { Job } from '../../resources/jobs';
import { groupBy } from '../../model/batching';
import type { OptOut, OptOutMemory } from './types';
import { type CellEntry, ENTRIES_PER_KIND, readCell, writeCell } from '../../memory/list/cell';
import { changeRows } from '../../memory/list/change';
import { JobsRead } from './jobs-read';
import { all, type MemoryRows } from '../../memory/list/rows';

/** A list keeps its rows by number. This one is set aside for fiction, and says which jobs were read. */
const JOBS_READ_ROW = '+61491570737';

const isOptOut = ({ kind }: CellEntry): boolean => kind === 'optOut';
const isJobsRead = ({ kind }: CellEntry): boolean => kind === 'jobsRead';

/** Opt-outs in a memory list. Each stands in its number's row, with the job that it came through. */
export class ListOptOuts implements OptOutMemory {
  private jobsRead = new JobsRead([]);

  constructor(
    private readonly rows: MemoryRows,
    private readonly runtime: Runtime,
  ) {}

  async unread(jobs: Job[]): Promise<Job[][]> {
    if (jobs.length === 0) return [];
    const stored = (await this.read(JOBS_READ_ROW)).find(isJobsRead);
    this.jobsRead = new JobsRead(jobs, stored?.id);
    return this.jobsRead.unread();
  }

  async keep(portion: Job[], optOuts: OptOut[]): Promise<void> {
    const standing = optOuts.filter(({ isLifted }) => !isLifted);
    const byNumber = groupBy(standing, ({ phoneNumber }) => phoneNumber);
    this.rows.expect(byNumber.size);
    await this.change([...byNumber.keys()], (entries, number) => {
      const known = entries.filter(isOptOut);
      // One with no job holds for good, so it can stand for all that a full row has no room for.
      if (known.some(({ jobId }) => jobId === undefined)) return undefined;
      const jobIds = new Set((byNumber.get(number) ?? []).map(({ jobId }) => jobId));
      for (const { jobId = 0 } of known) jobIds.delete(jobId);
      if (jobIds.size === 0) return undefined;
      const added = known.length + jobIds.size < ENTRIES_PER_KIND ? [...jobIds] : [undefined];
      return [...entries, ...added.map((jobId): CellEntry => ({ kind: 'optOut', id: '', jobId }))];
    });

    // What another run writes over this is just as true, so it is not read back.
    const ours: CellEntry = { kind: 'jobsRead', id: this.jobsRead.markAsRead(portion) };
    let hasRow = false;
    await this.rows.rewrite(JOBS_READ_ROW, async (cell) => {
      hasRow = cell !== undefined;
      const others = readCell(cell, this.runtime.now()).filter((entry) => !isJobsRead(entry));
      return hasRow ? writeCell([...others, ours]) : undefined;
    });
    if (!hasRow) await this.rows.create([[JOBS_READ_ROW, writeCell([ours])]]);
  }

  async find(phoneNumbers: string[]): Promise<Map<string, number[]>> {
    this.rows.expect(phoneNumbers.length);
    const rows = await all(phoneNumbers.map((number) => this.read(number)));
    const found = new Map<string, number[]>();
    for (const [index, number] of phoneNumbers.entries()) {
      const optOuts = rows[index]?.filter(isOptOut) ?? [];
      const jobIds = optOuts.flatMap(({ jobId }) => jobId ?? []);
      if (optOuts.length > 0) found.set(number, jobIds.length === optOuts.length ? jobIds : []);
    }
    return found;
  }

  async cameOnlyThrough(number: string, jobIds: number[]): Promise<boolean> {
    const optOuts = (await this.read(number)).filter(isOptOut);
    return optOuts.every(({ jobId = 0 }) => jobIds.includes(jobId));
  }

  forget(number: string, jobIds: number[]): Promise<void> {
    const isLifted = (entry: CellEntry): boolean =>
      isOptOut(entry) && jobIds.includes(entry.jobId ?? 0);
    return this.change([number], (entries) =>
      entries.some(isLifted) ? entries.filter((entry) => !isLifted(entry)) : undefined,
    );
  }

  private async read(phoneNumber: string): Promise<CellEntry[]> {
    return readCell(await this.rows.recent(phoneNumber), this.runtime.now());
  }

  private async change(
    phoneNumbers: string[],
    next: (entries: CellEntry[], phoneNumber: string) => CellEntry[] | undefined,
  ): Promise<void> {
    await changeRows(this.rows, this.runtime, phoneNumbers, async (entries, number) => {
      const write = next(entries, number);
      return write ? { write } : { answer: undefined };
    });
  }
}
