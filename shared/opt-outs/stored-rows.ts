// Reads the rows of the account's Do Not Text lists.

import { SentlyPlusError, StoppedError } from '../errors';
import { groupBy } from '../model/batching';
import { phoneKey } from '../model/keys';
import { DO_NOT_TEXT, ENTRY_COLUMNS } from '../model/list-kinds';
import { MINUTE_MS } from '../model/time';
import { contactsAtOnce, ranOutOfTime } from '../resources/contact-pages';
import type { Contact } from '../resources/contacts';
import type { List } from '../resources/lists';
import type { Run } from '../run/run';
import { type Cells, cellsOf, isNamed } from './format';

/** Above this, reading a list takes longer than the rest of a send. */
const LONG_LIST = 5_000;

export interface Row extends Cells {
  phoneNumber: string;
  listId: string;
  customId: string;
}

/** By `phoneKey`. Runs may share it, so it is never changed. */
export type Rows = ReadonlyMap<string, readonly Row[]>;

/** No entry can be for a number without one. */
export const hasCountryCode = (phoneNumber: string): boolean => /^\D*[1-9]/.test(phoneNumber);

export const lacks = ({ columns }: List, name: string): boolean =>
  !columns.some((column) => isNamed(column.name, name));

function toRow({ listId, customId, phoneNumber, fields }: Contact): Row {
  if (hasCountryCode(phoneNumber)) return { ...cellsOf(fields), phoneNumber, listId, customId };
  throw new SentlyPlusError(
    `Its row ${customId} has no number with a country code. Correct or delete that row on the SentlyPlus website.`,
  );
}

/** Without these two, nobody can tell whom an entry holds back. */
function expectWhole(list: List): void {
  const lost = [ENTRY_COLUMNS.texts, ENTRY_COLUMNS.record].find((name) => lacks(list, name));
  if (!lost) return;
  throw new SentlyPlusError(
    `Its column "${lost}" was renamed or deleted. Restore that text column on the SentlyPlus website, in list ${list.listId}.`,
  );
}

export class TooLongError extends StoppedError {}

/** For `.catch`. Nothing is kept of half a list, so a replay gets no further. */
export const ifTooLong =
  ({ client }: Run, { contactCount }: List, what: string, wayOn: string) =>
  (error: unknown): never => {
    if (contactCount <= LONG_LIST || !ranOutOfTime(error, client.api)) throw error;
    throw new TooLongError(
      `Time ran out while reading the ${contactCount.toLocaleString('en')} rows of ${what}. A replay helps only if SentlyPlus was slow. ${wayOn}`,
    );
  };

/** By account and list: the rows of a long list, and when they were asked for. */
class LongLists extends Map<string, { at: number; size: number; rows: Rows }> {}

const keyOf = ({ client }: Run, listId: string): string => `${client.account} ${listId}`;

/** After a write, so that this process honours it at once. */
export const forgetRows = (run: Run, listId: string): void =>
  void run.process.kept(LongLists).delete(keyOf(run, listId));

/** With `mayReuse`, a host that stays running reuses a long list for a minute, while its size stands. */
export async function readRows(run: Run, list: List, mayReuse: boolean): Promise<Rows> {
  expectWhole(list);
  const { api } = run.client;
  const [kept, key] = [run.process.kept(LongLists), keyOf(run, list.listId)];
  const [known, at, size] = [kept.get(key), api.runtime.now(), list.contactCount];
  const isLong = mayReuse && run.store !== undefined && size > LONG_LIST;
  if (isLong && known?.size === size && at >= known.at && at - known.at < MINUTE_MS)
    return known.rows;

  // A write during the read takes this stand-in away, and the rows are then not kept.
  const reading = { at, size: -1, rows: new Map() };
  if (isLong) kept.set(key, reading);
  const contacts = await contactsAtOnce(api, list).catch(
    ifTooLong(run, list, DO_NOT_TEXT, 'If this goes on, use n8n, which has no time limit.'),
  );
  const rows = groupBy(contacts.map(toRow), ({ phoneNumber }) => phoneKey(phoneNumber));
  if (kept.get(key) === reading) kept.set(key, { at, size, rows });
  return rows;
}
