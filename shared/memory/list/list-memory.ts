import { randomUUID } from 'node:crypto';
import { LIMITS } from '../../limits';
import { cached } from '../../model/cache';
import { personKey } from '../../model/keys';
import type { Resources, Runtime } from '../../resources';
import { EarlierJobs, holdsOn } from '../earlier-jobs';
import { digest, expiryOf, type Identity, isCap } from '../identity';
import {
  type Answer,
  type Earlier,
  type Memory,
  noTimeToConfirm,
  type Receipt,
  type Reservation,
  strongest,
} from '../memory';
import { type CellEntry, ENTRIES_PER_KIND, readCell, surplusOf, writeCell } from './cell';
import { asAnswer, changeRows, type Decide } from './change';
import { all, MemoryRows } from './rows';
import type { ListSource } from './source';

/** Before any text was timed, it is taken to need this long from its reservation to its confirmation. */
const FIRST_GUESS_MS = 4_000;
const SPARE_TIME_MS = 3_000;

/** A reservation that is this run's. */
interface Held {
  owner: string;
  at: number;
  /** The entries whose place it took, and that hold again if it is released. */
  replaced: CellEntry[];
  jobId?: number;
}

const storedIds = ({ id, formerId }: Identity): string[] => [id, formerId ?? id].map(digest);

/** The memory in a list of the user's account, which any host and any workflow can share. */
export class ListMemory implements Memory {
  readonly scope: string;
  readonly textsAtOnce = 2 * LIMITS.batchSize;
  readonly waitsMs = [300, 700, 1_500, 2_500];
  readonly rows: MemoryRows;
  private readonly jobs: EarlierJobs;
  private readonly runtime: Runtime;
  private readonly held = new WeakMap<Reservation, Held>();
  /** By person, and then by ID: what this run has dropped from a row, and may still have to look up. */
  private readonly dropped = new Map<string, Map<string, CellEntry>>();
  /** The people who have lost a key or a window that way. */
  private readonly forgetful = new Set<string>();
  /** By kind and person: how many identities this run has. */
  private readonly expected = new Map<string, number>();
  /** The stored IDs of this run's keys. */
  private readonly ownKeys = new Set<string>();
  private slowestMs?: number;

  constructor(client: Resources, source: ListSource) {
    this.runtime = client.api.runtime;
    this.rows = new MemoryRows(client, source);
    this.scope = this.rows.scope;
    this.jobs = new EarlierJobs(client);
  }

  expect(reservations: Reservation[]): string | undefined {
    this.rows.expect(reservations.length);
    let most = 0;
    for (const { phoneNumber, identities } of reservations) {
      // A person's texts all have the same cap, which takes one entry.
      for (const identity of identities.filter((one) => !isCap(one))) {
        const name = identity.kind + personKey(phoneNumber);
        const count = (this.expected.get(name) ?? 0) + 1;
        this.expected.set(name, count);
        most = Math.max(most, count);
        if (identity.kind === 'key') this.ownKeys.add(digest(identity.id));
      }
    }
    if (most <= ENTRIES_PER_KIND) return undefined;
    return `a memory list holds ${ENTRIES_PER_KIND} texts for one number, or ${ENTRIES_PER_KIND} campaigns (half if Send At has seconds). This run has more, so some could go twice. Add Redis, and leave Remember In empty.`;
  }

  look(reservations: Reservation[]): Promise<Answer[]> {
    // Those that a look holds back never reach `expect`, and the next run brings them again.
    for (const { kind, id } of reservations.flatMap(({ identities }) => identities))
      if (kind === 'key') this.ownKeys.add(digest(id));
    this.rows.expect(reservations.length);
    const lookAt = async (reservation: Reservation): Promise<Answer> => {
      if (reservation.identities.length === 0) return undefined;
      const earlierIn = async (cell: string | undefined): Promise<Earlier | undefined> =>
        (await this.meet(reservation, readCell(cell, this.runtime.now()))).earlier;
      const earlier = await earlierIn(await this.rows.recent(reservation.phoneNumber));
      // The request that was under way when the row was first read may be over by now.
      if (earlier?.isConfirmed !== false) return earlier;
      return earlierIn(await this.rows.current(reservation.phoneNumber));
    };
    return all(reservations.map((reservation) => lookAt(reservation).catch(asAnswer)));
  }

  async reserve(reservations: Reservation[]): Promise<Answer[]> {
    const [owner, at] = [randomUUID().slice(0, 8), this.runtime.now()];
    const named = reservations.filter(({ identities }) => identities.length > 0);
    const byNumber = new Map(named.map((one) => [one.phoneNumber, one]));
    const decide: Decide<Answer> = async (cell, number) => {
      const entries = readCell(cell, this.runtime.now());
      const reservation = byNumber.get(number);
      if (!reservation || entries.some((entry) => entry.owner === owner))
        return { answer: undefined };
      const { earlier, kept } = await this.meet(reservation, entries);
      const fresh = reservation.identities
        .map((identity) => this.entryFor(identity, owner))
        .filter(({ id }) => !kept.some((entry) => entry.id === id));
      if (earlier || fresh.length === 0) return { answer: earlier };
      if (this.held.get(reservation)?.owner !== owner) this.expectTimeLeft(at);
      const replaced = entries.filter((one) => !kept.includes(one) && holdsOn(one, reservation));
      this.held.set(reservation, { owner, at, replaced });
      return { write: writeCell([...this.withinBound(number, kept), ...fresh]) };
    };
    const answers = await changeRows(this.rows, this.runtime, [...byNumber.keys()], decide);
    return reservations.map(({ phoneNumber }) => answers.get(phoneNumber));
  }

