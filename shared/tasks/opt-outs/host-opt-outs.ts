import type { Job } from '../../resources/jobs';
import { groupBy } from '../../model/batching';
import type { OptOut, OptOutMemory } from './types';
import type { EntrySet } from '../../memory/host/entry-set';
import { HOST_ENTRIES, type Upkeep } from '../../memory/host/upkeep';

const FORMAT_1 = 'v1 opted out';

/** Two copies, as a look that is cut off leaves one behind. */
const copies = (prefix: string, number: string): [string, string] => [
  `${prefix} ${number} 1`,
  `${prefix} ${number} 2`,
];

const versionOf = ({ listId, unsubscribedCount }: Job): string => `${listId} ${unsubscribedCount}`;

/**
 * Opt-outs in a host's store, which can hold that a number opted out, but no list of jobs. Which
 * jobs were read is known to the process alone, so the first run after a restart reads them all.
 */
export class HostOptOuts implements OptOutMemory {
  private readonly prefix: string;
  private readonly sparePrefix: string;

  constructor(
    private readonly set: EntrySet,
    private readonly upkeep: Upkeep,
    private readonly account: string,
    /** Two runs that look at one number at once would take each other's entries for an opt-out. */
    private readonly inTurn: <T>(phoneNumbers: string[], work: () => Promise<T>) => Promise<T>,
  ) {
    this.prefix = `v2 ${account} opted out`;
    this.sparePrefix = `v2 ${account} spare opted out`;
  }

  async unread(jobs: Job[]): Promise<Job[][]> {
    const read = this.jobsRead;
    const listed = new Set(jobs.map(({ jobId }) => jobId));
    for (const jobId of read.keys()) if (!listed.has(jobId)) read.delete(jobId);
    const unread = jobs.filter((job) => read.get(job.jobId)?.version !== versionOf(job));
    return unread.length > 0 ? [unread] : [];
  }

  async keep(portion: Job[], optOuts: OptOut[]): Promise<void> {
    const standing = optOuts.filter(({ isLifted }) => !isLifted);
    const byNumber = groupBy(standing, ({ phoneNumber }) => phoneNumber);
    if (byNumber.size > 0) await this.inTurn([...byNumber.keys()], () => this.store(byNumber));
    const byJob = groupBy(optOuts, ({ jobId }) => String(jobId));
    for (const job of portion) {
      const own = byJob.get(String(job.jobId)) ?? [];
      this.jobsRead.set(job.jobId, { version: versionOf(job), optOuts: own });
    }
  }

  async find(phoneNumbers: string[]): Promise<Map<string, number[]>> {
    const all = [...this.jobsRead.values()].flatMap(({ optOuts }) => optOuts);
    const shown = groupBy(all, ({ phoneNumber }) => phoneNumber);
    const isShown = (number: string): boolean =>
      shown.get(number)?.some(({ isLifted }) => !isLifted) ?? false;
    const others = phoneNumbers.filter((number) => !isShown(number));
    const stored = await this.inTurn(others, async () => {
      const found: string[] = [];
      for (const prefix of await this.prefixes())
        found.push(...(await this.lookAt(prefix, others)));
      return found;
    });
    return new Map(
      [...phoneNumbers.filter(isShown), ...stored].map((number) => [
        number,
        (shown.get(number) ?? []).map(({ jobId }) => jobId),
      ]),
    );
  }

  cameOnlyThrough(number: string, jobIds: number[]): Promise<boolean> {
    return this.inTurn([number], async () => {
      if ((await this.upkeep.hasFormat1()) && (await this.lookAt(FORMAT_1, [number])).length > 0)
        return false;
      const [copy] = copies(this.prefix, number);
      const firsts = jobIds.map((jobId) => this.firstThrough(number, jobId));
      const found = await this.set.find([copy, this.several(number), ...firsts]);
      const isFirst = firsts.some((entry) => found.has(entry));
      return !found.has(copy) || (isFirst && !found.has(this.several(number)));
    });
  }

  async forget(number: string, jobIds: number[]): Promise<void> {
    for (const jobId of jobIds) this.jobsRead.delete(jobId);
    const entries = [
      ...copies(this.prefix, number),
      ...copies(this.sparePrefix, number),
      ...jobIds.map((jobId) => this.firstThrough(number, jobId)),
    ];
    await this.inTurn([number], async () => this.set.remove([...(await this.set.find(entries))]));
  }

  private async store(byNumber: Map<string, OptOut[]>): Promise<void> {
    const { set, upkeep } = this;
    await upkeep.hasFormat1();
    upkeep.isLasting = true;
    const people = [...byNumber].map(([number, [first, ...others]]) => ({
      number,
      first: this.firstThrough(number, first?.jobId),
      hasSeveral: others.length > 0,
    }));
    const entries = people.flatMap(({ number, first }) => [...copies(this.prefix, number), first]);
    const added = await set.add([...entries, ...upkeep.markers]);
    const several = people
      .filter(({ number, first, hasSeveral }) => {
        const wasKnown = !added.has(copies(this.prefix, number)[1]);
        return hasSeveral || (wasKnown && added.has(first));
      })
      .map(({ number }) => this.several(number));
    await set.add(several);
    upkeep.hasNewOptOuts ||= added.size > 0;
    await set.insist([...entries, ...several]);
  }

  private async lookAt(prefix: string, numbers: string[]): Promise<string[]> {
    const { set } = this;
    const withCopy = async (asked: string[], copy: 0 | 1): Promise<string[]> => {
      const found = await set.find(asked.map((number) => copies(prefix, number)[copy]));
      return asked.filter((number) => found.has(copies(prefix, number)[copy]));
    };
    const suspected = await withCopy(numbers, 0);
    const found = await withCopy(suspected, 1);
    const leftBehind = suspected.filter((number) => !found.includes(number));
    await set.remove(leftBehind.map((number) => copies(prefix, number)[0]));
    if (found.length > 0 && (await this.isFillingUp())) await this.renew(found);
    return found;
  }

  /** Makes them the newest entries. That takes a removal, so spare copies stand in meanwhile. */
  private async renew(numbers: string[]): Promise<void> {
    const spares = numbers.flatMap((number) => copies(this.sparePrefix, number));
    this.upkeep.isLasting = true;
    await this.set.add([...spares, ...this.upkeep.markers]);
    await this.set.renew(numbers.flatMap((number) => copies(this.prefix, number)));
    await this.set.remove(spares);
  }

  /** From then on, an opt-out that is still needed must not stay among the oldest entries. */
  private async isFillingUp(): Promise<boolean> {
    return ((await this.set.size()) ?? Infinity) > HOST_ENTRIES.smallRun;
  }

  private async prefixes(): Promise<string[]> {
    return [
      this.prefix,
      ...((await this.isFillingUp()) ? [this.sparePrefix] : []),
      ...((await this.upkeep.hasFormat1()) ? [FORMAT_1] : []),
    ];
  }

  private get jobsRead(): Map<number, { version: string; optOuts: OptOut[] }> {
    const { jobsRead } = this.set.state;
    const read = jobsRead.get(this.account) ?? new Map();
    jobsRead.set(this.account, read);
    return read as Map<number, { version: string; optOuts: OptOut[] }>;
  }

  private firstThrough(number: string, jobId?: number): string {
    return `${this.prefix} ${number} through ${jobId}`;
  }

  /** The store can't say which other jobs, so such an opt-out is never lifted. */
  private several(number: string): string {
    return `${this.prefix} ${number} through several`;
  }
}
