import type { IExecuteFunctions, INodeProperties } from 'n8n-workflow';
import {
  EMPTY_MAPPING,
  EMPTY_PART,
  fields,
  InputError,
  isBlank,
  isBlankRecord,
  isRecord,
  readSwitch,
  TextWithGaps,
  toError,
} from '../../shared/hosted';
import { fieldsNamedIn, isExpression, namesReadIn, type Reader, readerOf } from './expressions';
import { fieldShownBy, gapReader } from './gaps';
import { RETURN_ALL } from './layout';
import type { Item, ItemFacts, Operation } from './operation';
import { isToolCall } from './tool';
import { policyOf, versionOf } from './versions';

/** A parameter as the workflow stores it: a fixed value, or an expression. */
export interface Stored {
  name: string;
  label: string;
  source: unknown;
  /** The user added it to a collection. */
  isAdded?: boolean;
}

const { followUps } = fields.followUpFields;

const entriesOf = (source: unknown): Record<string, unknown>[] => [source].flat().filter(isRecord);

/** Takes a warning about the form, which holds for every row. */
export type Warn = (words: string) => void;

const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Some apps leave out an empty field, so only one that the input spells otherwise is refused. */
function checkFieldNames(
  context: IExecuteFunctions,
  label: string,
  template: string,
  warn: Warn,
): void {
  const records = context.getInputData().map(({ json }) => json);
  const named = fieldsNamedIn(template);
  for (const name of new Set(named)) {
    if (records.some((record) => Object.hasOwn(record, name))) continue;
    const meant = records
      .flatMap((record) => Object.keys(record))
      .find((key) => fold(key) === fold(name) && !named.includes(key));
    const problem = `the input has no field "${name}"`;
    if (meant) throw new InputError(label, `${problem}, but has "${meant}". Drag that field in.`);
    warn(`${label}: ${problem}, so it counts as empty.`);
  }
}

/** Stops a step whose form holds a slip that n8n would turn into an empty value without a word. */
function expectNoSlips(context: IExecuteFunctions, stored: Stored[], warn: Warn): void {
  for (const { name, label, source, isAdded } of stored) {
    if (name === fields.sendFields.sendAt.key && isAdded && isBlank(source)) {
      throw new InputError(
        label,
        "this was added and is empty, so the text would go at once. Pick a time, or remove the option. n8n empties the box when it can't read what was typed.",
      );
    }
    // A person's no must not be lost over its note.
    if (name === fields.addToDoNotTextForm.note.key) continue;
    const templates = name === followUps.key ? entriesOf(source).flatMap(Object.values) : [source];
    for (const one of isToolCall(context) ? [] : templates.filter(isExpression))
      checkFieldNames(context, label, one, warn);
  }
}

interface Parameter extends Stored {
  read: Reader;
}

/** The source of columns that are mapped automatically. */
const WHOLE_ITEM = Symbol('whole item');

const { contactFields, sendFields, common } = fields;

/** Flattens collections, and unwraps the values that n8n stores inside an object. */
function storedIn(holder: Record<string, unknown>, properties: INodeProperties[]): Stored[] {
  return properties.flatMap(({ name, displayName: label, type, options = [] }): Stored[] => {
    const raw = holder[name];
    if (raw === undefined) return [];
    const inner = isRecord(raw) ? raw : {};
    if (type === 'collection')
      return storedIn(
        inner,
        options.filter((option) => 'type' in option),
      ).map((stored) => ({ ...stored, isAdded: true }));

    let source: unknown = raw;
    if (type === 'fixedCollection') source = Object.values(inner).flat();
    if (isRecord(raw) && (type === 'resourceMapper' || type === 'resourceLocator'))
      source = raw.mappingMode === 'autoMapInputData' ? WHOLE_ITEM : raw.value;
    return [{ name, label, source }];
  });
}

const failedExpression = (label: string, error: unknown): InputError =>
  new InputError(label, `the expression failed (${toError(error).message}). Correct it.`);

/** Only a step with a Purpose looks at the gaps in its words. */
function valueReader(context: IExecuteFunctions, source: unknown, field?: fields.Field): Reader {
  const isMessage =
    field?.kind === 'longText' && context.getNode().parameters.purpose !== undefined;
  return isMessage && isExpression(source)
    ? gapReader(context, source, fieldShownBy)
    : readerOf(context, source);
}

