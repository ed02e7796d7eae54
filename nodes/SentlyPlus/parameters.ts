import type { IExecuteFunctions, INodeProperties } from 'n8n-workflow';
import {
  EMPTY_MAPPING,
  InputError,
  isBlank,
  isBlankRecord,
  isRecord,
  NEVER_LEFT_EMPTY,
  readSwitch,
  toError,
} from '../../shared/hosted';
import { isExpression, type Reader, readerOf } from './expressions';
import type { Operation, Values } from './operation';

interface Parameter {
  name: string;
  label: string;
  read: Reader;
}

/** An item with no keys at all is what a manual trigger gives, not a sheet's empty row. */
const isEmptyRow = (record: object): boolean =>
  isBlankRecord(record) && Object.keys(record).length > 0;

/** Flattens collections, and unwraps the values that n8n stores inside an object. */
function parametersOf(
  context: IExecuteFunctions,
  fields: INodeProperties[],
  stored: Record<string, unknown>,
): Parameter[] {
  return fields.flatMap(({ name, displayName: label, type, options }): Parameter[] => {
    const raw = stored[name];
    if (raw === undefined) return [];
    const inner = isRecord(raw) ? raw : {};
    if (type === 'collection') return parametersOf(context, options as INodeProperties[], inner);

    const items = context.getInputData();
    const record = (index: number): object => items[index]?.json ?? {};
    if (type === 'resourceMapper' && inner.mappingMode === 'autoMapInputData') {
      return [
        { name, label, read: record },
        { name: 'ignoreUnknownFields', label, read: () => true },
      ];
    }
    let source: unknown = raw;
    if (type === 'fixedCollection') source = Object.values(inner).flat();
    if (isRecord(raw) && (type === 'resourceMapper' || type === 'resourceLocator'))
      source = raw.value;

    const read = readerOf(context, source);
    const readMapped: Reader = (index) => {
      const value = read(index);
      return isBlank(value) ? EMPTY_MAPPING : value;
    };
    const mustFill = isExpression(source) && NEVER_LEFT_EMPTY.includes(name);
    const parameters = [{ name, label, read: mustFill ? readMapped : read }];
    if (name === 'consentField') parameters.push({ name: 'record', label, read: record });
    if (type === 'resourceMapper' || (name === 'to' && isExpression(source)))
      parameters.push({ name: 'isBlankRecord', label, read: (index) => isEmptyRow(record(index)) });
    return parameters;
  });
}

function readRow(parameters: Parameter[], index: number): Values | Error {
  const values: Values = {};
  for (const { name, label, read } of parameters) {
    try {
      values[name] =
        name === 'limit' && readSwitch(values.returnAll, 'Return All') ? null : read(index);
    } catch (error) {
      return new InputError(
        label,
        `the expression failed (${toError(error).message}). Correct it.`,
      );
    }
  }
  return values;
}

/** Every input item's values, or the reason why they could not be read. */
export function readRows(
  context: IExecuteFunctions,
  { fields, newDefaults = {} }: Operation,
): (Values | Error)[] {
  const node = context.getNode();
  const parameters = parametersOf(context, fields, node.parameters);
  const defaults = Object.entries(node.typeVersion >= 2 ? newDefaults : {});
  return context.getInputData().map((_, index) => {
    const row = readRow(parameters, index);
    if (row instanceof Error) return row;
    for (const [name, value] of defaults) if (isBlank(row[name])) row[name] = value;
    return row;
  });
}
