import type { Row } from '../fields/define';
import { createListForm, type listRef, renameListForm } from '../fields/records';
import type { Column } from '../model/column';
import { isRecord } from '../model/json';
import { expectNotDoNotText, isListOfPeople } from '../model/list-kinds';
import { listFault } from '../opt-outs/do-not-text-list';
import { withOptOuts } from '../opt-outs/refresh';
import { keepNoes } from '../opt-outs/removal';
import { expectColumn } from '../resources/columns';
import { expectStored } from '../resources/echo';
import { type LabelledList, labelledLists, labelList } from '../run/choices';
import { readListId } from '../run/lookups';
import type { Action, RowContext } from '../run/run-rows';
import { readNewColumn } from './column';
import { type Deleted, type Limited, readBack, readLimit } from './common';

function reserveName(context: RowContext, name: string, field: string): string {
  context.claim(field, `name ${name.toLowerCase()}`);
  return name;
}

export const createList: Action<Row<typeof createListForm>, LabelledList> = async (
  context,
  input,
) => {
  const name = reserveName(context, createListForm.name.read(input), createListForm.name.label);
  const columns: Column[] = [];
  for (const column of [input.columns].flat().filter(isRecord)) {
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

export const getList: Action<Row<typeof listRef>, LabelledList> = async (
  { client, lookups },
  input,
) => labelList(await client.lists.get(readListId(input.listId)), await lookups.campaigns());

export const getLists: Action<Limited, LabelledList> = async (context, input) =>
  (await labelledLists(context)).slice(0, readLimit(input));

export const renameList: Action<Row<typeof renameListForm>, LabelledList> = async (
  context,
  input,
) => {
  const name = reserveName(
    context,
    renameListForm.newName.read(input),
    renameListForm.newName.label,
  );
  const list = await context.client.lists.get(readListId(input.listId));
  return {
    async commit() {
      await context.client.lists.rename(list.listId, name);
      return labelList({ ...list, name }, []);
    },
  };
};

export const deleteList: Action<Row<typeof listRef>, Deleted<{ listId: string }>> = async (
  context,
  input,
) => {
  const { listId, columns } = await context.client.lists.get(readListId(input.listId));
  expectNotDoNotText(columns);
  context.claim('List', listId);
  return {
    async commit() {
      if (isListOfPeople(columns) && !(await withOptOuts(context).catch(listFault)).isEmpty)
        await keepNoes(context, (await context.lookups.contacts(listId)).all);
      await context.client.lists.delete(listId);
      return { listId, deleted: true };
    },
  };
};
