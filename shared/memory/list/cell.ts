import { InputError } from '../../errors';
import type { StoredText } from '../memory';
import type { Identity } from '../identity';

/** One entry of a row's cell, in either format. */
export interface CellEntry extends StoredText {
  kind: Identity['kind'] | 'optOut' | 'jobsRead';
  id: string;
  /** Names the reservation until it is confirmed. */
  owner?: string;
}

// A row's cell in a memory list: the format's name, then its entries, oldest first and with spaces
// between them. It holds hashes, and no texts or keys. docs/internals/other-stores.md has both formats.

/** How many entries of each kind a row keeps. The service names no limit for a cell. */
export const ENTRIES_PER_KIND = 40;

const LETTERS = { key: 'k', window: 'w', retry: 'r', optOut: 'o', jobsRead: 'j' } as const;
const KINDS = Object.keys(LETTERS) as CellEntry['kind'][];

const readNumber = (text: string | undefined, unit = 1): number | undefined =>
  text ? parseInt(text, 36) * unit : undefined;

const writeNumber = (value: number | undefined, unit = 1): string =>
  value === undefined ? '' : Math.ceil(value / unit).toString(36);

/** An entry of a cell in format 1, which is only read. */
function readFormat1(word: string): CellEntry | undefined {
  const [, id, until, owner] = /^([\w-]+):([0-9a-z]*):([0-9a-f]*)$/.exec(word) ?? [];
  if (id === undefined) return undefined;
  if (id === 'out') return { kind: 'optOut', id: '' };
  // Format 1 does not tell a window from a retry. Its ID still does, when it is looked up.
  const kind = until ? 'window' : 'key';
  return { kind, id, until: readNumber(until, 1000), owner: owner || undefined };
}

function readFormat2(word: string): CellEntry | undefined {
  const kind = KINDS.find((name) => LETTERS[name] === word[0]);
  if (!kind || !/^[\w-]+(:[0-9a-z]*){0,6}(:[\w.-]+)?$/.test(word)) return undefined;
  const [id = '', until, owner, jobId, jobDay, length, before, times] = word.slice(1).split(':');
  return {
    kind,
    id,
    until: readNumber(until, 1000),
    owner: owner || undefined,
    jobId: readNumber(jobId),
    jobDay: readNumber(jobDay),
    windowMs: readNumber(length, 1000),
    cancelledIfGoneBefore: readNumber(before, 1000),
    times: times?.split('.'),
  };
}

/** Leaves out what has expired. */
export function readCell(cell: string | undefined, now: number): CellEntry[] {
  const [format, ...words] = (cell?.trim() || 'v2').split(' ');
  const entries = words.map(format === 'v1' ? readFormat1 : readFormat2);
  if ((format !== 'v1' && format !== 'v2') || !entries.every((entry) => entry !== undefined)) {
    throw new InputError(
      'Remember In',
      "this person's row in that list was edited, or written by a newer version of the connector. Update the connector, or delete the row to forget what they were sent.",
    );
  }
  return entries.filter(({ until = Infinity }) => until > now);
}

const writeEntry = (entry: CellEntry): string =>
  [
    LETTERS[entry.kind] + entry.id,
    writeNumber(entry.until, 1000),
    entry.owner,
    writeNumber(entry.jobId),
    writeNumber(entry.jobDay),
    writeNumber(entry.windowMs, 1000),
    writeNumber(entry.cancelledIfGoneBefore, 1000),
    entry.times?.join('.'),
  ]
    .join(':')
    .replace(/:+$/, '');

export const writeCell = (entries: CellEntry[]): string =>
  ['v2', ...entries.map(writeEntry)].join(' ');

/** The first entries of each kind that has too many, and of windows the shortest. No kind pushes out another. */
export const surplusOf = (entries: CellEntry[]): CellEntry[] =>
  KINDS.flatMap((kind) =>
    entries
      .filter((entry) => entry.kind === kind)
      .sort((a, b) => (a.windowMs ?? 0) - (b.windowMs ?? 0))
      .slice(0, -ENTRIES_PER_KIND),
  );
