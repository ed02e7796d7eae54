import { SentlyPlusError } from '../../errors';
import { chunk, mapLimited } from '../../model/batching';
import { personKey } from '../../model/keys';
import type { Redis } from '../../resources';
import { keyOf } from '../redis/entry';
import { GET_ALL, SWAP } from '../redis/scripts';
import {
  type Edit,
  readTellings,
  type StateStore,
  type Telling,
  type Thing,
  unreadable,
  writeTellings,
} from './telling';

/** Upstash ends a script that runs for long. */
const THINGS_PER_CALL = 200;
const CALLS_AT_ONCE = 8;
const ATTEMPTS = 10;
/** An alert goes without its memory, so it must not wait long for one that does not answer. */
const LONGEST_CALL_MS = 5_000;

interface Found<T> {
  thing: T;
  /** One for each space; empty where there is none. */
  values: string[];
  tellings: Telling[] | Error;
}

function tellingsIn(values: string[]): Telling[] | Error {
  const read = values
    .filter(Boolean)
    .map((value) => (value.startsWith('v1 ') ? readTellings(value.slice(3)) : undefined));
  if (!read.every((one) => one !== undefined)) return unreadable('Redis', '');
  return read.sort((a, b) => (b.at(-1)?.at ?? 0) - (a.at(-1)?.at ?? 0))[0] ?? [];
}

/** Last states in Redis. Each space has a copy, and the newest counts. */
export class StatesInRedis implements StateStore {
  readonly scope: string;
  readonly space: string;
  readonly mostThings = Infinity;
  readonly holdsCount = true;

  /** `former` is where the step kept its states before it had Redis. It is only read. */
  constructor(
    private readonly redis: Redis,
    private readonly spaces: string[],
    private readonly former: StateStore,
  ) {
    this.scope = this.space = `redis states ${spaces.at(-1)}`;
  }

  async read(things: Thing[]): Promise<(Telling[] | Error)[]> {
    return (await this.find(things)).map(({ tellings }) => tellings);
  }

  async update<T extends Thing>(things: T[], edit: Edit<T>): Promise<Map<T, Error>> {
    const faults = new Map<T, Error>();
    for (let [open, attempt] = [things, 1]; open.length > 0; attempt++) {
      if (attempt > ATTEMPTS) throw new SentlyPlusError('Other runs kept changing it in Redis.');
      const swaps: { thing: T; was: string[]; value: string }[] = [];
      for (const { thing, values, tellings } of await this.find(open)) {
        if (tellings instanceof Error) faults.set(thing, tellings);
        const next = tellings instanceof Error ? undefined : await edit(tellings, thing);
        const value = next?.length ? `v1 ${writeTellings(next)}` : '';
        if (next) swaps.push({ thing, was: values, value });
      }
      const areDone = await this.inCalls(swaps, (part) =>
        this.redis.write<boolean[]>(
          SWAP,
          part.flatMap(({ thing }) => this.keysOf(thing)),
          part.map(({ was, value }) => ({ was, value })),
          LONGEST_CALL_MS,
        ),
      );
      open = swaps.filter((_, index) => !areDone[index]).map(({ thing }) => thing);
    }
    return faults;
  }

  private async find<T extends Thing>(things: T[]): Promise<Found<T>[]> {
    const all = await this.inCalls(things, (part) =>
      this.redis.read<string[]>(
        GET_ALL,
        part.flatMap((thing) => this.keysOf(thing)),
        {},
        LONGEST_CALL_MS,
      ),
    );
    const { length } = this.spaces;
    const found = things.map((thing, index) => {
      const values = all.slice(index * length, (index + 1) * length);
      return { thing, values, tellings: tellingsIn(values) };
    });
    const absent = found.filter(({ values }) => !values.some(Boolean));
    const before = absent.length > 0 ? await this.former.read(absent.map((one) => one.thing)) : [];
    for (const [index, one] of absent.entries()) one.tellings = before[index] ?? [];
    return found;
  }

  private async inCalls<T, R>(items: T[], call: (part: T[]) => Promise<R[]>): Promise<R[]> {
    return (await mapLimited(chunk(items, THINGS_PER_CALL), CALLS_AT_ONCE, call)).flat();
  }

  private keysOf({ phoneNumber, about }: Thing): string[] {
    return this.spaces.map((space) => keyOf(space, `state ${personKey(phoneNumber)} ${about}`));
  }
}
