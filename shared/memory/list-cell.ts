import { InputError } from '../errors';

// Format version 1 of a person's cell in a memory list: "v1", then entries as id:until:owner,
// oldest first and with spaces between them. It holds hashes, and no texts or keys.

const FORMAT = 'v1';
const ENTRY = /^([\w-]+):([0-9a-z]*):([0-9a-f]*)$/;

/** The service names no limit for a cell. This many keys stay under 600 characters. */
export const ENTRIES_PER_PERSON = 40;

export const OPT_OUT = 'out';

export interface CellEntry {
  id: string;
  /** Epoch milliseconds, or Infinity. */
  until: number;
  /** The claim that holds the entry in doubt. Empty once it is settled. */
  owner: string;
}

/** Leaves out what has expired. */
export function readCell(cell: unknown, now: number): CellEntry[] {
  const [format, ...words] = String(cell || FORMAT)
    .trim()
    .split(' ');
  const entries = words.map((word) => ENTRY.exec(word));
  if (format !== FORMAT || !entries.every((entry) => entry !== null)) {
    throw new InputError(
      'Remember In',
      "this person's row in that list was edited, or written by a newer version of the connector. Update the connector, or delete the row to forget what they were sent.",
    );
  }
  return entries
    .map(([, id = '', until, owner = '']) => ({
      id,
      until: until ? parseInt(until, 36) * 1000 : Infinity,
      owner,
    }))
    .filter(({ until }) => until > now);
}

/** Past the bound, what would expire first goes, then the oldest keys. New entries and an opt-out stay. */
export function writeCell(kept: CellEntry[], added: CellEntry[] = []): string {
  const surplus = kept
    .filter(({ id }) => id !== OPT_OUT)
    .sort((a, b) => (a.until === b.until ? 0 : a.until - b.until))
    .slice(0, Math.max(0, kept.length + added.length - ENTRIES_PER_PERSON));
  const words = [...kept.filter((entry) => !surplus.includes(entry)), ...added].map(
    ({ id, until, owner }) =>
      `${id}:${until === Infinity ? '' : Math.ceil(until / 1000).toString(36)}:${owner}`,
  );
  return [FORMAT, ...words].join(' ');
}
