import { LIMITS } from '../../limits';
import { HOUR_MS } from '../../model/time';
import type { Runtime } from '../../resources';
import type { MemoryContext } from '../context';
import type { Identity } from '../identity';
import {
  type Answer,
  type DailyLimit,
  type Earlier,
  type Memory,
  type Reservation,
  strongest,
} from '../memory';
import { DailyPlaces } from './daily-places';
import { Entries, type Format, format2, type Meeting, partAt, periodAt, sizeOf } from './entries';
import { EntrySet, type HostStore } from './entry-set';
import { meetInFormat1 } from './format-1';
import { HOST_ENTRIES, Upkeep } from './upkeep';

/**
 * What this run has written for one text: when, for which identities, and the entries that it
 * added.
 */
interface Held {
  at: number;
  identities: Entries[];
  added: string[];
}

const isKey = ({ kind }: Identity): boolean => kind === 'key';

const mustLast = (identity: Identity): boolean =>
  isKey(identity) || (identity.windowMs ?? 0) > HOUR_MS;

const FULL =
  "This step's memory in n8n is full, and its oldest keys are being dropped, so those people can be texted again. Redis on the credential keeps every new key. A list in Remember In keeps more too, but starts with no record of them.";

const OTHER_WORKERS =
  "Another n8n worker used this step's memory at the same time, and workers can erase each other's records, so a repeat could text someone again. Add Redis to the SentlyPlus credential to rule that out.";

/**
 * The memory of sent texts, kept in the host's store. A text is reserved by adding its `reserved`
 * entries. If one of those was there already, an earlier text has the same identity.
 */
export class HostMemory implements Memory {
  readonly scope: string;
  readonly textsAtOnce = Infinity;
  readonly waitsMs = [500, 1_000, 2_000, 3_000, 3_500];
  readonly set: EntrySet;
  readonly upkeep: Upkeep;
  readonly places: DailyPlaces;
  private readonly runtime: Runtime;
  private readonly format: Format;
  private readonly held = new Map<Reservation, Held>();
  /** The places of the Daily Limit that each text has taken. */
  private readonly placesOf = new Map<Reservation, number[]>();
  /** For each write to the store, the texts that were in it. `finish` checks one text of each. */
  private readonly writes: Reservation[][] = [];
  private expectedEntries = 0;

  /**
   * Opens the host's store for one send. A send of up to 100 texts is small, and checks each write
   * as it goes. A large send checks once, at its end.
   */
  constructor(run: MemoryContext, store: HostStore, textCount: number, day: string) {
    const { account, api } = run.client;
    const state = run.process.ofStore(store.id);
    this.scope = store.id;
    this.runtime = api.runtime;
    this.format = format2(account);
    this.set = new EntrySet(store, state, api.runtime, textCount <= LIMITS.batchSize);
    this.upkeep = new Upkeep(this.set);
    this.places = new DailyPlaces(this.set, this.upkeep, account, day);
  }

  /** Notes how many entries the run will need. Gives the problem in words if they can't all fit. */
  expect(reservations: Reservation[]): string | undefined {
    for (const { identities } of reservations) {
      this.upkeep.isLasting ||= identities.some(mustLast);
      for (const identity of identities) this.expectedEntries += sizeOf(identity);
    }
    if (this.expectedEntries <= HOST_ENTRIES.lasting) return undefined;
    const most = Math.floor((reservations.length * HOST_ENTRIES.lasting) / this.expectedEntries);
    return `n8n can remember ${most} such texts for one step, and this run has ${reservations.length}, so a repeat would text some people again. Add Redis to the credential, or choose a list in Remember In.`;
  }

  /**
   * The store can only be read by adding, so a look reserves the texts and releases them at once.
   * Its places of the Daily Limit are kept until `finish`, so that a preview's later texts find
   * them taken.
   */
  async look(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]> {
    const answers = await this.take(reservations, (entries) => this.set.add(entries));
    await this.release(reservations);
    if (!limit) return answers;
    this.places.isPreview = true;
    return this.withinLimit(reservations, answers, limit);
  }

