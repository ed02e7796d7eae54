import { type Column, fields, isBlank, mobileColumn } from 'sentlyplus-core/hosted';
import type { PlainOutputField } from 'zapier-platform-core';
import { withRun } from './connect';
import type { DynamicFields } from './define';
import type { Field } from './fields';
import { readRow, type Values } from './input';

// A column's name may hold anything, and a Zapier key may not. Stored Zaps depend on this spelling.
const keyOf = (name: string): string => `column${Buffer.from(name).toString('hex')}`;
const COLUMN_KEY = /^column((?:[0-9a-f]{2})+)$/;

/** The values of a list's own fields, by column name. */
export function cellsOf(values: Values): Values {
  return Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => {
      const hex = COLUMN_KEY.exec(key)?.[1];
      return hex ? [[Buffer.from(hex, 'hex').toString(), value]] : [];
    }),
  );
}

const fromColumns =
  <T>(toFields: (columns: Column[]) => T[]): DynamicFields<T> =>
  (z, bundle) =>
    withRun(z, bundle, async ({ lookups }) => {
      const { listId } = readRow(fields.listRef, bundle);
      return isBlank(listId) ? [] : toFields(await lookups.columns(String(listId)));
    });

export const columnInputFields = fromColumns((columns) =>
  columns
    .filter((column) => column !== mobileColumn(columns))
    .map(({ name, isRequired }): Field => ({
      key: keyOf(name),
      label: name,
      // Never "number": Zapier would guess at 1,234 before the app could refuse it.
      type: 'string',
      ...(isRequired && { helpText: 'A new contact needs this.' }),
    })),
);

export const columnOutputFields = fromColumns((columns) =>
  columns.map(({ name }): PlainOutputField => ({ key: `fields__${name}`, label: name })),
);
