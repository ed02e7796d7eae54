import { InputError } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { type Column, isMarkName } from '../model/column';
import { pathSegment } from '../model/keys';
import { withFewMarks } from './characters';
import { quoteAll, readName, show, visible } from './values';

/** "First Name ", "first_name" and "firstName" are one name. */
export function foldName(name: string): string {
  const plain = withFewMarks(visible(name)).normalize('NFKC').toLowerCase();
  return plain.replace(/[\s_\p{Pd}]+/gu, '') || plain;
}

export const listColumnNames = (columns: Column[]): string =>
  `The list's columns are ${quoteAll(columns.map(({ name }) => name))}.`;

export function findColumn(columns: Column[], name: string): Column | undefined {
  const exact = columns.find((column) => column.name === name);
  if (exact) return exact;
  const folded = foldName(name);
  const [match, ...others] = columns.filter((column) => foldName(column.name) === folded);
  if (!match || others.length === 0) return match;
  const names = quoteAll([match, ...others].map((column) => column.name));
  throw new InputError(
    name,
    `this fits several columns: ${names}. Spell it exactly like one of them.`,
  );
}

export function requireColumn(columns: Column[], value: unknown): Column {
  const column = findColumn(columns, readName(value, 'Column'));
  if (column) return column;
  throw new InputError(
    'Column',
    `the list has no column ${show(value)}. ${listColumnNames(columns)}`,
    NO_SUCH.column,
  );
}

/** n8n drops keys with these names from its data, and values would vanish with them. */
export const isUnsafeKey = (name: string): boolean =>
  ['__proto__', 'constructor', 'prototype'].includes(name);

export function readNewColumnName(
  value: unknown,
  field: string,
  existing: Pick<Column, 'name'>[],
): string {
  const name = withFewMarks(readName(value, field)).normalize('NFC');
  pathSegment(name, field);
  if (isUnsafeKey(name) || isMarkName(name) || /\*\||\|\*/.test(name)) {
    throw new InputError(
      field,
      `${show(name)} is reserved and can't name a column. Choose another name.`,
    );
  }
  const twin = existing.find((column) => foldName(column.name) === foldName(name));
  if (twin)
    throw new InputError(
      field,
      `the list already has the column "${twin.name}". Choose another name.`,
      'already_exists',
    );
  return name;
}
