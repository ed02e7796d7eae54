/**
 * What earlier tries of a run did, as plain JSON. Hand the same object to a retry of the same
 * rows, and it repeats nothing that was, or may have been, done.
 */
export type Journal = Record<string, unknown>;

/** A row, counted from 1. In a send, `place` tells its recipients apart. */
export interface Position {
  row: number;
  place?: number;
}

/** By position, not by content: a text with the time or a random code in it changes between tries. */
const keyOf = ({ row, place }: Position): string =>
  place === undefined ? `${row - 1}` : `${row - 1}.${place}`;

/** One task's entries in a journal. */
export class JournalOf<Entry> {
  constructor(private readonly journal: Journal) {}

  get(position: Position): Entry | undefined {
    return this.journal[keyOf(position)] as Entry | undefined;
  }

  set(position: Position, entry: Entry): Entry {
    return (this.journal[keyOf(position)] = entry);
  }

  delete(position: Position): void {
    delete this.journal[keyOf(position)];
  }
}
