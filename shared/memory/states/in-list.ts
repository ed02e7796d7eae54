import { toError } from '../../errors';
import { groupBy } from '../../model/batching';
import { personKey } from '../../model/keys';
import { MEMORY_COLUMN, STATES_COLUMN } from '../../model/list-kinds';
import { DAY_MS } from '../../model/time';
import type { Resources } from '../../resources';
import { digest } from '../identity';
import { changeRows } from '../list/change';
import { all, type Layout, MemoryRows } from '../list/rows';
import type { ListSource } from '../list/source';
import {
  type Edit,
  readTellings,
  type StateStore,
  type Telling,
  type Thing,
  unreadable,
  writeTellings,
} from './telling';

const THINGS_PER_RUN = 40;
/** Two full steps that text one person don't push each other out, and the cell is as long as a full one of keys. */
const THINGS_PER_ROW = 2 * THINGS_PER_RUN;
/** Dropping a thing that was quiet for longer than this is no news. */
const RECENT_MS = 30 * DAY_MS;

/** Every release deletes a row once its other cell is empty. This entry there keeps it from that. */
const KEEPER = ' jstates';

/** States have a cell of their own, which earlier releases neither read nor write. */
const STATES: Layout = {
  column: STATES_COLUMN,
  fieldsFor(cell, row) {
    const texts = String(row[MEMORY_COLUMN] ?? '').trim() || 'v2';
    if (cell === null && texts === `v2${KEEPER}`) return null;
    const lacksKeeper = texts.startsWith('v2') && !texts.includes(KEEPER);
    return { [STATES_COLUMN]: cell, ...(lacksKeeper && { [MEMORY_COLUMN]: texts + KEEPER }) };
  },
};

/** By the thing's hash. The one that was written longest ago comes first. */
type Things = Map<string, Telling[]>;

const unreadableCell = (): Error =>
  unreadable(
    `the memory list's column "${STATES_COLUMN}"`,
    ', or clear that cell on the SentlyPlus website',
  );

function readCell(cell = ''): Things {
  const [format, ...words] = (cell.trim() || 'v1').split(' ');
  if (format !== 'v1') throw unreadableCell();
  return new Map(
    words.map((word) => {
      const [id = '', text = ''] = word.split('=');
      const tellings = readTellings(text);
      if (!tellings) throw unreadableCell();
      return [id, tellings];
    }),
  );
}

const writeCell = (things: Things): string =>
  ['v1', ...[...things].map(([id, tellings]) => `${id}=${writeTellings(tellings)}`)].join(' ');

/** Last states in a memory list, where one cell has all of a person's things. */
export class StatesInList implements StateStore {
  readonly scope: string;
  readonly space: string;
  readonly mostThings = THINGS_PER_RUN;
  private readonly rows: MemoryRows;
  /** The things of this run, which the next is likely to bring again. */
  private readonly inUse = new Set<string>();
  private readonly forgetful = new Set<string>();

  /** `stepId` is for a step that has its things to itself. */
  constructor(
    private readonly client: Resources,
    source: ListSource,
    private readonly stepId = '',
  ) {
    this.rows = new MemoryRows(client, source, STATES);
    this.scope = this.rows.scope;
    this.space = `${this.scope} ${stepId}`;
  }

  async read(things: Thing[]): Promise<(Telling[] | Error)[]> {
    for (const thing of things) this.inUse.add(this.idOf(thing));
    if (!(await this.rows.hasColumn())) return things.map(() => []);
    const byPerson = groupBy(things, ({ phoneNumber }) => personKey(phoneNumber));
    if (byPerson.size > 1) this.rows.expect(byPerson.size, { savesRequests: true });
    const cells = new Map<string, Things | Error>();
    await all(
      [...byPerson].map(async ([person, [first]]) => {
        const cell = await this.rows.recent(first?.phoneNumber ?? '');
        try {
          cells.set(person, readCell(cell));
        } catch (error) {
          cells.set(person, toError(error));
        }
      }),
    );
    return things.map((thing) => {
      const cell = cells.get(personKey(thing.phoneNumber));
      return cell instanceof Error ? cell : (cell?.get(this.idOf(thing)) ?? []);
    });
  }

  async update<T extends Thing>(
    things: T[],
    edit: Edit<T>,
    isContested: boolean,
  ): Promise<Map<T, Error>> {
    const byPerson = groupBy(things, ({ phoneNumber }) => personKey(phoneNumber));
    const byNumber = new Map([...byPerson.values()].map((own) => [own[0]?.phoneNumber ?? '', own]));
    const edited = (cell: string | undefined, number: string): Promise<string | null | undefined> =>
      this.edited(readCell(cell), byNumber.get(number) ?? [], edit);

    // One read and one write do for a row that is there, if nobody else wants the same.
    const left = isContested ? [...byNumber.keys()] : [];
    const rewrite = (number: string): Promise<void> =>
      this.rows.rewrite(number, async (cell) =>
        cell === undefined ? void left.push(number) : edited(cell, number),
      );
    if (!isContested) await all([...byNumber.keys()].map(rewrite));
    const answers = await changeRows(this.rows, this.client.api.runtime, left, async (...row) => {
      const write = await edited(...row);
      return write ? { write } : { answer: undefined };
    });
    return new Map(
      [...answers].flatMap(([number, fault]) =>
        fault ? (byNumber.get(number) ?? []).map((thing) => [thing, fault] as const) : [],
      ),
    );
  }

  warningFor({ phoneNumber }: Thing): string | undefined {
    if (!this.forgetful.has(personKey(phoneNumber))) return undefined;
    return `The memory list holds the states of ${THINGS_PER_ROW} things for one number. The oldest was dropped, and could be told again. Redis keeps them all.`;
  }

  /** Undefined if nothing changes, and null if nothing is left. */
  private async edited<T extends Thing>(
    stored: Things,
    things: T[],
    edit: Edit<T>,
  ): Promise<string | null | undefined> {
    let isChanged = false;
    for (const thing of things) {
      const id = this.idOf(thing);
      const tellings = await edit(stored.get(id) ?? [], thing);
      if (!tellings) continue;
      isChanged = true;
      stored.delete(id);
      if (tellings.length > 0) stored.set(id, tellings);
      this.keepInBound(stored, thing);
    }
    if (!isChanged) return undefined;
    return stored.size > 0 ? writeCell(stored) : null;
  }

  /** A thing that is back to normal goes first: having been told that is like having been told nothing. */
  private keepInBound(stored: Things, { phoneNumber }: Thing): void {
    if (stored.size <= THINGS_PER_ROW) return;
    const others = [...stored].filter(([id]) => !this.inUse.has(id));
    const normal =
      others.find(([, tellings]) => tellings.every(({ isNormal }) => isNormal)) ??
      [...stored].find(([, tellings]) => tellings.at(-1)?.isNormal && !tellings.at(-1)?.isDated);
    const [id = '', tellings = []] = normal ?? others[0] ?? [];
    stored.delete(id);
    if (!normal && tellings.some(({ at }) => at > this.client.api.runtime.now() - RECENT_MS))
      this.forgetful.add(personKey(phoneNumber));
  }

  private idOf({ about }: Thing): string {
    return digest(`${this.stepId}\n${about}`);
  }
}
