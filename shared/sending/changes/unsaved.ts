import type { Telling } from '../../memory/states/telling';

/** A memory that stays down must not fill the process. */
const MOST_THINGS = 10_000;
const MOST_TELLINGS = 4;

/** The first may be the last that is certain. Of the others, the latest tell the most. */
export const fewOf = <T>(tellings: T[]): T[] =>
  tellings.filter((_, index) => index === 0 || index > tellings.length - MOST_TELLINGS);

/** By thing: what is known of its texts, and is not in the store yet. */
export class Unsaved extends Map<string, Telling[]> {
  note(key: string, telling: Telling): void {
    const others = (this.get(key) ?? []).filter(({ owner }) => owner !== telling.owner);
    this.set(key, fewOf([...others, telling]));
    for (const oldest of this.keys()) {
      if (this.size <= MOST_THINGS) break;
      this.delete(oldest);
    }
  }

  /** The stored tellings, as they would be if all had been saved. */
  over(key: string, stored: Telling[]): Telling[] {
    const own = this.get(key) ?? [];
    const known = stored.map((one) => own.find(({ owner }) => owner === one.owner) ?? one);
    // Another worker may have told them something newer meanwhile.
    const others = stored.filter((one) => !own.some(({ owner }) => owner === one.owner));
    const fresh = own.filter((one) => !known.includes(one) && one.at >= (others.at(-1)?.at ?? 0));
    const all = [...known, ...fresh].filter(({ fate }) => fate !== 'void');
    const certain = all.findLastIndex(({ fate }) => fate === 'went');
    return fewOf(all.slice(Math.max(0, certain)));
  }
}