/** An expression that fails in one entry is no fault of the others. */
function entriesReader(context: IExecuteFunctions, source: unknown, parts: fields.Form): Reader {
  const entries = entriesOf(source).map((entry) =>
    Object.values(parts).map((part) => ({
      ...part,
      read: valueReader(context, entry[part.key], part),
    })),
  );
  function valueOf({ label, read }: { label: string; read: Reader }, index: number): unknown {
    try {
      return read(index);
    } catch (error) {
      return failedExpression(label, error);
    }
  }
  return (index) =>
    entries.map((own) => Object.fromEntries(own.map((part) => [part.key, valueOf(part, index)])));
}

function readerFor(context: IExecuteFunctions, stored: Stored, field?: fields.Field): Reader {
  const { source, isAdded } = stored;
  const items = context.getInputData();
  if (source === WHOLE_ITEM) return (index) => items[index]?.json;
  if (field?.kind === 'entries') return entriesReader(context, source, field.entry?.parts ?? {});
  const read = valueReader(context, source, field);
  const orElse =
    (standIn: unknown): Reader =>
    (index) => {
      const value = read(index);
      return isBlank(value) ? standIn : value;
    };
  if (field?.neverEmpty && isExpression(source)) {
    if (!field.neverPartlyEmpty || !policyOf(context.getNode()).refuses('bad_value.partialKey'))
      return orElse(EMPTY_MAPPING);
    const readParts = gapReader(context, source, (field) => ({ field }));
    return (index) => {
      const value = readParts(index);
      return value instanceof TextWithGaps ? EMPTY_PART : isBlank(value) ? EMPTY_MAPPING : value;
    };
  }
  // The core may refuse a safeguard that is there but empty, which is meant for one that was added.
  const isLeftOut = field && fields.isSafeguard(field) && (!isAdded || isExpression(source));
  return isLeftOut ? orElse(undefined) : read;
}

/** An item with no keys at all is what a manual trigger gives, not a sheet's empty row. */
const isEmptyRow = (record: object): boolean =>
  isBlankRecord(record) && Object.keys(record).length > 0;

function factsReader(stored: Stored[]): (record: object) => ItemFacts {
  const find = ({ key }: fields.Field): Stored | undefined =>
    stored.find(({ name }) => name === key);
  const [columns, consent] = [find(contactFields.fields), find(contactFields.consentField)];
  const isAutoMapped = columns?.source === WHOLE_ITEM;
  const usesItem = columns ? !isAutoMapped : isExpression(find(sendFields.to)?.source);
  const words = find(common.listId) && find(sendFields.message)?.source;
  const mappedFields = isExpression(words) && namesReadIn(words);
  return (record) => ({
    ...(mappedFields && { mappedFields }),
    ...(usesItem && { isBlankRecord: isEmptyRow(record) }),
    ...(consent && { record }),
    ...(isAutoMapped && { ignoreUnknownFields: true }),
  });
}

function readValues(
  parameters: Parameter[],
  index: number,
  { takesFailedFields }: Operation,
): Item['values'] | Error {
  const values: Item['values'] = {};
  for (const { name, label, read } of parameters) {
    try {
      const isUnlimited =
        name === common.limit.key && readSwitch(values[RETURN_ALL.name], RETURN_ALL.displayName);
      values[name] = isUnlimited ? null : read(index);
    } catch (error) {
      const failure = failedExpression(label, error);
      if (!takesFailedFields) return failure;
      values[name] = failure;
    }
  }
  return values;
}

/** Every input item with its parameters, or the reason why they could not be read. */
export function readItems(
  context: IExecuteFunctions,
  operation: Operation,
  warn: Warn,
): (Item | Error)[] {
  const node = context.getNode();
  const { shown, properties } = operation.formIn(versionOf(node));
  const stored = storedIn(node.parameters, properties);
  if (policyOf(node).refuses('bad_value.formSlip')) expectNoSlips(context, stored, warn);
  const parameters = stored.map((parameter) => {
    const field = shown.find(({ key }) => key === parameter.name);
    return { ...parameter, read: readerFor(context, parameter, field) };
  });
  const factsOf = factsReader(stored);
  // A safeguard or an option that starts on stays on while it is empty, or not added.
  const presets = shown.filter(({ group, preset }) => group !== undefined && preset !== undefined);
  return context.getInputData().map(({ json }, index) => {
    const values = readValues(parameters, index, operation);
    if (values instanceof Error) return values;
    for (const { key, preset } of presets) if (isBlank(values[key])) values[key] = preset;
    return { values, facts: factsOf(json) };
  });
}
