import { cached } from '../model/cache';
import { personKey } from '../model/keys';
import { StoreState } from './host/store-state';

/** What the runs of one process share, so that they can't get in each other's way. */
export class ProcessState {
  private readonly turns = new Map<string, Map<string, Promise<void>>>();
  private readonly kinds = new Map<unknown, unknown>();
  private readonly stores = new Map<string, StoreState>();

  /**
   * Waits until no other run is busy with any of these numbers. All are taken at once, so two runs
   * can't wait for each other. Gives the function that ends the turn.
   */
  async takeTurn(scope: string, spellings: string[]): Promise<() => void> {
    const phoneNumbers = spellings.map(personKey);
    for (;;) {
      const turns = this.turns.get(scope);
      const busy = phoneNumbers.find((number) => turns?.has(number));
      if (busy === undefined) break;
      await turns?.get(busy);
    }
    const turns = cached(this.turns, scope, () => new Map<string, Promise<void>>());
    let end = (): void => undefined;
    const turn = new Promise<void>((resolve) => (end = resolve));
    for (const number of phoneNumbers) turns.set(number, turn);

    return () => {
      for (const number of phoneNumbers) turns.delete(number);
      if (turns.size === 0) this.turns.delete(scope);
      end();
    };
  }

  /** What a task keeps between runs, to save requests. It is made on first use. */
  kept<T>(Kind: new () => T): T {
    return cached(this.kinds, Kind, () => new Kind()) as T;
  }

  ofStore(id: string): StoreState {
    return cached(this.stores, id, () => new StoreState());
  }
}

/** The default of every run. A test passes another to stand for a second worker, or a restart. */
export const thisProcess = new ProcessState();
