import {
  EMPTY_MAPPING,
  EMPTY_PART,
  fields,
  InputError,
  isBlank,
  isRecord,
  Policy,
} from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';
import { type Field, keyOf } from './fields';
import { emptyPartCheck, gapFinder, mappingsOf } from './mappings';

export type Values = Record<string, unknown>;

/** Recipients with one text, or new contacts, go 100 to a request: this many fit into Zapier's 30 seconds. */
const ROWS_PER_ACTION = 5_000;

/** A field that takes line items. */
export interface LineGroup {
  key: string;
  label: string;
  /** The first says whom or what a line is about. */
  children: Field[];
}

/**
 * Zapier joins line items with commas before a plain field gets them, so only the mapping shows them.
 * A line whose value is empty still leaves its comma.
 */
function isJoined({ inputData, inputDataRaw }: Bundle, key: string): boolean {
  const value = inputData[key];
  return (
    typeof value === 'string' &&
    value.includes(',') &&
    mappingsOf(inputDataRaw, key).some((mapping) => mapping.includes('[]'))
  );
}

/** Whether one field holds the values of several lines, as a list or joined. */
export function holdsManyLines(bundle: Bundle, key: string): boolean {
  const value = bundle.inputData[key];
  return Array.isArray(value) ? value.length > 1 : isJoined(bundle, key);
}

/** What a mapped value that comes through empty counts as. It never turns off a safeguard that starts on. */
function standInFor(field: fields.Field, hasPurpose: boolean): unknown {
  if (field.neverEmpty) return EMPTY_MAPPING;
  const { preset } = { ...field, ...(hasPurpose && field.withPurpose) };
  return fields.isSafeguard(field) ? preset : undefined;
}

/** Where a field is mapped, or other lines have a value in it, an empty one may not mean "not set". */
function rowReader<F extends fields.Form>(
  form: F,
  lines: Values[],
  { inputData, inputDataRaw }: Bundle,
): (line: Values) => fields.Row<F> {
  const keys = new Map(Object.values(form).map((field) => [field, keyOf(field)]));
  const isUsed = (key: string): boolean =>
    mappingsOf(inputDataRaw, key).length > 0 || lines.some((line) => !isBlank(line[key]));
  const purpose = inputData[keyOf(fields.sendFields.purpose)];
  const standIns = new Map(
    [...keys].flatMap(([field, key]) => {
      const standIn = standInFor(field, !isBlank(purpose));
      return standIn !== undefined && isUsed(key) ? [[field, standIn] as const] : [];
    }),
  );
  const policy = new Policy(
    fields.rowOf(fields.rulesFields, (field) => inputData[keyOf(field)]),
  ).for({ purpose });
  const partChecks = new Map(
    [...keys]
      .filter(([field]) => field.neverPartlyEmpty && policy.refuses('bad_value.partialKey'))
      .map(([field, key]) => [field, emptyPartCheck(inputDataRaw, key)]),
  );
  const withGaps = gapFinder(inputDataRaw, keyOf(fields.sendFields.message));
  return (line) =>
    fields.rowOf(form, (field) => {
      const value = line[keys.get(field) ?? field.key];
      if (field.kind === 'longText' && form.purpose && !isBlank(value)) return withGaps(value);
      if (!isBlank(value)) return partChecks.get(field)?.(String(value)) ? EMPTY_PART : value;
      // A Zap shows every safeguard, so an empty one is one that nobody set.
      return standIns.get(field) ?? (fields.isSafeguard(field) ? undefined : value);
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

const joinedError = ({ label }: LineGroup, joined: Field[]): InputError =>
  new InputError(
    label,
    `Zapier joined the values of all lines with commas in ${joined.map((field) => field.label).join(' and ')}, so each line would get the others' too. Nothing was sent or changed. Use Looping by Zapier, to run this step for each line.`,
  );

/**
 * Joined values can't be given back to their lines. They do no harm in a single row that is about
 * no line in particular, such as an order's items in one text to a fixed number.
 */
function expectNotJoined(group: LineGroup, bundle: Bundle): void {
  const { children } = group;
  const many = children.filter(({ key }) => holdsManyLines(bundle, key));
  const joined = many.filter(({ key }) => isJoined(bundle, key));
  const isOneRow = joined.length === many.length && (many.length === 1 || many[0] !== children[0]);
  if (joined.length > 0 && !isOneRow) throw joinedError(group, joined);
}

/** Gives each line its values of these fields, which hold one value for all lines, or a list each. */
function spread(group: LineGroup, children: Field[], bundle: Bundle, lineCount?: number): Values[] {
  const columns = children.map(({ key }) => [key, bundle.inputData[key]] as const);
  const lengths = new Set([
    ...(lineCount === undefined ? [] : [lineCount]),
    ...columns.flatMap(([, value]) =>
      Array.isArray(value) && value.length > 0 ? value.length : [],
    ),
  ]);
  if (lengths.size > 1) {
    throw new InputError(
      group.label,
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
const nestedLines = (parent: string, { inputData }: Bundle): Values[] =>
  [inputData[parent] ?? []].flat().map((line) => (isRecord(line) ? line : {}));

/** Lines whose values are all empty leave only their commas. */
const saysNothing = (value: unknown): boolean =>
  [value].flat().every((part) => isBlank(part) || /^[\s,]*$/.test(String(part)));

/**
 * A field that no line has may stand beside the lines, such as one Send At for all. Where a line
 * does have it, what stands beside them is Zapier's copy of the lines' own values.
 */
function withFieldsBeside(group: LineGroup, lines: Values[], bundle: Bundle): Values[] {
  const beside = group.children.filter(
    ({ key }) => !saysNothing(bundle.inputData[key]) && lines.every((line) => isBlank(line[key])),
  );
  const joined = beside.filter(({ key }) => isJoined(bundle, key));
  if (joined.length > 0 && lines.length > 1) throw joinedError(group, joined);
  const added = spread(group, beside, bundle, lines.length);
  return lines.map((line, index) => (isEmptyLine(line) ? line : { ...line, ...added[index] }));
}

/** Zapier gives the parent's array only when line items are mapped. There is always a line, if an empty one. */
export function linesOf(group: LineGroup, bundle: Bundle): Values[] {
  const nested = nestedLines(group.key, bundle);
  if (!nested.every(isEmptyLine)) return withFieldsBeside(group, nested, bundle);
  expectNotJoined(group, bundle);
  const flat = spread(group, group.children, bundle);
  return nested.length > 0 && flat.every(isEmptyLine) ? nested : flat;
}

export function expectFewEnough(count: number, field: string, orElse = ''): void {
  if (count <= ROWS_PER_ACTION) return;
  throw new InputError(
    field,
    `this has ${count} entries, and one step takes ${ROWS_PER_ACTION}. Nothing was sent or changed. Split them over several steps${orElse}.`,
    'too_many',
  );
}
