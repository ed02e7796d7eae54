import type { IExecuteFunctions } from 'n8n-workflow';
import { isRecord } from '../../shared/hosted';

export type Reader = (itemIndex: number) => unknown;

/** What dragging an input field into a parameter writes: `$json.name` or `$json['a name']`. */
const PLAIN_FIELD = /^=\{\{\s*\$json(?:\.([A-Za-z]\w*)|\[(['"])([A-Za-z][\w -]*)\2\])\s*\}\}$/;

export const isExpression = (raw: unknown): raw is string =>
  typeof raw === 'string' && raw.startsWith('=');

/** An agent's tool call. There, `$json` is not the node's input. */
export const isToolCall = (context: IExecuteFunctions): boolean =>
  context.getNode().type.endsWith('Tool');

function expressionReader(context: IExecuteFunctions, raw: string): Reader {
  const evaluate: Reader = (index) => context.evaluateExpression(raw.slice(1), index);
  const match = PLAIN_FIELD.exec(raw);
  const key = match?.[1] ?? match?.[3];
  if (key === undefined || isToolCall(context)) return evaluate;

  // n8n's evaluator is most of the cost of a large send, and a plain field needs none of it.
  const items = context.getInputData();
  return (index) => {
    const value = items[index]?.json[key];
    return typeof value === 'string' || typeof value === 'number' ? value : evaluate(index);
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
