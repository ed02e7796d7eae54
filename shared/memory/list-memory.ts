import { randomUUID } from 'node:crypto';
import { ApiError, InputError, SentlyPlusError, StoppedError } from '../errors';
import type { Runtime } from '../http/transport';
import { LIMITS } from '../limits';
import { idKey } from '../model/keys';
import type { Resources } from '../resources';
import { type CellEntry, OPT_OUT, readCell, writeCell } from './list-cell';
import { holdsContacts, MemoryRows } from './list-rows';
import { type Answer, type Claim, digest, type Mark, type Memory, strongest } from './memory';

const ATTEMPTS = 5;
const SHORTEST_PAUSE_MS = 100;
/** A claim that can't be settled stays in doubt, so none is made with less time than this. */
const TIME_FOR_A_CLAIM_MS = 12_000;
const RUN_KEPT_MS = 30 * 86_400_000;

/** What to do with one row, given what it holds: write this cell, or stop with this answer. */
type Decide = (entries: CellEntry[], phoneNumber: string) => string | Answer;

/** Waits for all, so that no write is still under way when a failure is handled. */
async function all<T>(work: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/** The memory in a list of the user's account, which any host and any workflow can share. */
export class ListMemory implements Memory {
  readonly scope: string;
  readonly textsAtOnce = LIMITS.batchSize;
  readonly waitsMs = [300, 700, 1_500, 2_500];
  private readonly rows: MemoryRows;
  private readonly runtime: Runtime;
  private readonly owners = new WeakMap<Claim, string>();

  constructor(client: Resources, listId: string) {
    this.scope = `${client.api.root} ${idKey(listId)}`;
    this.rows = new MemoryRows(client, listId);
    this.runtime = client.api.runtime;
  }

  async claim(claims: Claim[]): Promise<Answer[]> {
    if ((this.runtime.deadline ?? Infinity) - this.runtime.now() < TIME_FOR_A_CLAIM_MS)
      throw new StoppedError('The time allowed for this step ran out. Run it again for the rest.');
    const owner = randomUUID().slice(0, 8);
    for (const claim of claims) this.owners.set(claim, owner);
    const byNumber = new Map(claims.map((claim) => [claim.phoneNumber, claim.marks]));
    try {
      const answers = await this.change([...byNumber.keys()], (entries, number) => {
        const marks = byNumber.get(number) ?? [];
        if (entries.some((entry) => entry.owner === owner)) return undefined;
        const fresh = marks.filter((mark) => !entries.some(({ id }) => id === digest(mark.id)));
        return (
          obstacle(marks, entries) ??
          (fresh.length > 0 ? writeCell(entries, this.entriesFor(fresh, owner)) : undefined)
        );
      });
      return claims.map(({ phoneNumber }) => answers.get(phoneNumber));
    } catch (error) {
      await Promise.allSettled([this.settle([], claims)]);
      throw error;
    }
  }

  peek(claims: Claim[]): Promise<Answer[]> {
    return all(
      claims.map(async ({ phoneNumber, marks }) => obstacle(marks, await this.read(phoneNumber))),
    );
  }

  async settle(sent: Claim[], certainlyNotSent: Claim[]): Promise<void> {
    const settleOne = async (claim: Claim, wasSent: boolean): Promise<void> => {
      const entries = await this.read(claim.phoneNumber);
      const isOurs = ({ owner }: CellEntry): boolean => owner === this.owners.get(claim);
      if (!entries.some(isOurs)) return;
      const settled = entries.flatMap((entry) => {
        if (!isOurs(entry)) return entry;
        return wasSent ? { ...entry, owner: '' } : [];
      });
      await this.rows.update(claim.phoneNumber, writeCell(settled));
    };
    await all([
      ...sent.map((claim) => settleOne(claim, true)),
      ...certainlyNotSent.map((claim) => settleOne(claim, false)),
    ]);
  }

  async keepOptOuts(phoneNumbers: string[]): Promise<void> {
    const optOut = { id: OPT_OUT, until: Infinity, owner: '' };
    await this.change(phoneNumbers, (entries) =>
      entries.some(({ id }) => id === OPT_OUT) ? undefined : writeCell(entries, [optOut]),
    );
  }

  async findOptOuts(phoneNumbers: string[]): Promise<Set<string>> {
    const cells = await all(phoneNumbers.map((number) => this.read(number)));
    return new Set(phoneNumbers.filter((_, at) => cells[at]?.some(({ id }) => id === OPT_OUT)));
  }

  private async read(phoneNumber: string): Promise<CellEntry[]> {
    return readCell(await this.rows.read(phoneNumber), this.runtime.now());
  }

  private entriesFor(marks: Mark[], owner: string): CellEntry[] {
    return marks.map(({ kind, id, forMs = kind === 'run' ? RUN_KEPT_MS : Infinity }) => ({
      id: digest(id),
      until: this.runtime.now() + forMs,
      owner,
    }));
  }

  /**
   * Reads and writes until `decide` is content with every row. An update can't be made conditional,
   * so it is read back once a rival that read before it has had the time to write.
   */
  private async change(phoneNumbers: string[], decide: Decide): Promise<Map<string, Answer>> {
    const answers = new Map<string, Answer>();
    let refusals = new Map<string, Error>();
    for (let attempt = 1; answers.size < phoneNumbers.length; attempt++) {
      if (attempt > ATTEMPTS)
        throw new SentlyPlusError('SentlyPlus does not keep what is written to that list.');
      const created = new Map<string, string>();
      const visit = async (number: string): Promise<void> => {
        const start = this.runtime.now();
        const cell = await this.rows.read(number);
        const next = attempted(() => decide(readCell(cell, this.runtime.now()), number));
        if (typeof next !== 'string') return void answers.set(number, next);
        if (cell === undefined && refusals.has(number))
          return void answers.set(number, refusals.get(number));
        if (cell === undefined) return void created.set(number, next);
        await this.rows.update(number, next);
        await this.runtime.sleep(pauseAfter(this.runtime.now() - start));
      };
      await all(phoneNumbers.filter((number) => !answers.has(number)).map(visit));

      const refusal = await this.rows.create(created);
      if (!refusal) for (const number of created.keys()) answers.set(number, undefined);
      refusals = refusedNumbers([...created.keys()], refusal);
    }
    return answers;
  }
}

/** In a large batch, most of the time is spent waiting for our own other requests. */
const pauseAfter = (tookMs: number): number => SHORTEST_PAUSE_MS + Math.min(tookMs, 1_000);

/** One person's unreadable row is no reason to hold back the others. */
function attempted<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function obstacle(marks: Mark[], entries: CellEntry[]): Answer {
  return strongest(
    marks.flatMap((mark) => {
      const entry = mark.isNoteOnly ? undefined : entries.find(({ id }) => id === digest(mark.id));
      return entry ? { mark, wasSent: entry.owner === '' } : [];
    }),
  );
}

/** Why each named row was refused. It counts only if no other run has made that row meanwhile. */
function refusedNumbers(phoneNumbers: string[], refusal?: ApiError): Map<string, Error> {
  return new Map(
    (refusal?.rowErrors ?? []).map(({ row, message }) => {
      const number = phoneNumbers[row - 1] ?? '';
      const problem = `To: SentlyPlus did not accept ${number} ("${message}"). Check the number.`;
      const error = new ApiError(problem, { code: refusal?.code, field: 'To' });
      return [number, /already exists/i.test(message) ? holdsContacts() : error];
    }),
  );
}
