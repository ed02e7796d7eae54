import type { IExecuteFunctions } from 'n8n-workflow';
import { isBlank, isRecord } from '../../shared/hosted';
import { plainTemplate } from './plain-template';

export type Reader = (itemIndex: number) => unknown;

export const isExpression = (raw: unknown): raw is string =>
  typeof raw === 'string' && raw.startsWith('=');

/** An agent's tool call. There, `$json` is not the node's input. */
export const isToolCall = (context: IExecuteFunctions): boolean =>
  context.getNode().type.endsWith('Tool');

function expressionReader(context: IExecuteFunctions, raw: string): Reader {
  const evaluate: Reader = (index) => context.evaluateExpression(raw.slice(1), index);
  const fill = isToolCall(context) ? undefined : plainTemplate(raw.slice(1));
  if (!fill) return evaluate;

  // n8n's evaluator is most of the cost of a large send, and plain fields need none of it. It does
  // refuse some names and words, so it has to agree once before it is left out.
  const items = context.getInputData();
  let agrees: boolean | undefined;
  return (index) => {
    const value = agrees === false ? undefined : fill(items[index]?.json);
    if (value === undefined) return evaluate(index);
    agrees ??= evaluate(index) === value;
    return agrees ? value : evaluate(index);
  };
}

/** Reads a stored parameter for any item. Unlike `getNodeParameter`, it never converts a value. */
export function readerOf(context: IExecuteFunctions, raw: unknown): Reader {
  if (isExpression(raw)) return expressionReader(context, raw);
  if (!Array.isArray(raw) && !isRecord(raw)) return () => raw;
  const parts = Object.entries(raw).map(([key, part]) => [key, readerOf(context, part)] as const);
  if (Array.isArray(raw)) return (index) => parts.map(([, read]) => read(index));
  return (index) => Object.fromEntries(parts.map(([key, read]) => [key, read(index)]));
}

/** Gives the function that tells whether one `{{ }}` of an expression comes through empty for an item. */
export function emptyPartCheck(
  context: IExecuteFunctions,
  raw: string,
): (index: number) => boolean {
  const parts = (raw.match(/\{\{.*?\}\}(?!\})/gs) ?? []).filter((part) => `=${part}` !== raw);
  const readers = parts.map((part) => expressionReader(context, `=${part}`));
  return (index) => readers.some((read) => isBlank(read(index)));
}