  async reserve(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]> {
    // A large run does not check its writes as it goes. It counts the store now, so that a later
    // count can show whether another process wrote meanwhile.
    if (!this.set.checksWrites) await this.set.size();
    const isUrgent = !limit && reservations.every((one) => one.isUrgent);
    const free = await this.take(reservations, (entries) =>
      isUrgent ? this.set.add(entries) : this.set.addAndCheck(entries),
    );
    if (!limit) return free;
    const answers = await this.withinLimit(reservations, free, limit);
    await this.release(reservations.filter((_, index) => answers[index] === 'overLimit'));
    return answers;
  }

  async confirm(reservations: Reservation[]): Promise<void> {
    const entries = reservations.flatMap((reservation) => {
      const held = this.held.get(reservation);
      if (!held) return [];
      const own = held.identities.flatMap((one) => [
        one.confirmed,
        ...one.timeBits(partAt(one.identity, held.at)),
      ]);
      held.added.push(...own);
      return own;
    });
    if (entries.length === 0) return;
    this.writes.push(reservations);
    const added = await this.set.add([...entries, ...this.upkeep.markers]);
    // A stray is an entry that was there before we added it. It is either left from an old text
    // that is about to be dropped, or was added by another run's look, which will remove it again.
    // Either way we could lose it, so we wait and then write it anew.
    const strays = entries.filter((entry) => !added.has(entry));
    if (strays.length > 0) {
      await this.set.pause();
      const identities = reservations.flatMap((one) => this.held.get(one)?.identities ?? []);
      const voids = identities.filter((one) => !added.has(one.confirmed)).map((one) => one.voided);
      await this.set.renew(strays, voids);
    }
    if (this.set.checksWrites && this.set.state.hasOtherWriters) await this.set.insist(entries);
  }

  async release(reservations: Reservation[]): Promise<void> {
    const entries = reservations.flatMap((one) => this.held.get(one)?.added ?? []);
    const places = reservations.flatMap((one) => this.placesOf.get(one) ?? []);
    // Forget these texts before removing their entries. If the removal fails halfway, `finish` must
    // not write them back.
    for (const one of reservations) for (const map of [this.held, this.placesOf]) map.delete(one);
    await Promise.all([this.set.remove(entries), this.places.giveBack(places)]);
  }

  /**
   * Call this when the send has nothing more to look up, as it may drop the store's oldest entries.
   */
  async finish(): Promise<void> {
    if (this.places.isPreview) await this.release([...this.placesOf.keys()]);
    const hasSent = this.held.size > 0 || this.placesOf.size > 0;
    if (!hasSent) await this.set.remove(this.set.writeIds.splice(0));
    // A large run did not check its writes as it went, and another worker may have undone them.
    if (hasSent && !this.set.checksWrites) {
      const taken = [...this.placesOf.values()].flat().map(this.places.entryOf);
      const entriesOf = (texts: Iterable<Reservation>): string[] =>
        [...texts].flatMap((one) => this.held.get(one)?.added ?? []).concat(taken);
      const sample = this.writes.flatMap((texts) => texts.find((one) => this.held.has(one)) ?? []);
      await this.set.insist(entriesOf(this.held.keys()), entriesOf(new Set(sample)));
    }
    if (hasSent) await this.upkeep.trim(this.expectedEntries);
  }

  warningFor(): string | undefined {
    const { isFull, isLasting } = this.upkeep;
    const warnings = [isFull && isLasting && FULL, this.set.hasMetOthers && OTHER_WORKERS];
    return warnings.filter(Boolean).join(' ') || undefined;
  }

  /**
   * Takes places of the Daily Limit for the texts that are still free. Those that get none are
   * 'overLimit'.
   */
  private async withinLimit(
    reservations: Reservation[],
    answers: Answer[],
    { most, count }: DailyLimit,
  ): Promise<Answer[]> {
    const free = reservations.filter((_, index) => !answers[index]);
    const taken = await this.places.take(free.length * count, most);
    for (const one of free)
      if (count <= taken.length) this.placesOf.set(one, taken.splice(0, count));
    await this.places.giveBack(taken);
    return reservations.map(
      (one, index) => answers[index] ?? (this.placesOf.has(one) ? undefined : 'overLimit'),
    );
  }

