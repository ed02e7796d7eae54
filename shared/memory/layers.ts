import type { Identity } from './identity';
import {
  type Answer,
  type DailyLimit,
  isEarlier,
  type Memory,
  type Receipt,
  type Reservation,
} from './memory';

/** A store that a step has left, and that is only read. */
export interface FormerStore {
  expect?(reservations: Reservation[]): void;
  isEmpty(): Promise<boolean>;
  look(reservations: Reservation[]): Promise<Answer[]>;
  /** Adds what it counted today to the count of the store that took its place. */
  carryCount?(): Promise<void>;
}

/**
 * One memory out of several stores. `main` holds the texts, and `counter` the day's count, which a
 * list can't keep. `formers` are the stores whose place `counter` has taken. Where `main` holds
 * states, `counter` holds the texts' identities too.
 */
export class Layers implements Memory {
  readonly scope: string;
  readonly textsAtOnce: number;
  readonly waitsMs: number[];
  /** What stands for each text in the counter. */
  private readonly counted = new WeakMap<Reservation, Reservation>();

  constructor(
    private readonly main: Memory,
    private readonly counter: Memory,
    private readonly formers: FormerStore[] = [],
    private readonly holdsStates = false,
  ) {
    this.scope = main.scope;
    this.textsAtOnce = main.textsAtOnce;
    this.waitsMs = main.waitsMs;
  }

  expect(reservations: Reservation[]): string | undefined {
    if (this.main === this.counter) for (const one of this.formers) one.expect?.(reservations);
    const named = reservations.filter((one) => this.identitiesOf(one).length > 0);
    if (named.length > 0) return this.counter.expect?.(named);
    return this.main.expect?.(reservations);
  }

  look(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]> {
    return this.ask('look', reservations, limit);
  }

  reserve(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]> {
    return this.ask('reserve', reservations, limit);
  }

  async confirm(reservations: Reservation[], receipt: Receipt): Promise<void> {
    const counted = reservations.flatMap((one) => this.counted.get(one) ?? []);
    const named = counted.filter(({ identities }) => identities.length > 0);
    // One after the other, as both may write the same row of a list.
    await this.main
      .confirm(reservations, receipt)
      .finally(() => named.length > 0 && this.counter.confirm(named, receipt));
  }

  async release(reservations: Reservation[]): Promise<void> {
    const counted = reservations.flatMap((one) => this.counted.get(one) ?? []);
    await this.main.release(reservations).finally(() => this.counter.release(counted));
  }

  warningFor(reservation: Reservation): string | undefined {
    const counted = this.counted.get(reservation);
    return this.main.warningFor?.(reservation) ?? (counted && this.counter.warningFor?.(counted));
  }

  private async ask(
    method: 'look' | 'reserve',
    reservations: Reservation[],
    limit?: DailyLimit,
  ): Promise<Answer[]> {
    const { main, counter } = this;
    const isOneStore = main === counter;
    const formers: FormerStore[] = [];
    for (const one of isOneStore || limit ? this.formers : [])
      if (!(await one.isEmpty())) formers.push(one);
    if (isOneStore && formers.length === 0) return main[method](reservations, limit);

    const first = await main[method](reservations);
    const later = new Map<Reservation, Answer>();
    async function askAboutFree(ask: (free: Reservation[]) => Promise<Answer[]>): Promise<void> {
      const free = reservations.filter((one, index) => !first[index] && !later.has(one));
      const answers = free.length > 0 ? await ask(free) : [];
      free.forEach((one, index) => answers[index] && later.set(one, answers[index]));
    }
    for (const one of isOneStore ? formers : []) await askAboutFree((free) => lookIn(one, free));
    const counts = reservations.every((one) => one.goesUncounted) ? undefined : limit;
    if (counts) for (const one of formers) await one.carryCount?.();
    if (counts || reservations.some((one) => this.identitiesOf(one).length > 0))
      await askAboutFree((free) => counter[method](free.map(this.toCounted), counts));
    if (method === 'reserve') await main.release([...later.keys()]);
    await main.share?.(later);
    return reservations.map((one, index) => first[index] ?? later.get(one));
  }

  /** Those that the counter holds. */
  private identitiesOf({ identities, goesUncapped }: Reservation): Identity[] {
    return this.holdsStates && !goesUncapped ? identities : [];
  }

  private readonly toCounted = (reservation: Reservation): Reservation => {
    const counted = { ...reservation, identities: this.identitiesOf(reservation) };
    this.counted.set(reservation, counted);
    return counted;
  };
}

async function lookIn(former: FormerStore, reservations: Reservation[]): Promise<Answer[]> {
  const asked = reservations.map((one) => ({
    ...one,
    identities: one.identities.filter(({ holdsBack }) => holdsBack),
  }));
  if (asked.every(({ identities }) => identities.length === 0)) return [];
  // No run confirms a text there any more, so none is waited for.
  return (await former.look(asked)).map((answer) =>
    isEarlier(answer) ? { ...answer, isAbandoned: true } : answer,
  );
}
