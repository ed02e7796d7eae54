import { MARKERS } from './entries';
import type { EntrySet } from './entry-set';

/**
 * The most entries that a store keeps. Every call rewrites the whole store, so a larger store makes
 * every text slower. A small run therefore trims the store to `smallRun`, and a large run to
 * `usual`. Only a store with entries that have to last, such as keys, grows to `lasting`.
 */
export const HOST_ENTRIES = { smallRun: 75_000, usual: 150_000, lasting: 360_000 };

/**
 * Trimming takes several calls, so it waits until the store is this many entries over its bound.
 */
const SPARE_ENTRIES = 2_000;

/**
 * Looks after the store as a whole: finds out whether it still holds format 1, and keeps its size
 * within bounds.
 */
export class Upkeep {
  /**
   * This run writes entries that have to last: keys, windows of over an hour, or places of a Daily
   * Limit.
   */
  isLasting = false;
  /** The store holds all that it can, so its oldest entries are being dropped. */
  isFull = false;
  private format1?: Promise<boolean>;
  private foundFormat1 = false;

  constructor(private readonly set: EntrySet) {}

  /**
   * Whether the store may still hold entries of format 1. Looking a text up in that format needs a
   * slow removal, so callers skip it once this is false.
   */
  hasFormat1(): Promise<boolean> {
    const { state } = this.set;
    if (state.isFreeOfFormat1) return Promise.resolve(false);
    return (this.format1 ??= state.formatCheck ??=
      this.lookForFormat1().finally(() => (state.formatCheck = undefined)));
  }

  /** The markers to add with every write that is meant to stay. */
  get markers(): string[] {
    return [
      ...(this.foundFormat1 ? [MARKERS.endOfFormat1] : []),
      MARKERS.format2,
      ...(this.isLasting ? [MARKERS.lasting] : []),
    ];
  }

  /**
   * Drops the oldest entries if there are too many. It keeps room for this run's `ownEntries`, up
   * to the largest bound.
   */
  async trim(ownEntries: number): Promise<void> {
    const { set } = this;
    const size = await set.size();
    const isOver = (bound: number): boolean => size === undefined || size > bound + SPARE_ENTRIES;
    if (!isOver(HOST_ENTRIES.smallRun)) return;
    this.isFull = size !== undefined && size >= HOST_ENTRIES.lasting;

    const bound = async (): Promise<number> =>
      Math.min(HOST_ENTRIES.lasting, Math.max(await this.leastKept(), ownEntries));
    set.state.hasLastingEntries ||= this.isLasting;
    // An earlier run may have marked the store as lasting, which raises the bound. Looking for that
    // marker takes two calls, so it is done only if the store is over the lower bound.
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
    // Format 1 does not mark a store that holds keys. So a store with format 1 keeps the `usual`
    // bound, which that release used.
    const isSmall = this.set.checksWrites && !(await this.hasFormat1());
    return isSmall ? HOST_ENTRIES.smallRun : HOST_ENTRIES.usual;
  }

  private async lookForFormat1(): Promise<boolean> {
    const { set } = this;
    if ((await set.size()) !== 0) {
      const added = await set.add([MARKERS.endOfFormat1, MARKERS.format2]);
      // If the store had entries but no marker of format 2, an earlier release wrote them.
      this.foundFormat1 = added.has(MARKERS.format2);
      if (this.foundFormat1 || !added.has(MARKERS.endOfFormat1)) return true;
      await set.remove([MARKERS.endOfFormat1]);
    }
    set.state.isFreeOfFormat1 = true;
    return false;
  }
}
