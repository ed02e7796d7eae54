import { ConnectionError, hasCode, StoppedError } from '../errors';
import { NO_SUCH } from '../errors/codes';
import type { Api } from '../http/api';
import type { Column } from '../model/column';
import { pathSegment } from '../model/keys';
import { Columns } from './columns';
import { type Contact, contactReader, contactsReply } from './contact-rows';
import { Lists } from './lists';
import { readPages } from './paging';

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

function ranOutOfTime(error: unknown, { runtime }: Api): boolean {
  const timeLeft = (runtime.deadline ?? Infinity) - runtime.now();
  const wasCutOff = error instanceof StoppedError || error instanceof ConnectionError;
  return wasCutOff && timeLeft < NEAR_THE_DEADLINE_MS;
}

export async function* contactPages(
  api: Api,
  listId: string,
  { columns, pageSize, concurrency }: ScanOptions,
): AsyncGenerator<Contact[], void> {
  const read = contactReader(listId, columns ?? (await new Columns(api).getAll(listId)));
  async function fetchPage(query: string): Promise<Contact[]> {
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
  }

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
