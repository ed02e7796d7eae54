import type { EntrySet } from './entry-set';
import { allowanceEntry } from './host-entries';

const LONGEST_STRIDE = 256;

/** For each step: the first place of the day that this process has not found taken. */
const cursors = new Map<string, { day: string; next: number }>();

/** A day's texts as numbered places. Whoever adds a place's entry has it, so runs may overlap. */
export class Allowance {
  private readonly cursor: { day: string; next: number };

  constructor(
    private readonly entries: EntrySet,
    private readonly day: string,
  ) {
    const known = cursors.get(entries.id);
    this.cursor = known?.day === day ? known : { day, next: 0 };
    cursors.set(entries.id, this.cursor);
  }

  /** Gives as many places as are wanted, or as are left. */
  async take(wanted: number, limit: number): Promise<number[]> {
    const { cursor } = this;
    const taken: number[] = [];
    // Places that others took are only found by trying them, so the stride grows with each miss.
    for (let stride = 1; taken.length < wanted && cursor.next < limit; stride *= 4) {
      const count = Math.max(wanted - taken.length, Math.min(stride, LONGEST_STRIDE));
      const first = cursor.next;
      cursor.next = Math.min(limit, first + count);
      const places = Array.from({ length: cursor.next - first }, (_, index) => first + index);
      try {
        const fresh = await this.entries.record(places.map(this.entryOf));
        taken.push(...places.filter((place) => fresh.has(this.entryOf(place))));
      } catch (error) {
        cursor.next = Math.min(cursor.next, first);
        await Promise.allSettled([this.giveBack(taken)]);
        throw error;
      }
    }
    await this.giveBack(taken.splice(wanted));
    return taken;
  }

  async giveBack(places: number[]): Promise<void> {
    await this.entries.remove(places.map(this.entryOf));
    this.cursor.next = places.reduce((lowest, place) => Math.min(lowest, place), this.cursor.next);
  }

  private readonly entryOf = (place: number): string => allowanceEntry(this.day, place);
}
