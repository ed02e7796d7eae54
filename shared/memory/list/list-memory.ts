import { randomUUID } from 'node:crypto';
import { InputError, StoppedError } from '../../errors';
import { LIMITS } from '../../limits';
import { idKey } from '../../model/keys';
import { DAY_MS } from '../../model/time';
import type { Resources, Runtime } from '../../resources';
import { whyNothingWasSent } from '../../resources/jobs';
import { digest, type Identity } from '../identity';
import {
  type Answer,
  type Earlier,
  type Memory,
  type Receipt,
  type Reservation,
  strongest,
} from '../memory';
import { type CellEntry, ENTRIES_PER_KIND, readCell, surplusOf, writeCell } from './cell';
import { changeRows } from './change';
import { EarlierJobs } from './earlier-jobs';
import { all, MemoryRows } from './rows';

const RETRY_KEPT_MS = 30 * DAY_MS;
/** Before any text was timed, it is taken to need this long from its reservation to its confirmation. */
const FIRST_GUESS_MS = 4_000;
const SPARE_TIME_MS = 3_000;

/** A reservation that is this run's. */
interface Held {
  owner: string;
  at: number;
  /** The entries of cancelled jobs whose place it took. */
  replaced: CellEntry[];
  jobId?: number;
}

const shortTimes = ({ times }: Reservation): string[] =>
  times.map((time) => digest(time).slice(0, 5));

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
  /** By number: what this run has dropped from a row, and may still have to look up. */
  private readonly droppedFrom = new Map<string, CellEntry[]>();
  /** By kind and number: the identities that this run has. */
  private readonly expected = new Map<string, Identity[]>();
  private slowestMs?: number;

  constructor(client: Resources, listId: string) {
    this.scope = `${client.api.root} ${idKey(listId)}`;
    this.runtime = client.api.runtime;
    this.rows = new MemoryRows(client, listId);
    this.jobs = new EarlierJobs(client);
  }

  expect(reservations: Reservation[]): string | undefined {
    this.rows.expect(reservations.length);
    let most = 0;
    for (const { phoneNumber, identities } of reservations) {
      for (const identity of identities) {
        const ofKind = this.expected.get(identity.kind + phoneNumber) ?? [];
        this.expected.set(identity.kind + phoneNumber, ofKind);
        most = Math.max(most, ofKind.push(identity));
      }
    }
    if (most <= ENTRIES_PER_KIND) return undefined;
    return `a Remember In list holds ${ENTRIES_PER_KIND} texts for one number, or as many campaigns (half that if Send At has seconds), and this run has more, so a repeat would send some again. Split the run over several lists.`;
  }

  look(reservations: Reservation[]): Promise<Answer[]> {
    this.rows.expect(reservations.length);
    const lookAt = async (reservation: Reservation): Promise<Answer> => {
      const earlierIn = async (cell: string | undefined): Promise<Earlier | undefined> =>
        (await this.meet(reservation, readCell(cell, this.runtime.now()))).earlier;
      const earlier = await earlierIn(await this.rows.recent(reservation.phoneNumber));
      // The request that was under way when the row was first read may be over by now.
      if (earlier?.isConfirmed !== false) return earlier;
      return earlierIn(await this.rows.current(reservation.phoneNumber));
    };
    const asAnswer = (error: unknown): Answer | Promise<never> =>
      error instanceof InputError ? error : Promise.reject(error);
    return all(reservations.map((reservation) => lookAt(reservation).catch(asAnswer)));
  }

  async reserve(reservations: Reservation[]): Promise<Answer[]> {
    const [owner, at] = [randomUUID().slice(0, 8), this.runtime.now()];
    const byNumber = new Map(reservations.map((one) => [one.phoneNumber, one]));
    const written = new Set<Reservation>();
    try {
      const answers = await changeRows<Answer>(
        this.rows,
        this.runtime,
        [...byNumber.keys()],
        async (entries, number) => {
          const reservation = byNumber.get(number);
          if (!reservation || entries.some((entry) => entry.owner === owner))
            return { answer: undefined };
          const { earlier, kept } = await this.meet(reservation, entries);
          const fresh = reservation.identities
            .map((identity) => this.entryFor(identity, owner))
            .filter(({ id }) => !kept.some((entry) => entry.id === id));
          if (earlier || fresh.length === 0) return { answer: earlier };
          if (!written.has(reservation)) this.expectTimeLeft(at);
          written.add(reservation);
          const replaced = entries.filter((entry) => entry.times && !kept.includes(entry));
          this.held.set(reservation, { owner, at, replaced });
          return { write: [...this.withinBound(number, kept), ...fresh] };
        },
      );
      return reservations.map(({ phoneNumber }) => answers.get(phoneNumber));
    } catch (error) {
      await Promise.allSettled([this.release([...written])]);
      throw error;
    }
  }

  async confirm(reservations: Reservation[], receipt: Receipt): Promise<void> {
    const job = await this.jobs.describe(receipt);
    await this.rewriteOurs(reservations, (entry, reservation) => ({
      ...entry,
      ...job,
      owner: undefined,
      times: job.cancelledIfGoneBefore ? shortTimes(reservation) : undefined,
    }));
    for (const held of reservations.flatMap((one) => this.held.get(one) ?? [])) {
      held.jobId = receipt.jobId;
      this.slowestMs = Math.max(this.slowestMs ?? 0, this.runtime.now() - held.at);
    }
  }

  release(reservations: Reservation[]): Promise<void> {
    // A cancel still holds if the text that was to take its place did not go.
    return this.rewriteOurs(reservations, ({ id }, reservation) =>
      this.held.get(reservation)?.replaced.find((entry) => entry.id === id),
    );
  }

  /** Each row is kept within its bound as it is written. */
  async finish(): Promise<void> {}

  dropped({ phoneNumber }: Reservation): string | undefined {
    if (!this.droppedFrom.get(phoneNumber)?.some(({ kind }) => kind !== 'retry')) return undefined;
    return `The Remember In list holds ${ENTRIES_PER_KIND} keys, and as many recent texts, for one number or for all campaigns. An older one was dropped, and could be sent again.`;
  }

  /** What holds the text back, and the row without the entries that their jobs have freed. */
  private async meet(
    reservation: Reservation,
    entries: CellEntry[],
  ): Promise<{ earlier?: Earlier; kept: CellEntry[] }> {
    const known = [...entries, ...(this.droppedFrom.get(reservation.phoneNumber) ?? [])];
    const [found, freed]: [Earlier[], CellEntry[]] = [[], []];
    for (const identity of reservation.identities.filter(({ holdsBack }) => holdsBack)) {
      const ids = storedIds(identity);
      const entry = known.find(({ id }) => ids.includes(id));
      if (!entry) continue;
      const job = await this.jobs.stateOf(entry);
      // If a cancel freed the same Send At, a workflow that repeats would undo every cancel.
      const isFree =
        job === 'cancelled'
          ? !shortTimes(reservation).some((time) => entry.times?.includes(time))
          : typeof job === 'object' && whyNothingWasSent(job) !== undefined;
      // Steps that share a list may have different windows, and that of the earlier one holds.
      const { owner, jobId, windowMs = identity.windowMs } = entry;
      if (isFree) freed.push(entry);
      else
        found.push({
          identity: { ...identity, windowMs },
          isConfirmed: !owner,
          store: 'list',
          jobId,
          job,
        });
    }
    return { earlier: strongest(found), kept: entries.filter((entry) => !freed.includes(entry)) };
  }

  private entryFor({ kind, id, windowMs }: Identity, owner: string): CellEntry {
    const until = kind === 'key' ? undefined : this.runtime.now() + (windowMs ?? RETRY_KEPT_MS);
    return { kind, id: digest(id), until, owner, windowMs };
  }

  private withinBound(phoneNumber: string, entries: CellEntry[]): CellEntry[] {
    if (surplusOf(entries).length === 0) return entries;
    // The next run is likely to bring this run's keys again, so other keys go first.
    const ours = new Set(this.expected.get(`key${phoneNumber}`)?.flatMap(storedIds));
    const surplus = surplusOf([
      ...entries.filter(({ id }) => !ours.has(id)),
      ...entries.filter(({ id }) => ours.has(id)),
    ]);
    this.droppedFrom.set(phoneNumber, [...surplus, ...(this.droppedFrom.get(phoneNumber) ?? [])]);
    return entries.filter((entry) => !surplus.includes(entry));
  }

  /** A text that can't be confirmed stays in doubt, so none is reserved without the time for that. */
  private expectTimeLeft(from: number): void {
    const needed = 2 * (this.slowestMs ?? FIRST_GUESS_MS) + SPARE_TIME_MS;
    if ((this.runtime.deadline ?? Infinity) - from < needed)
      throw new StoppedError('The time allowed for this step ran out. Run it again for the rest.');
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
