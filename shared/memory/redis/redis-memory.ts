import { randomBytes } from 'node:crypto';
import { InputError, SentlyPlusError } from '../../errors';
import { checkRedis, type Redis } from '../../resources';
import type { MemoryContext } from '../context';
import { EarlierJobs, holdsOn } from '../earlier-jobs';
import { expiryOf, type Identity } from '../identity';
import {
  type Answer,
  type DailyLimit,
  type Earlier,
  isEarlier,
  LONG_WAITS_MS,
  LONGEST_REQUEST_MS,
  type Memory,
  notShared,
  type Receipt,
  type Reservation,
  strongest,
} from '../memory';
import { type Claim, inParts, keysOf, type Slot, toWrite } from './claims';
import { type Entry, keyOf, readEntry, writeEntry } from './entry';
import { CONFIRM, LOOK, RELEASE, RESERVE } from './scripts';
import { Writes } from './writes';

/** The memory in Redis: exact, however many processes share it. */
export class RedisMemory implements Memory {
  readonly scope: string;
  readonly textsAtOnce = Infinity;
  readonly waitsMs = LONG_WAITS_MS;
  private readonly counters: string[];
  private readonly jobs: EarlierJobs;
  private readonly writes: Writes;
  private readonly claims = new WeakMap<Reservation, Claim>();
  private roomCheck?: Promise<unknown>;

  constructor(
    private readonly run: MemoryContext,
    private readonly redis: Redis,
    /** A text is entered, and counted, in each of them. An n8n step that shares has its own, and then the account's. */
    private readonly spaces: string[],
    day: string,
  ) {
    this.scope = `redis ${spaces.join(' ')}`;
    this.counters = spaces.map((space) => keyOf(space, `count ${day}`));
    this.jobs = new EarlierJobs(run.client);
    this.writes = new Writes(redis, run.client.api.runtime);
  }

  async look(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]> {
    const answers: Answer[] = [];
    for (const claims of inParts(this.newClaims(reservations)))
      answers.push(...(await this.lookAt(claims, limit)));
    // A full Redis still answers a look, and would refuse the real run.
    if (this.run.dryRun && answers.includes(undefined))
      await (this.roomCheck ??= checkRedis(this.redis));
    return answers;
  }

  async reserve(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]> {
    const answers = new Map<Reservation, Answer>();
    for (let open of inParts(this.newClaims(reservations))) {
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
        await this.writeCopies(refused.map(({ claim }) => claim));
      }
    }
    return reservations.map((reservation) => answers.get(reservation));
  }

  async share(met: Map<Reservation, Answer>): Promise<void> {
    if (this.spaces.length === 1) return;
    const claims = this.newClaims([...met.keys()]);
    for (const claim of claims) {
      const earlier = met.get(claim.reservation);
      // n8n's database does not know when a window ends.
      if (!isEarlier(earlier) || (!earlier.stored && earlier.identity.kind !== 'key')) continue;
      const { identity, stored, isConfirmed } = (claim.met = earlier);
      const { jobId, jobDay, windowMs, cancelledIfGoneBefore, times } = stored ?? {};
      const facts = { jobId, jobDay, windowMs, cancelledIfGoneBefore, times };
      const until = stored ? stored.until : expiryOf(identity, claim.at);
      const isSent = (isConfirmed && jobId === undefined) || undefined;
      const slot = claim.slots.findLast((one) => one.identity.id === identity.id);
      if (slot) slot.copy = { ...facts, owner: claim.owner, until, isSent };
    }
    await this.writeCopies(claims);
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

  private async lookAt(claims: Claim[], limit?: DailyLimit): Promise<Answer[]> {
    const { previewed } = this.run;
    const counters = limit ? this.counters : [];
    const found = await this.redis.read<string[]>(LOOK, [...counters, ...keysOf(claims)], {
      counters: counters.length,
      now: this.now(),
    });
    const totals = found.splice(0, counters.length).map(Number);
    const answers = await Promise.all(
      claims.map((claim) => this.judge(claim, found.splice(0, claim.slots.length))),
    );
    await this.writeCopies(claims);
    return answers.map((answer) => {
      if (answer || !limit) return answer;
      const after = (key: string): number => (previewed.get(key) ?? 0) + limit.count;
      if (counters.some((key, c) => (totals[c] ?? 0) + after(key) > limit.most)) return 'overLimit';
      for (const key of counters) previewed.set(key, after(key));
      return undefined;
    });
  }

  /** A copy that fails holds no text back, and only warns. */
  private async writeCopies(claims: Claim[]): Promise<void> {
    const copies = claims
      .map((claim) => ({ ...claim, slots: claim.slots.filter(({ copy }) => copy) }))
      .filter(({ slots }) => slots.length > 0);
    if (this.run.dryRun || copies.length === 0) return;
    await this.write(CONFIRM, [], copies, (_, { copy, freed }) => ({
      ...(copy && writeEntry(copy, this.now())),
      freed,
    })).catch((error: unknown) => {
      for (const { met } of copies) if (met) met.caveat = notShared(error);
    });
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

  /**
   * What holds the text back, given what is in its slots. Notes the entries that their jobs have
   * freed, and those that only one of a sharing step's two spaces has.
   */
  private async judge(claim: Claim, values: string[]): Promise<Answer> {
    const { reservation, slots } = claim;
    const found: Earlier[] = [];
    const settled = new Map<Identity, Entry>();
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
      const { jobId, isSent = false } = entry;
      const isConfirmed = jobId !== undefined || isSent;
      if (earlier) found.push({ ...earlier, isConfirmed, isAbandoned, isFromHost: isSent });
      else slot.freed = value;
      // A request that is under way may yet be released, and its copy would stay.
      if (earlier && (isConfirmed || isAbandoned)) settled.set(slot.identity, entry);
    }
    for (const [index, slot] of slots.entries())
      if (!values[index] || slot.freed) slot.copy = settled.get(slot.identity);
    return (claim.met = strongest(found));
  }

  private newClaims(reservations: Reservation[]): Claim[] {
    const [owner, at] = [randomBytes(9).toString('base64url'), this.now()];
    return reservations.map((reservation, index) => {
      const slots: Slot[] = [];
      for (const identity of reservation.identities)
        for (const space of this.spaces) slots.push({ identity, key: keyOf(space, identity.id) });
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
    const answers: T[] = [];
    for (const part of inParts(claims))
      answers.push(...(await this.writes.run<T>(script, counters, toWrite(part, entryOf), limit)));
    return answers;
  }

  private now(): number {
    return this.run.client.api.runtime.now();
  }
}
