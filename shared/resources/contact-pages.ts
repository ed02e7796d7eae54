import { ConnectionError, hasCode, StoppedError } from '../errors';
import { NO_SUCH } from '../errors/codes';
import type { Api } from '../http/api';
import { LIMITS } from '../limits';
import { mapLimited } from '../model/batching';
import type { Column } from '../model/column';
import { idKey, pathSegment, phoneKey, spellingKey } from '../model/keys';
import { Columns } from './columns';
import { type Contact, contactReader, contactsReply } from './contact-rows';
import { type List, Lists } from './lists';
import { collect, readPages } from './paging';

export interface ScanOptions {
  /** Pass the list's columns to save a request. */
  columns?: Column[];
  pageSize?: number;
  /** The most pages under way at once. */
  concurrency?: number;
}

/** A request that the deadline cuts off ends about then, not on the millisecond. */
const NEAR_THE_DEADLINE_MS = 500;

export const itemsPath = (listId: string): string => `listitem/${pathSegment(listId, 'List')}`;

export function ranOutOfTime(error: unknown, { runtime }: Api): boolean {
  const timeLeft = (runtime.deadline ?? Infinity) - runtime.now();
  if (error instanceof StoppedError) return timeLeft < Infinity && !runtime.signal?.aborted;
  return error instanceof ConnectionError && timeLeft < NEAR_THE_DEADLINE_MS;
}

function pageReader(
  api: Api,
  listId: string,
  columns: Column[],
): (query: string) => Promise<Contact[]> {
  const read = contactReader(listId, columns);
  return async (query) => {
    try {
      const path = `${itemsPath(listId)}?${query}`;
      const rows = await api.call({ method: 'GET', path, reply: contactsReply });
      return (rows ?? []).map(read);
    } catch (error) {
      // Either code may mean a page past the end. If the list is gone, reading it says so.
      if (hasCode(error, NO_SUCH.list)) await new Lists(api).get(listId);
      else if (!hasCode(error, NO_SUCH.contact)) throw error;
      return [];
    }
  };
}

export async function* contactPages(
  api: Api,
  listId: string,
  { columns, pageSize, concurrency }: ScanOptions,
): AsyncGenerator<Contact[], void> {
  const fetchPage = pageReader(api, listId, columns ?? (await new Columns(api).getAll(listId)));
  let [pages, count, lastPageAt] = [0, 0, 0];
  const startedAt = api.runtime.now();
  const keyOf = ({ customId }: Contact): string => customId;
  try {
    for await (const page of readPages({ fetchPage, keyOf, take: pageSize, concurrency })) {
      [pages, count, lastPageAt] = [pages + 1, count + page.length, api.runtime.now()];
      yield page;
    }
  } catch (error) {
    // Where most of the time went on waiting for one page, the list's size is not to blame.
    const wasReading = pages > 1 && lastPageAt - startedAt >= api.runtime.now() - lastPageAt;
    if (!wasReading || !ranOutOfTime(error, api)) throw error;
    throw new StoppedError(
      `The list is too large to read in the time allowed for this step, which ran out after ${count} contacts. A Custom ID avoids the scan: use one where you can, or split the list.`,
    );
  }
}

/** Pages share this many rows, so that a row which a deletion moves up is still seen. */
const OVERLAP = 20;

/** A whole list of known size, with all its pages asked for at once. If they don't add up, it is read in turn. */
export async function contactsAtOnce(api: Api, list: List): Promise<Contact[]> {
  const { listId, columns, contactCount } = list;
  const [take, step] = [LIMITS.pageSize, LIMITS.pageSize - OVERLAP];
  const skips = Array.from(
    { length: Math.floor(contactCount / step) + 1 },
    (_, page) => page * step,
  );
  const fetchPage = pageReader(api, listId, columns);
  const pages = await mapLimited(skips, LIMITS.pagesAtOnce, (skip) =>
    fetchPage(`take=${take}&skip=${skip}`),
  );
  const byId = new Map(pages.flat().map((contact) => [contact.customId, contact]));
  if (
    byId.size === contactCount &&
    pages.every((page, index) => page.length === Math.min(take, contactCount - index * step))
  )
    return [...byId.values()];
  return (await collect(contactPages(api, listId, { columns }))).flat();
}

/** Built when it is first asked for: on a long list, an index that nobody uses is much memory. */
function lazyIndex(
  all: Contact[],
  keyOf: (contact: Contact) => string,
): () => Map<string, Contact> {
  const index = new Map<string, Contact>();
  let count = 0;
  return () => {
    for (const contact of all.slice(count)) {
      const key = keyOf(contact);
      // Of two spellings of one number, the one that opted out counts.
      if (contact.isUnsubscribed || !index.has(key)) index.set(key, contact);
    }
    count = all.length;
    return index;
  };
}

/** One reading of a list that many questions share. It reads only as far as they need. */
export class ContactScan {
  /** The contacts read so far. */
  readonly all: Contact[] = [];
  readonly byPhone = lazyIndex(this.all, ({ phoneNumber }) => spellingKey(phoneNumber));
  /** A match here must not end the reading: the number may come again without its stray 0. */
  readonly byAnySpelling = lazyIndex(this.all, ({ phoneNumber }) => phoneKey(phoneNumber));
  unsubscribedCount = 0;
  isComplete = false;
  private readonly byId = lazyIndex(this.all, ({ customId }) => idKey(customId));
  /** A failure stays here, so that a thousand rows don't repeat it. */
  private reading?: Promise<void>;

  constructor(private readonly pages: AsyncIterator<Contact[], void>) {}

  async readUntil(isEnough: () => boolean): Promise<void> {
    while (!this.isComplete && !isEnough()) await (this.reading ??= this.readPage());
  }

  async findByPhone(phoneNumber: string): Promise<Contact | undefined> {
    const exact = await this.find(this.byPhone, spellingKey(phoneNumber));
    return exact ?? this.byAnySpelling().get(phoneKey(phoneNumber));
  }

  findById(customId: string): Promise<Contact | undefined> {
    return this.find(this.byId, idKey(customId));
  }

  private async find(index: () => Map<string, Contact>, key: string): Promise<Contact | undefined> {
    await this.readUntil(() => index().has(key));
    return index().get(key);
  }

  private async readPage(): Promise<void> {
    const page = await this.pages.next();
    this.isComplete = page.done ?? false;
    for (const contact of page.value ?? []) {
      this.all.push(contact);
      if (contact.isUnsubscribed) this.unsubscribedCount++;
    }
    this.reading = undefined;
  }
}
