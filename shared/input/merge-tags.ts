import { InputError } from '../errors';
import type { Column } from '../model/column';
import type { Fields } from '../model/fields';
import { findColumn, listColumnNames } from './column-names';

const MERGE_TAG = /\*\|([^|\n]+)\|\*/g;

export const mergeTagsIn = (text: string): string[] => text.match(MERGE_TAG) ?? [];

/** Respells each tag as its column is spelt, so that the service finds it. */
export function resolveMergeTags(text: string, columns: Column[]): string {
  return text.replace(MERGE_TAG, (tag, name: string) => {
    const column = findColumn(columns, name);
    if (column) return `*|${column.name}|*`;
    throw new InputError(
      'Message',
      `the merge tag ${tag} matches no column. ${listColumnNames(columns)}`,
    );
  });
}

/** Takes a text whose tags are resolved. An empty cell gives the column's default. */
export function fillMergeTags(text: string, columns: Column[], fields: Fields): string {
  return text.replace(MERGE_TAG, (_tag, name: string) => {
    const value = Object.hasOwn(fields, name) ? fields[name] : null;
    return String(value ?? columns.find((column) => column.name === name)?.defaultValue ?? '');
  });
}
