import { ReplyError } from '../errors';
import { LIMITS } from '../limits';

/**
 * Steps by the rows received, as the server may cap a page below what was asked. A row that
 * slides into the next page while the list changes is given once.
 */
export async function* paginate<T>(
  fetchPage: (query: string) => Promise<T[]>,
  keyOf: (row: T) => string,
  take: number = LIMITS.pageSize,
): AsyncGenerator<T, void> {
  const seen = new Set<string>();
  for (let page = 0, skip = 0; page < LIMITS.pages; page++) {
    const rows = await fetchPage(`take=${take}&skip=${skip}`);
    if (rows.length === 0) return;
    const seenBefore = seen.size;
    for (const row of rows) {
      const key = keyOf(row);
      if (seen.has(key)) continue;
      seen.add(key);
      yield row;
    }
    // One repeated row can come from an insert during the scan; a whole page again is a loop.
    if (seen.size === seenBefore && rows.length >= Math.min(take, seenBefore)) {
      throw new ReplyError(
        'SentlyPlus sent the same page twice, so the rows could not be read to the end. Try again, and contact their support if it goes on.',
      );
    }
    skip += rows.length;
  }
  throw new ReplyError(
    `There are more than ${LIMITS.pages} pages of rows. Split the list into smaller ones.`,
  );
}

export async function collect<T>(
  rows: AsyncIterable<T> | Iterable<T>,
  limit: number = Infinity,
  keep: (row: T) => boolean = () => true,
): Promise<T[]> {
  const kept: T[] = [];
  for await (const row of rows) {
    if (keep(row) && kept.push(row) >= limit) break;
  }
  return kept;
}
