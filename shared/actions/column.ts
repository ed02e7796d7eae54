import { readCell } from '../contacts/record/cells';
import { InputError } from '../errors';
import type { Row } from '../fields/define';
import { type columnRef, newColumnFields, type renameColumnForm } from '../fields/records';
import { foldName, readNewColumnName, requireColumn } from '../input/column-names';
import { optional } from '../input/values';
import { LIMITS } from '../limits';
import { type Column, mobileColumn } from '../model/column';
import { expectNotDoNotText, isMemoryColumn, isOwnColumn } from '../model/list-kinds';
import { expectColumn } from '../resources/columns';
import { readListId } from '../run/lookups';
import type { Action, RowContext } from '../run/run-rows';
import { type Deleted, type Limited, readBack, readLimit } from './common';

export type ColumnInput = Partial<Row<typeof newColumnFields>>;

type ColumnRef = Row<typeof columnRef>;
type ListColumn = Column & { listId: string };

function readFreeName(value: unknown, field: string, existing: Pick<Column, 'name'>[]): string {
  const name = readNewColumnName(value, field, existing);
  if (!isOwnColumn({ name })) return name;
  throw new InputError(
    field,
    `"${name}" marks the Do Not Text list, so nobody in this list would get a text. Choose another name.`,
  );
}

/** `existing` holds the mobile number column too. */
export function readNewColumn(input: ColumnInput, existing: Pick<Column, 'name'>[]): Column {
  if (existing.length > LIMITS.columnsPerList) {
    throw new InputError(
      newColumnFields.name.label,
      `a list holds ${LIMITS.columnsPerList} columns besides the mobile number. Remove one first.`,
    );
  }
  const name = readFreeName(input.name, newColumnFields.name.label, existing);
  const type = newColumnFields.type.read(input);
  const defaultValue = optional(
    input.defaultValue,
    newColumnFields.defaultValue.label,
    (value, field) => readCell(value, { name: field, type }),
  );
  return {
    name,
    type,
    isRequired: newColumnFields.isRequired.read(input),
    defaultValue: defaultValue?.toString() ?? null,
  };
}

async function changeableColumn(
  context: RowContext,
  input: ColumnRef,
): Promise<ListColumn & { columns: Column[] }> {
  const listId = readListId(input.listId);
  const columns = await context.lookups.columns(listId);
  expectNotDoNotText(columns);
  const column = requireColumn(columns, input.column);
  if (column === mobileColumn(columns)) {
    throw new InputError(
      'Column',
      `"${column.name}" holds the numbers that texts go to, and can't be changed. Choose another column.`,
    );
  }
  if (isMemoryColumn(column)) {
    throw new InputError(
      'Column',
      `"${column.name}" holds the memory of earlier texts, and without it they would go again. To forget them all, delete the list.`,
    );
  }
  context.claim('Column', `${listId} ${foldName(column.name)}`);
  return { ...column, listId, columns };
}

function readColumnBack(
  { client }: RowContext,
  listId: string,
  column: Column,
  nameKey?: string,
): Promise<ListColumn> {
  return readBack(`the column "${column.name}"`, async () => ({
    listId,
    ...expectColumn(column, await client.columns.getAll(listId), nameKey),
  }));
}

export const addColumn: Action<ColumnInput & { listId: unknown }, ListColumn> = async (
  context,
  input,
) => {
  const listId = readListId(input.listId);
  const columns = await context.lookups.columns(listId);
  expectNotDoNotText(columns);
  const column = readNewColumn(input, columns);
  // Later rows of the run are checked against the list as it is going to be.
  columns.push(column);
  return {
    async commit() {
      await context.client.columns.add(listId, column);
      return readColumnBack(context, listId, column);
    },
  };
};

export const getColumn: Action<ColumnRef, ListColumn> = async ({ client, lookups }, input) => {
  const listId = readListId(input.listId);
  const { name } = requireColumn(await lookups.columns(listId), input.column);
  return { listId, ...(await client.columns.get(listId, name)) };
};

export const getColumns: Action<Limited & { listId: unknown }, ListColumn> = async (
  { lookups },
  input,
) => {
  const listId = readListId(input.listId);
  return (await lookups.columns(listId))
    .slice(0, readLimit(input))
    .map((column) => ({ listId, ...column }));
};

export const renameColumn: Action<Row<typeof renameColumnForm>, ListColumn> = async (
  context,
  input,
) => {
  const { listId, columns, ...column } = await changeableColumn(context, input);
  const others = columns.filter(({ name }) => name !== column.name);
  const name = readFreeName(input.newName, 'New Name', others);
  context.claim('New Name', `new ${listId} ${foldName(name)}`);
  return {
    async commit() {
      await context.client.columns.rename(listId, column.name, name);
      return readColumnBack(context, listId, { ...column, name }, 'renameTo');
    },
  };
};

export const deleteColumn: Action<ColumnRef, Deleted<{ listId: string; name: string }>> = async (
  context,
  input,
) => {
  const { listId, name } = await changeableColumn(context, input);
  return {
    async commit() {
      await context.client.columns.delete(listId, name);
      return { listId, name, deleted: true };
    },
  };
};
