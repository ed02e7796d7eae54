import type { CellEntry } from './entry';

/** An entry of a cell in format 1, which is only read. */
export function readFormat1(word: string): CellEntry | undefined {
  const [, id, until, owner] = /^([\w-]+):([0-9a-z]*):([0-9a-f]*)$/.exec(word) ?? [];
  if (id === undefined) return undefined;
  if (id === 'out') return { kind: 'optOut', id: '' };
  // Format 1 does not tell a window from a retry. Its ID still does, when it is looked up.
  const kind = until ? 'window' : 'key';
  return {
    kind,
    id,
    until: until ? parseInt(until, 36) * 1000 : undefined,
    owner: owner || undefined,
  };
}
