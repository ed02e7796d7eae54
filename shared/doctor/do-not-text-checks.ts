import { randomUUID } from 'node:crypto';
import { ApiError, hasCode } from '../errors';
import { LIST_NAME_TAKEN } from '../errors/codes';
import { LIMITS } from '../limits';
import { chunk } from '../model/batching';
import { mobileColumn } from '../model/column';
import { idKey } from '../model/keys';
import { ENTRY_COLUMNS } from '../model/list-kinds';
import { ID_PREFIX, LIST_NAME } from '../opt-outs/format';
import { collect } from '../resources/paging';
import type { Scratch } from './scratch';

/** What the Do Not Text list takes for granted. */
const ASSUMPTIONS = {
  listed: 'A list with such a name and columns is listed at once, with its size',
  oneList: 'A second list of the same name is refused',
  oneRow: 'A second row for the same number is refused',
  longCell: 'A cell keeps 1,000 characters',
  otherCellsStay: 'An update leaves the other cells as they are',
  emptyCell: 'An update can empty a cell',
  laterColumn: 'A list that has rows takes another column',
  manyRows: 'A request takes 100 rows, while another adds to the same list',
  sizeFalls: "A deleted row leaves the list's size at once",
  markCount: "A list's count of unsubscribes is that of its marked contacts",
  waitingJob: 'A scheduled job is listed as pending, with its list',
};

/** One that could not be tried is missing. */
export type Assumptions = Partial<Record<keyof typeof ASSUMPTIONS, boolean>>;

/** From the range that Australia sets aside for fiction. */
const NOBODY = '+61491570006';
/** North America sets 555-0100 to 555-0199 aside too. */
const MANY = [
  ...Array.from({ length: LIMITS.batchSize }, (_, index) => `+${12025550100 + index}`),
  '+61491570110',
];
const LONG_CELL = 'v1'.padEnd(1_000, ' job:1');

/** On a look-alike, whose other column names keep it from counting as the real one. */
export async function checkDoNotText(scratch: Scratch): Promise<Assumptions> {
  const { client, findings, tag } = scratch;
  const { lists, contacts } = client;
  const name = `${LIST_NAME} ${tag}`;
  const [texts, record] = [`${ENTRY_COLUMNS.texts} ${tag}`, `${ENTRY_COLUMNS.record} ${tag}`];
  const columns = [texts, record].map((column) => ({ name: column, type: 'text' }));
  const found: Assumptions = { listed: false };

  const isFinished = await findings.attempt(async () => {
    scratch.triedList = true;
    const listId = (scratch.listId = await lists.create(name, columns));
    found.oneList = await lists.create(name, columns).then(
      (twin) => lists.delete(twin).then(() => false),
      (error: unknown) => hasCode(error, LIST_NAME_TAKEN),
    );

    const list = await lists.get(listId);
    const fields = { [mobileColumn(list.columns).name]: NOBODY, [texts]: 'a', [record]: LONG_CELL };
    const customId = ID_PREFIX + randomUUID();
    await contacts.add(listId, [{ customId, fields }]);
    const listed = (await lists.getAll()).find((one) => idKey(one.listId) === idKey(listId));
    found.listed = listed?.contactCount === 1 && listed.columns.some((one) => one.name === record);
    found.oneRow = await contacts
      .add(listId, [{ customId: ID_PREFIX + randomUUID(), fields }])
      .then(
        () => false,
        (error: unknown) =>
          error instanceof ApiError &&
          error.rowErrors.some(({ message }) => /already exists/i.test(message)),
      );

    found.longCell = (await contacts.get(listId, customId)).fields[record] === LONG_CELL;
    await contacts.update(customId, { [record]: 'v1' });
    const changed = (await contacts.get(listId, customId)).fields;
    found.otherCellsStay = changed[texts] === 'a' && changed[record] === 'v1';
    await contacts.update(customId, { [texts]: null });
    found.emptyCell = !(await contacts.get(listId, customId)).fields[texts];

    const later = `${ENTRY_COLUMNS.sources} ${tag}`;
    await client.columns.add(listId, { name: later, type: 'text' });
    await contacts.update(customId, { [later]: 'v2' });
    found.laterColumn = (await contacts.get(listId, customId)).fields[later] === 'v2';

    const sizeNow = async (): Promise<number | undefined> =>
      (await lists.getAll()).find((one) => idKey(one.listId) === idKey(listId))?.contactCount;
    const size = (await sizeNow()) ?? NaN;
    const rows = MANY.map((number) => ({ fields: { [mobileColumn(list.columns).name]: number } }));
    await Promise.allSettled(
      chunk(rows, LIMITS.batchSize).map((some) => contacts.add(listId, some)),
    );
    const grown = await sizeNow();
    found.manyRows = grown === size + MANY.length;
    await contacts.delete(customId);
    found.sizeFalls = (await sizeNow()) === (grown ?? NaN) - 1;
    return true;
  });
  return isFinished || !findings.interrupted ? found : {};
}

/** No request can mark a contact, so this reads the smallest of the account's lists that counts one. */
export async function checkMarks({ client, findings }: Scratch): Promise<Assumptions> {
  const markCount = await findings.attempt(async () => {
    const [list] = (await client.lists.getAll())
      .filter(({ unsubscribedCount }) => unsubscribedCount > 0)
      .sort((a, b) => a.contactCount - b.contactCount);
    if (!list) return undefined;
    const contacts = await collect(client.contacts.iterate(list.listId));
    return contacts.filter((one) => one.isUnsubscribed).length === list.unsubscribedCount;
  });
  return markCount === undefined ? {} : { markCount };
}

/** Takes the job of the scratch campaign. */
export async function checkWaitingJob(
  { client, findings, listId }: Scratch,
  jobId: number,
): Promise<Assumptions> {
  const jobs = await findings.attempt(() => client.jobs.getAll());
  const job = jobs?.find((one) => one.jobId === jobId);
  const waitingJob = job?.status === 'pending' && idKey(job.listId ?? '') === idKey(listId ?? '');
  return jobs ? { waitingJob } : {};
}

export const formatAssumptions = (found: Assumptions): string[] =>
  Object.entries(ASSUMPTIONS).map(([name, words]) => {
    const holds = found[name as keyof Assumptions];
    const verdict = holds === undefined ? 'not tried' : holds ? 'confirmed' : 'mismatch';
    return `${'Do Not Text list'.padEnd(29)}${verdict.padEnd(11)}${words}`;
  });
