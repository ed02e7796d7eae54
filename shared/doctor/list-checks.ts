import {
  BAD_COLUMN_TYPE,
  BAD_LIST_NAME,
  BAD_VALUES,
  NO_SUCH,
  UNKNOWN_COLUMNS,
} from '../errors/codes';
import { type Column, mobileColumn } from '../model/column';
import { expectColumn } from '../resources/columns';
import { expectStored } from '../resources/echo';
import { phoneKey } from '../model/keys';
import { collect } from '../resources/paging';
import type { Scratch } from './scratch';

/** No setting has its default value, or a key that the service ignores would go unnoticed. */
const telltale = (name: string): Column => ({
  name,
  type: 'number',
  isRequired: true,
  defaultValue: '7',
});

export async function checkList(scratch: Scratch): Promise<void> {
  const { client, findings, tag } = scratch;
  const column = telltale(tag);
  await findings.check(
    'POST list',
    async () => {
      scratch.triedList = true;
      scratch.listId = await client.lists.create(`${tag} before`, [column]);
    },
    { [BAD_LIST_NAME]: 'listName', [BAD_COLUMN_TYPE]: 'type' },
  );
  const { listId } = scratch;
  await findings.check('GET list', () => client.lists.getAll());
  if (!listId) return;
  const list = await findings.check('GET list/{id}', () => client.lists.get(listId));
  if (!list) return;
  await findings.check('POST list', async () =>
    expectColumn(column, list.columns, list.columns.length > 1 ? 'name' : 'listFields'),
  );
  await findings.check('PUT list', () => client.lists.rename(listId, tag), {
    [BAD_LIST_NAME]: 'listName',
    [NO_SUCH.list]: 'listId',
  });
}

export async function checkColumns(
  { client: { columns }, findings }: Scratch,
  listId: string,
): Promise<void> {
  const [column, renamed] = [telltale('Spare Column'), telltale('Spare Renamed')];
  await findings.check('GET listschema/{id}', () => columns.getAll(listId));
  const added = await findings.check(
    'POST listschema',
    async () => {
      await columns.add(listId, column);
      return expectColumn(column, await columns.getAll(listId));
    },
    { [NO_SUCH.list]: 'listId', [BAD_COLUMN_TYPE]: 'type' },
  );
  if (!added) return;
  await findings.check('GET listschema/{id}/{id}', () => columns.get(listId, column.name));
  const moved = await findings.check(
    'PUT listschema',
    async () => {
      await columns.rename(listId, column.name, renamed.name);
      return expectColumn(renamed, await columns.getAll(listId), 'renameTo');
    },
    { [NO_SUCH.list]: 'listId', [NO_SUCH.column]: 'name' },
  );
  if (!moved) return;
  await findings.check('DELETE listschema/{id}/{id}', async () => {
    await columns.delete(listId, renamed.name);
    expectStored(
      'name',
      false,
      (await columns.getAll(listId)).some(({ name }) => name === renamed.name),
    );
  });
}

/** Says whether the list ends up holding that number and no other. */
export async function checkContact(
  { client, findings, tag }: Scratch,
  listId: string,
  phoneNumber: string,
): Promise<boolean> {
  const { contacts } = client;
  const columns = await findings.check('GET listschema/{id}', () => client.columns.getAll(listId));
  if (!columns?.some(({ name }) => name === tag)) return false;
  const customId = `${tag}-contact`;
  const mobile = mobileColumn(columns);
  const fields = Object.fromEntries(
    columns.map((column) => [column.name, column === mobile ? phoneNumber : 1]),
  );
  const saved = await findings.check(
    'POST listitem',
    () => contacts.add(listId, [{ customId, fields }]),
    {
      [NO_SUCH.list]: 'listId',
      [NO_SUCH.contact]: 'listItems',
      [BAD_VALUES]: 'rowData',
      [UNKNOWN_COLUMNS]: 'rowData',
    },
  );
  const stored = await findings.check('GET listitem/{id}', () => collect(contacts.iterate(listId)));
  if (!saved || !stored) return false;
  await findings.check('POST listitem', async () =>
    expectStored('rowData', 1, stored[0]?.fields[tag]),
  );
  await findings.check('GET listitem/{id}/{id}', () => contacts.get(listId, customId));
  await findings.check(
    'PUT listitem',
    async () => {
      await contacts.update(customId, { [tag]: 2 });
      const value = (await contacts.get(listId, customId)).fields[tag];
      findings.readings.updateIgnoresRowData = value === 1;
      expectStored('rowData', 2, value);
    },
    { [NO_SUCH.contact]: 'CustomId', [BAD_VALUES]: 'rowData' },
  );
  return stored.length === 1 && phoneKey(stored[0]?.phoneNumber ?? '') === phoneKey(phoneNumber);
}
