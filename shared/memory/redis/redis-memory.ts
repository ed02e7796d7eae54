import { randomBytes } from 'node:crypto';
import { InputError, SentlyPlusError } from '../../errors';
import type { Redis, Resources } from '../../resources';
import { EarlierJobs, holdsOn } from '../earlier-jobs';
import { expiryOf, type Identity } from '../identity';
import {
  type Answer,
  type DailyLimit,
  type Earlier,
  LONG_WAITS_MS,
  LONGEST_REQUEST_MS,
  type Memory,
  type Receipt,
  type Reservation,
  strongest,
} from '../memory';
import { type Entry, keyOf, readEntry, writeEntry } from './entry';
import { CONFIRM, LOOK, RELEASE, RESERVE } from './scripts';
import { Writes } from './writes';

/** The place of one identity in one space. */
interface Slot {
  identity: Identity;
  key: string;
  /** An entry that is there, and that its job has freed. */
  freed?: string;
}

/** A text as the scripts know it. */
interface Claim {
  reservation: Reservation;
  /** Shared by the texts that were reserved together. */
  owner: string;
  /** Its own name in the counters. */
  name: string;
  at: number;
  slots: Slot[];
}

export interface RedisParts {
  client: Resources;
  redis: Redis;
  /** A text is entered, and counted, in each of them. */
  spaces: string[];
  day: string;
  /** By counter: the texts that this run's preview has let through. */
  previewed: Map<string, number>;
}

function keysOf(claims: Claim[]): string[] {
  const keys: string[] = [];
  for (const { slots } of claims) for (const { key } of slots) keys.push(key);
  return keys;
}

/** The memory in Redis: exact, however many processes share it. */
export class RedisMemory implements Memory {
  readonly scope: string;
  readonly textsAtOnce = Infinity;
  readonly waitsMs = LONG_WAITS_MS;
  private readonly counters: string[];
  private readonly jobs: EarlierJobs;
  private readonly writes: Writes;
  private readonly claims = new WeakMap<Reservation, Claim>();

  constructor(private readonly parts: RedisParts) {
    this.scope = `redis ${parts.spaces.join(' ')}`;
    this.counters = parts.spaces.map((space) => keyOf(space, `count ${parts.day}`));
    this.jobs = new EarlierJobs(parts.client);
    this.writes = new Writes(parts.redis, parts.client.api.runtime);
  }

  async look(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]> {
    const { redis, previewed } = this.parts;
    const claims = this.newClaims(reservations);
    const counters = limit ? this.counters : [];
    const found = await redis.read<string[]>(LOOK, [...counters, ...keysOf(claims)], {
      counters: counters.length,
      now: this.now(),
    });
    const totals = found.splice(0, counters.length).map(Number);
    const answers = await Promise.all(
      claims.map((claim) => this.judge(claim, found.splice(0, claim.slots.length))),
    );
    return answers.map((answer) => {
      if (answer || !limit) return answer;
      const after = (key: string): number => (previewed.get(key) ?? 0) + limit.count;
      if (counters.some((key, c) => (totals[c] ?? 0) + after(key) > limit.most)) return 'overLimit';
      for (const key of counters) previewed.set(key, after(key));
      return undefined;
    });
  }

  async reserve(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]> {
    const answers = new Map<Reservation, Answer>();
    let open = this.newClaims(reservations);
    // A text takes a second round if all that it met was freed by its job.
    while (open.length > 0) {
      const replies = await this.tryToReserve(open, limit);
      const refused = open
        .map((claim, index) => ({ claim, reply: replies[index] ?? [] }))
        .filter(({ reply }) => reply !== 'reserved');
      const again = refused.map(async ({ claim, reply }) => {
        this.claims.delete(claim.reservation);
        const answer = typeof reply === 'string' ? 'overLimit' : await this.judge(claim, reply);
        answers.set(claim.reservation, answer);
        return answer ? [] : [claim];
      });
      open = (await Promise.all(again)).flat();
    }
    return reservations.map((reservation) => answers.get(reservation));
  }

  async confirm(reservations: Reservation[], receipt: Receipt): Promise<void> {
    const factsOf = await this.jobs.describe(receipt);
    await this.write(CONFIRM, [], this.claimsOf(reservations), (claim, slot) =>
      this.entryFor(claim, slot, factsOf(claim.reservation)),
    );
  }

