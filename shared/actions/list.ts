import { readName } from '../input/values';
import type { Column } from '../model/column';
import { expectColumn } from '../resources/columns';
import { expectStored } from '../resources/echo';
import { type LabelledList, labelledLists, labelList } from '../tasks/choices';
import { readListId } from '../tasks/lookups';
import type { Action, RowContext } from '../tasks/run-rows';
import { type ColumnInput, readNewColumn } from './column';
import { type Deleted, type Limited, readBack, readLimit } from './common';

function readListName(context: RowContext, value: unknown, field: string): string {
  const name = readName(value, field);
  context.claim(field, `name ${name.toLowerCase()}`);
  return name;
}

export const createList: Action<{ name: unknown; columns?: ColumnInput[] }, LabelledList> = async (
  context,
  input,
) => {
  const name = readListName(context, input.name, 'Name');
  const columns: Column[] = [];
  for (const column of input.columns ?? []) {
    columns.push(readNewColumn(column, [{ name: 'Mobile Phone Number' }, ...columns]));
  }
  return {
    async commit() {
      const listId = await context.client.lists.create(name, columns);
      return readBack(`the list ${listId}`, async () => {
        const list = await context.client.lists.get(listId);
        if (list.name !== null) expectStored('listName', name, list.name);
        for (const column of columns) expectColumn(column, list.columns, 'listFields');
        return labelList({ ...list, name }, []);
      });
    },
  };
};

export const getList: Action<{ listId: unknown }, LabelledList> = async (
  { client, lookups },
  input,
) => labelList(await client.lists.get(readListId(input.listId)), await lookups.campaigns());

export const getLists: Action<Limited, LabelledList> = async (context, input) =>
  (await labelledLists(context)).slice(0, readLimit(input));

export const renameList: Action<{ listId: unknown; newName: unknown }, LabelledList> = async (
  context,
  input,
) => {
  const name = readListName(context, input.newName, 'New Name');
  const list = await context.client.lists.get(readListId(input.listId));
  return {
    async commit() {
      await context.client.lists.rename(list.listId, name);
      return labelList({ ...list, name }, []);
    },
  };
};

export const deleteList: Action<{ listId: unknown }, Deleted<{ listId: string }>> = async (
  context,
  input,
) => {
  const { listId } = await context.client.lists.get(readListId(input.listId));
  context.claim('List', listId);
  return {
    async commit() {
      await context.client.lists.delete(listId);
      return { listId, deleted: true };
    },
  };
};