  async confirm(reservations: Reservation[], receipt: Receipt): Promise<void> {
    const factsOf = await this.jobs.describe(receipt);
    await this.rewriteOurs(reservations, (entry, reservation) => ({
      ...entry,
      ...factsOf(reservation),
      owner: undefined,
    }));
    for (const held of reservations.flatMap((one) => this.held.get(one) ?? [])) {
      held.jobId = receipt.jobId;
      this.slowestMs = Math.max(this.slowestMs ?? 0, this.runtime.now() - held.at);
    }
  }

  release(reservations: Reservation[]): Promise<void> {
    return this.rewriteOurs(reservations, ({ id }, reservation) =>
      this.held.get(reservation)?.replaced.find((entry) => entry.id === id),
    );
  }

  warningFor({ phoneNumber }: Reservation): string | undefined {
    if (!this.forgetful.has(personKey(phoneNumber))) return undefined;
    return `The memory list holds ${ENTRIES_PER_KIND} keys, and as many recent texts, for one number or for all campaigns. An older one was dropped, and could be sent again. To keep them all, add Redis to the connection and leave Remember In empty. Clearing Remember In forgets what its list holds.`;
  }

  /** What holds the text back, and the row without the entries that their jobs have freed. */
  private async meet(
    reservation: Reservation,
    entries: CellEntry[],
  ): Promise<{ earlier?: Earlier; kept: CellEntry[] }> {
    const dropped = this.dropped.get(personKey(reservation.phoneNumber));
    const [found, freed]: [Earlier[], CellEntry[]] = [[], []];
    for (const identity of reservation.identities.filter(({ holdsBack }) => holdsBack)) {
      const ids = storedIds(identity);
      const entry =
        entries.find(({ id }) => ids.includes(id)) ??
        ids.map((id) => dropped?.get(id)).find(Boolean);
      if (!entry) continue;
      const earlier = await this.jobs.judge(entry, identity, reservation);
      if (earlier) found.push({ ...earlier, isConfirmed: !entry.owner });
      else freed.push(entry);
    }
    return { earlier: strongest(found), kept: entries.filter((entry) => !freed.includes(entry)) };
  }

  private entryFor(identity: Identity, owner: string): CellEntry {
    const { kind, id, windowMs } = identity;
    return { kind, id: digest(id), until: expiryOf(identity, this.runtime.now()), owner, windowMs };
  }

  private withinBound(phoneNumber: string, entries: CellEntry[]): CellEntry[] {
    if (surplusOf(entries).length === 0) return entries;
    // The next run is likely to bring this run's keys again, so other keys go first.
    const ours = this.ownKeys;
    const surplus = surplusOf([
      ...entries.filter(({ id }) => !ours.has(id)),
      ...entries.filter(({ id }) => ours.has(id)),
    ]);
    const person = personKey(phoneNumber);
    const dropped = cached(this.dropped, person, () => new Map<string, CellEntry>());
    for (const entry of surplus) dropped.set(entry.id, entry);
    if (surplus.some(({ kind }) => kind !== 'retry')) this.forgetful.add(person);
    return entries.filter((entry) => !surplus.includes(entry));
  }

  private expectTimeLeft(from: number): void {
    const needed = 2 * (this.slowestMs ?? FIRST_GUESS_MS) + SPARE_TIME_MS;
    if ((this.runtime.deadline ?? Infinity) - from < needed) throw noTimeToConfirm();
  }

  private async rewriteOurs(
    reservations: Reservation[],
    change: (entry: CellEntry, reservation: Reservation) => CellEntry | undefined,
  ): Promise<void> {
    const rewrite = async (reservation: Reservation): Promise<void> => {
      const held = this.held.get(reservation);
      if (!held) return;
      const isOurs = ({ kind, owner, jobId }: CellEntry): boolean =>
        owner ? owner === held.owner : kind !== 'optOut' && !!jobId && jobId === held.jobId;
      await this.rows.rewrite(reservation.phoneNumber, async (cell) => {
        const entries = readCell(cell, this.runtime.now());
        if (!entries.some(isOurs)) return undefined;
        const next = entries.flatMap((one) =>
          isOurs(one) ? (change(one, reservation) ?? []) : one,
        );
        // A stranger who got no text leaves no row behind.
        if (next.length === 0) return null;
        return writeCell(this.withinBound(reservation.phoneNumber, next));
      });
    };
    await all(reservations.map(rewrite));
  }
}
