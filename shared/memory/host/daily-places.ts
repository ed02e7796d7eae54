import type { EntrySet } from './entry-set';
import { placeInFormat1 } from './format-1';
import type { Upkeep } from './upkeep';

const LONGEST_STRIDE = 256;

/** A day's texts as numbered places. Whoever adds a place's entry has it, so runs may overlap. */
export class DailyPlaces {
  private readonly next: { day: string; place: number };
  private isUsedUp = false;
  /** A preview gives its places back, so it leaves no marker and checks no write. */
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

  /** Gives as many places as are wanted, or as are left. */
  async take(wanted: number, limit: number): Promise<number[]> {
    const { searches } = this.set.state;
    this.upkeep.isLasting ||= !this.isPreview;
    const taken = await this.track(this.takeNext(wanted, limit));
    if (taken.length === wanted) return taken;
    // A search holds spare places for a moment, and another worker may have given some back. So
    // before any text is refused, all places are tried once more, with no search under way.
    while (searches.size > 0 && !this.isUsedUp) await Promise.allSettled(searches);
    if (this.isUsedUp) return taken;
    const more = await this.track(this.takeAny(wanted - taken.length, limit)).catch(
      (error: unknown) => this.undo(taken, error),
    );
    return [...taken, ...more];
  }

  /** Places are taken from the lowest up, so the count ends at the first stretch with none in use. */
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

  private track(search: Promise<number[]>): Promise<number[]> {
    const { searches } = this.set.state;
    const tracked = search.finally(() => searches.delete(tracked));
    searches.add(tracked);
    return tracked;
  }

  private async takeAny(wanted: number, limit: number): Promise<number[]> {
    const taken = await this.tryPlaces(Array.from({ length: limit }, (_, place) => place));
    this.isUsedUp = taken.length < wanted;
    await this.giveBack(taken.splice(wanted));
    return taken;
  }

  private async takeNext(wanted: number, limit: number): Promise<number[]> {
    const { next } = this;
    const taken: number[] = [];
    // Places that others took are only found by trying them, so the stride grows with the misses.
    // It grows slowly, as the spare places of the last stride look used to other workers.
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

  private async openInFormat1(places: number[]): Promise<number[]> {
    if (!(await this.upkeep.hasFormat1())) return places;
    const used = await this.set.find(places.map((place) => placeInFormat1(this.day, place)));
    return places.filter((place) => !used.has(placeInFormat1(this.day, place)));
  }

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
