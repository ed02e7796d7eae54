import { ReplyError } from '../errors';
import { LIMITS } from '../limits';

export interface Paging<T> {
  fetchPage(query: string): Promise<T[]>;
  keyOf(row: T): string;
  take?: number;
  /** The most pages under way at once. */
  concurrency?: number;
}

/** Bounds the memory that pages under way can take. */
const MOST_ROWS_UNDER_WAY = 8_000;
const OVERLAP_SHARE = 1 / 50;
const MOST_STEPS_BACK = 30;

const endless = (why: string): ReplyError =>
  new ReplyError(
    `${why}, so the rows could not be read to the end. Try again, and contact their support if it goes on.`,
  );

/**
 * Gives each row once, in order, a page at a time.
 *
 * A deletion moves rows into a page that is already read. So pages overlap, and one counts only if
 * it starts with a row that was seen; otherwise the scan steps back until one does. The step comes
 * from the rows received, as the server may cap a page below what was asked. The more pages a scan
 * has read, the more it asks for at once, so a short list costs no spare request.
 */
export async function* readPages<T>({
  fetchPage,
  keyOf,
  take = LIMITS.pageSize,
  concurrency = LIMITS.pagesAtOnce,
}: Paging<T>): AsyncGenerator<T[], void> {
  const seen = new Set<string>();
  const isNew = (row: T): boolean => seen.size < seen.add(keyOf(row)).size;
  let ahead: { skip: number; rows: Promise<T[]> }[] = [];
  let [next, size, overlap, fullPages, stepsBack, repeats] = [0, 0, 0, 0, 0, 0];
  let firstKey: string | undefined;

  function ask(): (typeof ahead)[number] {
    const page = { skip: next, rows: fetchPage(`take=${take}&skip=${next}`) };
    // A page that was asked for ahead may never be awaited, and its failure must not go unhandled.
    page.rows.catch(() => undefined);
    next += size - overlap;
    return page;
  }

  function goOnFrom(skip: number): void {
    [ahead, next] = [[], Math.max(0, skip)];
  }

  for (let count = 0; count < LIMITS.pages; count++) {
    const page = ahead.shift() ?? ask();
    const atOnce = Math.min(concurrency, fullPages / 2, MOST_ROWS_UNDER_WAY / size);
    while (stepsBack === 0 && ahead.length + 1 < atOnce) ahead.push(ask());
    const { skip } = page;
    const rows = await page.rows;
    const key = rows[0] === undefined ? undefined : keyOf(rows[0]);

    // Pages of one row can't overlap.
    if (skip > 0 && overlap > 0 && (key === undefined || !seen.has(key))) {
      if (++stepsBack > MOST_STEPS_BACK) throw endless('The list in SentlyPlus kept changing');
      overlap = Math.min(overlap * 2, size >> 1);
      goOnFrom(skip - overlap * 2 ** (stepsBack - 1));
      continue;
    }
    const fresh = rows.filter(isNew);
    if (fresh.length === 0 && rows.length < Math.max(size, 1)) return;
    // The first page can come again after an insert; a second time in a row, it is a loop.
    repeats = skip > 0 && key === firstKey && fresh.length === 0 ? repeats + 1 : 0;
    if (repeats > 1) throw endless('SentlyPlus sent the same page twice');
    firstKey ??= key;

    if (rows.length === size && stepsBack === 0) fullPages++;
    else {
      size = Math.max(size, rows.length);
      overlap = Math.max(overlap, Math.min(Math.ceil(size * OVERLAP_SHARE), size >> 1));
      // A short page is most likely the last, which one more request confirms.
      fullPages = rows.length < size ? 0 : fullPages + 1;
      goOnFrom(skip + Math.max(1, rows.length - overlap));
    }
    if (fresh.length === 0) continue;
    stepsBack = 0;
    yield fresh;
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
