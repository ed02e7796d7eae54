import { randomUUID } from 'node:crypto';
import { ApiError, hasCode, isTaken } from '../errors';
import { LIST_NAME_TAKEN } from '../errors/codes';
import { LIMITS } from '../limits';
import { chunk } from '../model/batching';
import { mobileColumn } from '../model/column';
import { idKey } from '../model/keys';
import { ENTRY_COLUMNS } from '../model/list-kinds';
import { ID_PREFIX, LIST_NAME } from '../opt-outs/format';
import { collect } from '../resources/paging';
import type { Assumptions } from './findings';
import { NOBODY, type Scratch } from './scratch';

/** North America sets 555-0100 to 555-0199 aside for fiction. */
const MANY = [
  ...Array.from({ length: LIMITS.batchSize }, (_, index) => `+${12025550100 + index}`),
  '+61491570110',
];
const LONG_CELL = 'v1'.padEnd(1_000, ' job:1');

/** On a look-alike, whose other column names keep it from counting as the real one. */
export async function checkDoNotText(scratch: Scratch): Promise<void> {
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
        (error: unknown) => error instanceof ApiError && error.rowErrors.some(isTaken),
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
  if (isFinished || !findings.interrupted) Object.assign(findings.assumptions, found);
}

/** No request can mark a contact, so this reads the smallest of the account's lists that counts one. */
export async function checkMarks({ client, findings }: Scratch): Promise<void> {
  await findings.attempt(async () => {
    const [list] = (await client.lists.getAll())
      .filter(({ unsubscribedCount }) => unsubscribedCount > 0)
      .sort((a, b) => a.contactCount - b.contactCount);
    if (!list) return;
    const contacts = await collect(client.contacts.iterate(list.listId));
    findings.assumptions.markCount =
      contacts.filter((one) => one.isUnsubscribed).length === list.unsubscribedCount;
  });
}

/** Takes the job of the scratch campaign. */
export async function checkWaitingJob(scratch: Scratch, jobId: number): Promise<void> {
  await scratch.findings.attempt(async () => {
    const job = (await scratch.client.jobs.getAll()).find((one) => one.jobId === jobId);
    scratch.findings.assumptions.waitingJob =
      job?.status === 'pending' && idKey(job.listId ?? '') === idKey(scratch.listId ?? '');
  });
}
