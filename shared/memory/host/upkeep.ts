import { MARKERS } from './entries';
import type { EntrySet } from './entry-set';

/**
 * How many entries a store keeps. Every call rewrites them all, so each one slows every text down:
 * a run of a few texts keeps the least, and only entries that have to last, such as keys, get the most.
 */
export const HOST_ENTRIES = { smallRun: 75_000, usual: 150_000, lasting: 360_000 };

/** Dropping entries takes several calls, so it waits until there are this many too many. */
const SPARE_ENTRIES = 2_000;

/** Looks after a host's store as a whole: which formats it holds, and its size. */
export class Upkeep {
  /** Set by a run whose entries have to last. */
  isLasting = false;
  /** The store holds all that it can, so its oldest entries are being dropped. */
  isFull = false;
  private format1?: Promise<boolean>;
  private foundFormat1 = false;

  constructor(private readonly set: EntrySet) {}

  /** Looking for an entry of format 1 costs a slow removal, so it is done only while any are left. */
  hasFormat1(): Promise<boolean> {
    const { state } = this.set;
    if (state.isFreeOfFormat1) return Promise.resolve(false);
    return (this.format1 ??= state.formatCheck ??=
      this.lookForFormat1().finally(() => (state.formatCheck = undefined)));
  }

  /** They go with every write that is meant to stay. */
  get markers(): string[] {
    return [
      ...(this.foundFormat1 ? [MARKERS.endOfFormat1] : []),
      MARKERS.format2,
      ...(this.isLasting ? [MARKERS.lasting] : []),
    ];
  }

  /** Drops the oldest entries if there are too many, but keeps at least the run's own. */
  async trim(ownEntries: number): Promise<void> {
    const { set } = this;
    const size = await set.size();
    const isOver = (bound: number): boolean => size === undefined || size > bound + SPARE_ENTRIES;
    if (!isOver(HOST_ENTRIES.smallRun)) return;
    this.isFull = size !== undefined && size >= HOST_ENTRIES.lasting;

    const bound = async (): Promise<number> =>
      Math.min(HOST_ENTRIES.lasting, Math.max(await this.leastKept(), ownEntries));
    set.state.hasLastingEntries ||= this.isLasting;
    // Looking for the marker takes two calls, and it can only raise the bound.
    if (!isOver(await bound())) return;
    set.state.hasLastingEntries ||= (await set.find([MARKERS.lasting])).size > 0;
    if (!isOver(await bound())) return;
    await set.trim(await bound(), [
      MARKERS.format2,
      ...(set.state.hasLastingEntries ? [MARKERS.lasting] : []),
    ]);
  }

  private async leastKept(): Promise<number> {
    if (this.set.state.hasLastingEntries) return HOST_ENTRIES.lasting;
    // Format 1 has no marker for its keys, so it keeps the bound that it was written under.
    const isSmall = this.set.checksWrites && !(await this.hasFormat1());
    return isSmall ? HOST_ENTRIES.smallRun : HOST_ENTRIES.usual;
  }

  private async lookForFormat1(): Promise<boolean> {
    const { set } = this;
    if ((await set.size()) !== 0) {
      const added = await set.add([MARKERS.endOfFormat1, MARKERS.format2]);
      // Entries with no marker were written by an earlier release.
      this.foundFormat1 = added.has(MARKERS.format2);
      if (this.foundFormat1 || !added.has(MARKERS.endOfFormat1)) return true;
      await set.remove([MARKERS.endOfFormat1]);
    }
    set.state.isFreeOfFormat1 = true;
    return false;
  }
}
