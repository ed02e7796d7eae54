import type { EntrySet } from './entry-set';
import { placeInFormat1 } from './format-1';
import type { Upkeep } from './upkeep';

/** How far a search for free places looks ahead in one call. */
const LONGEST_STRIDE = 256;

/**
 * Counts texts for the Daily Limit. The store can't hold a number, so a limit of 100 is the places
 * 0 to 99, each with its own entry. A run takes a place by adding that entry. Only one run can be
 * the first to add it, so runs may overlap.
 */
export class DailyPlaces {
  private readonly next: { day: string; place: number };
  private isUsedUp = false;
  /**
   * A preview gives its places back at its end, so it adds no marker and does not check its writes.
   */
  isPreview = false;

  constructor(
    private readonly set: EntrySet,
    private readonly upkeep: Upkeep,
    private readonly account: string,
    private readonly day: string,
  ) {
    const known = set.state.nextPlace.get(account);
    this.next = known?.day === day ? known : { day, place: 0 };
    set.state.nextPlace.set(account, this.next);
  }

  /** Takes `wanted` places, or as many as are left under `limit`. Gives their numbers. */
  async take(wanted: number, limit: number): Promise<number[]> {
    const { searches } = this.set.state;
    this.upkeep.isLasting ||= !this.isPreview;
    const taken = await this.track(this.takeNext(wanted, limit));
    if (taken.length === wanted) return taken;
    // The day may only look full: another search may be holding more places than it needs, or
    // another worker may have given some back. So before a text is refused, wait for this process's
    // other searches to end, and try every place once more.
    while (searches.size > 0 && !this.isUsedUp) await Promise.allSettled(searches);
    if (this.isUsedUp) return taken;
    const more = await this.track(this.takeAny(wanted - taken.length, limit)).catch(
      (error: unknown) => this.undo(taken, error),
    );
    return [...taken, ...more];
  }

  /**
   * Counts the day's used places. They are taken from 0 up, so counting stops at the first block
   * with none in use.
   */
  async countUsed(): Promise<number> {
    for (let first = 0, used = 0; ; first += LONGEST_STRIDE) {
      const places = Array.from({ length: LONGEST_STRIDE }, (_, index) => first + index);
      const open = await this.openInFormat1(places);
      const found =
        places.length - open.length + (await this.set.find(open.map(this.entryOf))).size;
      if (found === 0) return used;
      used += found;
    }
  }

  async giveBack(places: number[]): Promise<void> {
    await this.set.remove(places.map(this.entryOf));
    this.next.place = places.reduce((lowest, place) => Math.min(lowest, place), this.next.place);
  }

  private async undo(taken: number[], error: unknown): Promise<never> {
    await Promise.allSettled([this.giveBack(taken)]);
    throw error;
  }

  /** Lists a search as under way until it ends, so that `take` can wait for it. */
  private track(search: Promise<number[]>): Promise<number[]> {
    const { searches } = this.set.state;
    const tracked = search.finally(() => searches.delete(tracked));
    searches.add(tracked);
    return tracked;
  }

  /** The slow search: tries every place of the day, and gives back those that it does not need. */
  private async takeAny(wanted: number, limit: number): Promise<number[]> {
    const taken = await this.tryPlaces(Array.from({ length: limit }, (_, place) => place));
    this.isUsedUp = taken.length < wanted;
    await this.giveBack(taken.splice(wanted));
    return taken;
  }

  /** The quick search: tries the places after the last one that this process tried. */
  private async takeNext(wanted: number, limit: number): Promise<number[]> {
    const { next } = this;
    const taken: number[] = [];
    // A place that another worker took is only found by trying it. So the more places turn out to
    // be taken, the more are tried in the next call. That stride grows slowly, because any extra
    // places that it takes look used to other workers until they are given back.
    let tried = 0;
    while (taken.length < wanted && next.place < limit) {
      const stride = Math.min(Math.floor((tried - taken.length) / 4), LONGEST_STRIDE);
      const count = Math.max(wanted - taken.length, stride);
      tried += count;
      const first = next.place;
      next.place = Math.min(limit, first + count);
      const places = Array.from({ length: next.place - first }, (_, index) => first + index);
      try {
        taken.push(...(await this.tryPlaces(places)));
      } catch (error) {
        next.place = Math.min(next.place, first);
        return this.undo(taken, error);
      }
    }
    await this.giveBack(taken.splice(wanted));
    return taken;
  }

  /** Leaves out the places that an earlier release took today, in format 1. */
  private async openInFormat1(places: number[]): Promise<number[]> {
    if (!(await this.upkeep.hasFormat1())) return places;
    const used = await this.set.find(places.map((place) => placeInFormat1(this.day, place)));
    return places.filter((place) => !used.has(placeInFormat1(this.day, place)));
  }

  /** Takes those of the places that are free, and gives their numbers. */
  private async tryPlaces(places: number[]): Promise<number[]> {
    const open = await this.openInFormat1(places);
    const entries = open.map(this.entryOf);
    const added = await (this.isPreview
      ? this.set.add(entries)
      : this.set.addAndCheck([...entries, ...this.upkeep.markers]));
    return open.filter((place) => added.has(this.entryOf(place)));
  }

  readonly entryOf = (place: number): string => `v2 ${this.account} place ${this.day} ${place}`;
}