  async release(reservations: Reservation[]): Promise<void> {
    await this.write(RELEASE, this.counters, this.claimsOf(reservations), (claim, { freed }) => {
      const replaced = readEntry(freed ?? '');
      if (!replaced || !holdsOn(replaced, claim.reservation)) return {};
      return writeEntry(replaced, this.now());
    });
    for (const reservation of reservations) this.claims.delete(reservation);
  }

  private async tryToReserve(
    claims: Claim[],
    limit?: DailyLimit,
  ): Promise<('reserved' | 'overLimit' | string[])[]> {
    // Before the call, so that they can be released if its reply is lost.
    for (const claim of claims) this.claims.set(claim.reservation, claim);
    const entryOf = (claim: Claim, slot: Slot): object => ({
      ...this.entryFor(claim, slot, { at: claim.at }),
      holdsBack: slot.identity.holdsBack,
      freed: slot.freed,
    });
    try {
      return await this.write(RESERVE, limit ? this.counters : [], claims, entryOf, limit);
    } catch (error) {
      if (error instanceof SentlyPlusError && !error.maybeProcessed)
        for (const { reservation } of claims) this.claims.delete(reservation);
      throw error;
    }
  }

  /** What holds the text back, given what is in its slots. Notes the entries that their jobs have freed. */
  private async judge({ reservation, slots }: Claim, values: string[]): Promise<Answer> {
    const found: Earlier[] = [];
    for (const [index, slot] of slots.entries()) {
      const value = values[index];
      if (!value || !slot.identity.holdsBack) continue;
      const entry = readEntry(value);
      if (!entry)
        return new InputError(
          'Redis',
          'the entry for this text was edited, or written by a newer version of the connector. Update the connector.',
        );
      const earlier = await this.jobs.judge(entry, slot.identity, reservation);
      const isAbandoned = this.now() - (entry.at ?? 0) > LONGEST_REQUEST_MS;
      if (earlier) found.push({ ...earlier, isConfirmed: entry.jobId !== undefined, isAbandoned });
      else slot.freed = value;
    }
    return strongest(found);
  }

  private newClaims(reservations: Reservation[]): Claim[] {
    const [owner, at] = [randomBytes(9).toString('base64url'), this.now()];
    return reservations.map((reservation, index) => {
      const slots: Slot[] = [];
      for (const identity of reservation.identities)
        for (const space of this.parts.spaces)
          slots.push({ identity, key: keyOf(space, identity.id) });
      return { reservation, owner, name: `${owner}${index}`, at, slots };
    });
  }

  private claimsOf(reservations: Reservation[]): Claim[] {
    return reservations.map((one) => this.claims.get(one)).filter((claim) => claim !== undefined);
  }

  private entryFor({ owner, at }: Claim, { identity }: Slot, facts: Partial<Entry>): object {
    const entry = { ...facts, owner, until: expiryOf(identity, at), windowMs: identity.windowMs };
    return writeEntry(entry, this.now());
  }

  private async write<T>(
    script: string,
    counters: string[],
    claims: Claim[],
    entryOf: (claim: Claim, slot: Slot) => object,
    limit?: DailyLimit,
  ): Promise<T[]> {
    if (claims.length === 0) return [];
    // Most texts of a request have the same entries, so each is sent once, and named by its place.
    const [entries, places] = [[] as object[], new Map<string, number>()];
    function placeOf(claim: Claim, slot: Slot): number {
      const { kind, windowMs, startsAt, expiresAt, holdsBack } = slot.identity;
      const likeness = `${claim.owner} ${kind} ${windowMs} ${startsAt} ${expiresAt} ${holdsBack} ${slot.freed} ${claim.reservation.times.join()}`;
      const place = places.get(likeness) ?? entries.push(entryOf(claim, slot));
      places.set(likeness, place);
      return place;
    }
    const texts = claims.map((claim) => ({
      owner: claim.owner,
      name: counters.length > 0 ? claim.name : undefined,
      entries: claim.slots.map((slot) => placeOf(claim, slot)),
    }));
    return this.writes.run(script, counters, { keys: keysOf(claims), texts, entries }, limit);
  }

  private now(): number {
    return this.parts.client.api.runtime.now();
  }
}