  /**
   * Reserves the texts. For each, gives the earlier text that holds it back, or undefined if it may
   * go.
   */
  private async take(
    reservations: Reservation[],
    add: (entries: string[]) => Promise<Set<string>>,
  ): Promise<Answer[]> {
    const at = this.runtime.now();
    const former = (await this.upkeep.hasFormat1())
      ? await meetInFormat1(this.set, reservations, at)
      : [];
    const earlier = await this.judge(former, at, true);
    const free = (): Reservation[] => reservations.filter((one) => !earlier.has(one));
    // Removing entries is slow, so a large run avoids adding any that it would have to remove. It
    // reserves keys first, and the other identities only for texts that no key holds back. It also
    // adds no `voided` entry when it looks for a confirmation.
    const isSmall = this.set.checksWrites;
    const steps = isSmall ? [() => true] : [isKey, (one: Identity) => !isKey(one)];
    try {
      for (const isInStep of steps) {
        const meetings = await this.addReserved(free(), isInStep, at, add);
        for (const [reservation, found] of await this.judge(meetings, at, isSmall))
          earlier.set(reservation, found);
      }
    } catch (error) {
      await Promise.allSettled([this.release(reservations)]);
      throw error;
    }
    // Remove what was added for the texts that are held back. A failure is ignored: at worst, the
    // leftover entries make a later repeat `unknown` instead of `skipped`.
    await Promise.allSettled([this.release([...earlier.keys()])]);
    return reservations.map((reservation) => earlier.get(reservation));
  }

  /**
   * Adds the `reserved` entries of the identities that `isInStep` picks. Gives the earlier texts
   * that had some of those entries already.
   */
  private async addReserved(
    reservations: Reservation[],
    isInStep: (identity: Identity) => boolean,
    at: number,
    add: (entries: string[]) => Promise<Set<string>>,
  ): Promise<Meeting[]> {
    const wanted = reservations.flatMap((reservation) =>
      reservation.identities.filter(isInStep).map((identity) => {
        const ours = new Entries(this.format, identity, periodAt(identity, at));
        return { reservation, ours, entries: ours.reserved };
      }),
    );
    const added = await add(wanted.flatMap(({ entries }) => entries));
    this.writes.push(wanted.map(({ reservation }) => reservation));
    return wanted.flatMap(({ reservation, ours, entries }) => {
      const own = entries.filter((entry) => added.has(entry));
      if (own.length > 0) {
        const held = this.held.get(reservation) ?? { at, identities: [], added: [] };
        this.held.set(reservation, held);
        held.identities.push(ours);
        held.added.push(...own);
      }
      const theirs = own.length < entries.length && ours.met((entry) => !added.has(entry));
      return theirs && ours.identity.holdsBack ? { reservation, ours, theirs } : [];
    });
  }

  /**
   * Decides which of the earlier texts hold a new text back, and whether each was confirmed. A
   * confirmed text whose window is over holds nothing back.
   */
  private async judge(
    meetings: Meeting[],
    now: number,
    usesVoid: boolean,
  ): Promise<Map<Reservation, Earlier>> {
    const isOfLastPeriod = ({ ours, theirs }: Meeting): boolean => theirs.period < ours.period;
    const stored = await this.set.find(
      meetings.flatMap((meeting) => [
        meeting.theirs.confirmed,
        ...(usesVoid ? [meeting.theirs.voided] : []),
        ...(isOfLastPeriod(meeting) ? meeting.theirs.timeBits() : []),
      ]),
    );
    const earlier = new Map<Reservation, Earlier>();
    for (const meeting of meetings) {
      const { reservation, theirs } = meeting;
      const { identity } = theirs;
      const isConfirmed = stored.has(theirs.confirmed) && !stored.has(theirs.voided);
      const hasTime = isConfirmed && isOfLastPeriod(meeting);
      if (hasTime && partAt(identity, now) > theirs.storedPart(stored)) continue;
      const found: Earlier = { identity, isConfirmed, isFromHost: true };
      earlier.set(reservation, strongest([earlier.get(reservation) ?? found, found]) ?? found);
    }
    return earlier;
  }
}
