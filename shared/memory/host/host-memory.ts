import { HOUR_MS } from '../../model/time';
import type { Identity } from '../identity';
import { type Answer, type Earlier, type Memory, type Reservation, strongest } from '../memory';
import type { DailyPlaces } from './daily-places';
import { eighthAt, Entries, type Format, FORMAT_1, periodAt, sizeOf } from './entries';
import type { EntrySet } from './entry-set';
import { HOST_ENTRIES, type Upkeep } from './upkeep';

/** A new text's entries, and those of the earlier text that it met. */
interface Meeting {
  reservation: Reservation;
  ours: Entries;
  theirs: Entries;
}

/** A reservation that is this run's. */
interface Held {
  at: number;
  identities: Entries[];
  added: string[];
}

export interface HostParts {
  scope: string;
  set: EntrySet;
  upkeep: Upkeep;
  format: Format;
  places: DailyPlaces;
  now(): number;
}

const isKey = ({ kind }: Identity): boolean => kind === 'key';

const mustLast = (identity: Identity): boolean =>
  isKey(identity) || (identity.windowMs ?? 0) > HOUR_MS;

const FULL =
  "This step's memory in n8n is full, and its oldest keys and opt-outs are being dropped, so those people can be texted again. A list in Remember In keeps more, but starts with no record of them.";

/** The memory in a host's own store. */
export class HostMemory implements Memory {
  readonly scope: string;
  readonly textsAtOnce = Infinity;
  readonly waitsMs = [500, 1_000, 2_000, 3_000, 3_500];
  private readonly set: EntrySet;
  private readonly held = new Map<Reservation, Held>();
  private expectedEntries = 0;

  constructor(private readonly parts: HostParts) {
    this.scope = parts.scope;
    this.set = parts.set;
  }

  expect(reservations: Reservation[]): string | undefined {
    for (const { identities } of reservations) {
      this.parts.upkeep.isLasting ||= identities.some(mustLast);
      for (const identity of identities) this.expectedEntries += sizeOf(identity);
    }
    if (this.expectedEntries <= HOST_ENTRIES.lasting) return undefined;
    const most = Math.floor((reservations.length * HOST_ENTRIES.lasting) / this.expectedEntries);
    return `n8n can remember ${most} such texts for one step, and this run has ${reservations.length}, so a repeat would text some people again. Choose a list in Remember In.`;
  }

  async look(reservations: Reservation[]): Promise<Answer[]> {
    const answers = await this.take(reservations, (entries) => this.set.add(entries));
    await this.release(reservations);
    return answers;
  }

  reserve(reservations: Reservation[]): Promise<Answer[]> {
    return this.take(reservations, (entries) => this.set.addAndCheck(entries));
  }

  async confirm(reservations: Reservation[]): Promise<void> {
    const entries = reservations.flatMap((reservation) => {
      const held = this.held.get(reservation);
      if (!held) return [];
      const own = held.identities.flatMap((one) => [
        one.confirmed,
        ...one.timeBits(eighthAt(one.identity, held.at)),
      ]);
      held.added.push(...own);
      return own;
    });
    if (entries.length === 0) return;
    const added = await this.set.add([...entries, ...this.parts.upkeep.markers]);
    // These were left by a text that is being dropped, or by a look that will take them out again.
    const strays = entries.filter((entry) => !added.has(entry));
    if (strays.length > 0) {
      await this.set.pause();
      const identities = reservations.flatMap((one) => this.held.get(one)?.identities ?? []);
      const voids = identities.filter((one) => !added.has(one.confirmed)).map((one) => one.voided);
      await this.set.renew(strays, voids);
    }
    await this.set.insist(entries);
  }

  async release(reservations: Reservation[]): Promise<void> {
    await this.set.remove(reservations.flatMap((one) => this.held.get(one)?.added ?? []));
    for (const reservation of reservations) this.held.delete(reservation);
  }

  async finish(): Promise<void> {
    const { upkeep, places } = this.parts;
    const hasSent = this.held.size > 0 || places.hasAny;
    if (!hasSent) await this.set.remove(this.set.writeIds.splice(0));
    if (hasSent || upkeep.hasNewOptOuts) await upkeep.trim(this.expectedEntries);
  }

  dropped(): string | undefined {
    const { isFull, isLasting } = this.parts.upkeep;
    return isFull && isLasting ? FULL : undefined;
  }

  private async take(
    reservations: Reservation[],
    add: (entries: string[]) => Promise<Set<string>>,
  ): Promise<Answer[]> {
    const at = this.parts.now();
    const earlier = await this.lookInFormat1(reservations, at);
    const free = (): Reservation[] => reservations.filter((one) => !earlier.has(one));
    // Taking entries back is slow. So a large run adds nothing else for a text that its key holds
    // back, and no void entry when it looks.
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
    // Entries that stay by mistake only put a text in doubt that was held back anyway.
    await Promise.allSettled([this.release([...earlier.keys()])]);
    return reservations.map((reservation) => earlier.get(reservation));
  }

  private async addReserved(
    reservations: Reservation[],
    isInStep: (identity: Identity) => boolean,
    at: number,
    add: (entries: string[]) => Promise<Set<string>>,
  ): Promise<Meeting[]> {
    const wanted = reservations.flatMap((reservation) =>
      reservation.identities.filter(isInStep).map((identity) => {
        const ours = new Entries(this.parts.format, identity, periodAt(identity, at));
        return { reservation, ours, entries: ours.reserved };
      }),
    );
    const added = await add(wanted.flatMap(({ entries }) => entries));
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

  private async lookInFormat1(
    reservations: Reservation[],
    at: number,
  ): Promise<Map<Reservation, Earlier>> {
    if (!(await this.parts.upkeep.hasFormat1())) return new Map();
    const asked = reservations.flatMap((reservation) =>
      reservation.identities
        .filter(({ holdsBack, formerId }) => holdsBack && formerId)
        .map((one) => ({ reservation, ours: new Entries(FORMAT_1, one, periodAt(one, at)) })),
    );
    // Any text that still counts has the present period, so the next is asked about only then.
    const present = await this.set.find(asked.flatMap(({ ours }) => ours.reserved.slice(0, 1)));
    const met = asked.filter(({ ours }) => ours.reserved.some((entry) => present.has(entry)));
    const next = await this.set.find(met.flatMap(({ ours }) => ours.reserved.slice(1)));
    const meetings = met.flatMap(({ reservation, ours }) => {
      const theirs = ours.met((entry) => present.has(entry) || next.has(entry));
      return theirs ? { reservation, ours, theirs } : [];
    });
    return this.judge(meetings, at, true);
  }

  /** Finds out which of the earlier texts were confirmed, and leaves out those whose window is over. */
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
      if (hasTime && eighthAt(identity, now) > theirs.storedEighth(stored)) continue;
      const found: Earlier = { identity, isConfirmed, store: 'host' };
      earlier.set(reservation, strongest([earlier.get(reservation) ?? found, found]) ?? found);
    }
    return earlier;
  }
}
