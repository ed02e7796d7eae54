import type { OnDoubt } from '../errors/findings';
import type { Column } from '../model/column';
import type { Fields } from '../outputs/shape';
import { findColumn, listColumnNames } from './column-names';
import { doubtWords } from './message';

const MERGE_TAG = /\*\|([^|\n]+)\|\*/g;

export const mergeTagsIn = (text: string): string[] => text.match(MERGE_TAG) ?? [];

/** Other apps' placeholders, and merge tags that lack a sign. The service fills none of them. */
const PLACEHOLDER = new RegExp(
  [
    /[$#]?(?<!\{)\{+[^{}\n]{1,200}\}+/,
    /(?<!\[)\[+[^[\]\n]{1,80}\]+/,
    /(?<!<)<+[^<>\n]{1,80}>+/,
    /«[^«»\s]{1,80}»/,
    /(?<!%)%+[^%\s][^%\n]{0,80}(?<! )%+/,
    /\*\|[^|*\n]{1,80}[|*]|[|*][^|*\n]{1,80}\|\*|\|\*[^|*\n]{1,80}\*\|/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** What `{{ contact.first_name | default: "you" }}` or `{{ $json["First Name"] }}` might name. */
function namesIn(placeholder: string): string[] {
  const inner = placeholder.replace(/^[$#{[<«%*|!\s]+|[}\]>»%*|\s]+$/g, '');
  if (!placeholder.includes('{')) return [inner];
  const path = inner.replace(/[|,].*/, '').replace(/["'\]\s]+$/, '');
  return [inner, path.replace(/.*[.["':]/, '')];
}

function doubtPlaceholders(text: string, columns: Column[], onDoubt: OnDoubt): void {
  for (const placeholder of text.replace(MERGE_TAG, '\n').match(PLACEHOLDER) ?? []) {
    const column = namesIn(placeholder)
      .map((name) => findColumn(columns, name))
      .find(Boolean);
    if (!column) continue;
    doubtWords(
      onDoubt,
      `${placeholder} would be sent as it is. To fill it from the list, write *|${column.name}|*.`,
    );
  }
}

/** Respells each tag as its column is spelt, so that the service finds it. */
export function resolveMergeTags(text: string, columns: Column[], onDoubt: OnDoubt): string {
  doubtPlaceholders(text, columns, onDoubt);
  return text.replace(MERGE_TAG, (tag, name: string) => {
    const column = findColumn(columns, name);
    if (column) return `*|${column.name}|*`;
    doubtWords(onDoubt, `the merge tag ${tag} matches no column. ${listColumnNames(columns)}`);
    return tag;
  });
}

/** Takes a text whose tags are resolved. An empty cell gives the column's default. */
export function fillMergeTags(text: string, columns: Column[], fields: Fields): string {
  return text.replace(MERGE_TAG, (_tag, name: string) => {
    const value = Object.hasOwn(fields, name) ? fields[name] : null;
    return String(value ?? columns.find((column) => column.name === name)?.defaultValue ?? '');
  });
}
