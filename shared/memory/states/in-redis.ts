import { SentlyPlusError } from '../../errors';
import type { Finding } from '../../errors/findings';
import { chunk, mapLimited } from '../../model/batching';
import { personKey } from '../../model/keys';
import { checkRedis, type Redis } from '../../resources';
import { notShared } from '../memory';
import { keyOf } from '../redis/entry';
import { GET_ALL, MOST_KEYS, SWAP } from '../redis/scripts';
import {
  type Edit,
  readTellings,
  type StateStore,
  type Telling,
  type Thing,
  unreadable,
  writeTellings,
} from './telling';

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

interface Swap<T> {
  thing: T;
  was: string[];
  value: string;
}

const valueOf = (tellings: Telling[]): string =>
  tellings.length > 0 ? `v1 ${writeTellings(tellings)}` : '';

const newest = (copies: Telling[][]): Telling[] =>
  copies.sort((a, b) => (b.at(-1)?.at ?? 0) - (a.at(-1)?.at ?? 0))[0] ?? [];

function tellingsIn(values: string[]): Telling[] | Error {
  const read = values
    .filter(Boolean)
    .map((value) => (value.startsWith('v1 ') ? readTellings(value.slice(3)) : undefined));
  if (!read.every((one) => one !== undefined)) return unreadable('Redis', '');
  return newest(read);
}

/** Last states in Redis. Each space has a copy, and the newest counts. */
export class StatesInRedis implements StateStore {
  readonly scope: string;
  readonly space: string;
  readonly mostThings = Infinity;
  readonly holdsCount = true;

  readonly unshared = new Map<Thing, Finding>();
  private roomCheck?: Promise<unknown>;

  /** `formers` are where the states were kept before Redis was connected. They are only read. */
  constructor(
    private readonly redis: Redis,
    private readonly spaces: string[],
    private readonly formers: StateStore[],
  ) {
    this.scope = this.space = `redis states ${spaces.at(-1)}`;
  }

  async read(things: Thing[]): Promise<(Telling[] | Error)[]> {
    const found = await this.find(things);
    if (this.spaces.length > 1) await this.share(found);
    return found.map(({ tellings }) => tellings);
  }

  async expectRoom(): Promise<void> {
    await (this.roomCheck ??= checkRedis(this.redis, LONGEST_CALL_MS));
  }

  async update<T extends Thing>(things: T[], edit: Edit<T>): Promise<Map<T, Error>> {
    const faults = new Map<T, Error>();
    for (let [open, attempt] = [things, 1]; open.length > 0; attempt++) {
      if (attempt > ATTEMPTS)
        throw new SentlyPlusError('Other runs kept changing this state in Redis. Try again.');
      const swaps: Swap<T>[] = [];
      for (const { thing, values, tellings } of await this.find(open)) {
        if (tellings instanceof Error) faults.set(thing, tellings);
        const next = tellings instanceof Error ? undefined : await edit(tellings, thing);
        if (next) swaps.push({ thing, was: values, value: valueOf(next) });
      }
      const areDone = await this.swap(swaps);
      open = swaps.filter((_, index) => !areDone[index]).map(({ thing }) => thing);
    }
    return faults;
  }

  /** Copies the states that the shared space lacks. One that it has may be another step's news. */
  private async share(found: Found<Thing>[]): Promise<void> {
    const swaps = found.flatMap(({ thing, values, tellings }) => {
      const value = tellings instanceof Error ? '' : valueOf(tellings);
      return value && !values.at(-1) ? { thing, was: values, value } : [];
    });
    await this.swap(swaps).catch((error: unknown) => {
      for (const { thing } of swaps) this.unshared.set(thing, notShared(error));
    });
  }

  private swap(swaps: Swap<Thing>[]): Promise<boolean[]> {
    return this.inCalls(swaps, (part) =>
      this.redis.write<boolean[]>(
        SWAP,
        part.flatMap(({ thing }) => this.keysOf(thing)),
        part.map(({ was, value }) => ({ was, value })),
        LONGEST_CALL_MS,
      ),
    );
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
    for (const former of absent.length > 0 ? this.formers : []) {
      const before = await former.read(absent.map(({ thing }) => thing));
      for (const [index, one] of absent.entries()) {
        const [known, more = []] = [one.tellings, before[index]];
        if (!(known instanceof Error))
          one.tellings = more instanceof Error ? more : newest([known, more]);
      }
    }
    return found;
  }

  private async inCalls<T, R>(items: T[], call: (part: T[]) => Promise<R[]>): Promise<R[]> {
    const parts = chunk(items, MOST_KEYS / this.spaces.length);
    return (await mapLimited(parts, CALLS_AT_ONCE, call)).flat();
  }

  private keysOf({ phoneNumber, about }: Thing): string[] {
    return this.spaces.map((space) => keyOf(space, `state ${personKey(phoneNumber)} ${about}`));
  }
}
