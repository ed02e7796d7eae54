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

    if (type === 'resourceMapper' && inner.mappingMode === 'autoMapInputData') {
      const items = context.getInputData();
      return [
        { name, label, read: (index) => items[index]?.json },
        { name: 'ignoreUnknownFields', label, read: () => true },
      ];
    }
    let source: unknown = raw;
    if (type === 'fixedCollection') source = Object.values(inner).flat();
    if (isRecord(raw) && (type === 'resourceMapper' || type === 'resourceLocator'))
      source = raw.value;

    const read = readerOf(context, source);
    if (!isExpression(source) || !NEVER_LEFT_EMPTY.includes(name)) return [{ name, label, read }];
    const readMapped: Reader = (index) => {
      const value = read(index);
      return isBlank(value) ? EMPTY_MAPPING : value;
    };
    return [{ name, label, read: readMapped }];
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
  const hasRecipients = parameters.some(({ name }) => name === 'to');
  return context.getInputData().map(({ json }, index) => {
    const row = readRow(parameters, index);
    if (row instanceof Error) return row;
    for (const [name, value] of defaults) if (isBlank(row[name])) row[name] = value;
    if (hasRecipients && isBlankRecord(json) && isExpression(node.parameters.to))
      row.isBlankRecord = true;
    return row;
  });
}
