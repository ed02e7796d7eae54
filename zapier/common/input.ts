import { EMPTY_MAPPING, fields, InputError, isBlank, isRecord } from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';
import { type Field, keyOf } from './fields';

export type Values = Record<string, unknown>;

/** Recipients with one text, or new contacts, go 100 to a request: this many fit into Zapier's 30 seconds. */
export const ROWS_PER_ACTION = 5_000;

/** A field that takes line items. */
export interface LineGroup {
  key: string;
  label: string;
  children: Field[];
}

/**
 * What the user mapped to a field, such as `{{1__rows[]phone}}`. A line's field may stand inside its
 * parent, at the top level, or under a path such as `texts[]send_at`.
 */
export function mappingsOf(raw: unknown, key: string): string[] {
  if (Array.isArray(raw)) return raw.flatMap((line) => mappingsOf(line, key));
  return Object.entries(isRecord(raw) ? raw : {}).flatMap(([path, value]) =>
    path.split(/[.[\]]|__/).findLast(Boolean) === key
      ? (JSON.stringify(value ?? '').match(/\{\{[^{}]*\}\}/g) ?? [])
      : mappingsOf(value, key),
  );
}

/** Where a time or a key is mapped, or other lines have one, an empty one does not mean "not set". */
function rowReader<F extends fields.Form>(
  form: F,
  lines: Values[],
  { inputDataRaw }: Bundle,
): (line: Values) => fields.Row<F> {
  const keys = new Map(Object.values(form).map((field) => [field, keyOf(field)]));
  const isUsed = (key: string): boolean =>
    mappingsOf(inputDataRaw, key).length > 0 || lines.some((line) => !isBlank(line[key]));
  const mustFill = new Set(
    [...keys].filter(([field, key]) => field.neverEmpty && isUsed(key)).map(([field]) => field),
  );
  return (line) =>
    fields.rowOf(form, (field) => {
      const value = line[keys.get(field) ?? field.key];
      return mustFill.has(field) && isBlank(value) ? EMPTY_MAPPING : value;
    });
}

/** A step's values, under the core's names. */
export const readRow = <F extends fields.Form>(form: F, bundle: Bundle): fields.Row<F> =>
  rowReader(form, [bundle.inputData], bundle)(bundle.inputData);

/** The same for each line. */
export const readRows = <F extends fields.Form>(
  form: F,
  lines: Values[],
  bundle: Bundle,
): fields.Row<F>[] => lines.map(rowReader(form, lines, bundle));

export const isEmptyLine = (line: Values): boolean => Object.values(line).every(isBlank);

/** Without their parent, the fields hold one line's values, or a list each. */
function flatLines({ label, children }: LineGroup, inputData: Values): Values[] {
  const columns = children.map(({ key }) => [key, inputData[key]] as const);
  const lengths = new Set(
    columns.flatMap(([, value]) => (Array.isArray(value) && value.length > 0 ? value.length : [])),
  );
  if (lengths.size > 1) {
    throw new InputError(
      label,
      `its fields hold lists of different lengths (${[...lengths].join(' and ')}), so they can't be paired. Nothing was sent or changed. Map them from the same line items.`,
    );
  }
  const [length = 1] = lengths;
  return Array.from({ length }, (_, index) =>
    Object.fromEntries(
      columns.map(([key, value]) => [key, Array.isArray(value) ? value[index] : value]),
    ),
  );
}

/** The lines in the parent's array, if there is one. */
export const nestedLines = (parent: string, { inputData }: Bundle): Values[] =>
  [inputData[parent] ?? []].flat().map((line) => (isRecord(line) ? line : {}));

/** Zapier gives the parent's array only when line items are mapped. There is always a line, if an empty one. */
export function linesOf(group: LineGroup, bundle: Bundle): Values[] {
  const nested = nestedLines(group.key, bundle);
  if (!nested.every(isEmptyLine)) return nested;
  const flat = flatLines(group, bundle.inputData);
  return nested.length > 0 && flat.every(isEmptyLine) ? nested : flat;
}

export function expectFewEnough(count: number, field: string): void {
  if (count <= ROWS_PER_ACTION) return;
  throw new InputError(
    field,
    `this has ${count} entries, and one step takes ${ROWS_PER_ACTION}. Nothing was sent or changed. Split them over several steps, or send a campaign to a list.`,
  );
}
