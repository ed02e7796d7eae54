import type { IExecuteFunctions } from 'n8n-workflow';
import { isRecord } from '../../shared/hosted';
import { isToolCall } from './tool';

type Scalar = string | number;

/** One step of what dragging an input field into a parameter writes: `.name`, `[0]` or `['a name']`. */
const STEP = /\.([A-Za-z_]\w*)|\[(0|[1-9]\d*)\]|\[(['"])([^'"\\{}\n]*)\3\]/gy;

function pathOf(code: string): string[] | undefined {
  const rest = /^\s*\$json(.+?)\s*$/s.exec(code)?.[1];
  const steps = [...(rest ?? '').matchAll(STEP)];
  if (steps.map(([step]) => step).join('') !== rest) return undefined;
  return steps.map(([, name, index, , quoted]) => name ?? index ?? quoted ?? '');
}

/** The input's top-level fields that a template names, each in a `{{ }}` of its own. */
export const fieldsNamedIn = (template: string): string[] =>
  [...template.matchAll(/\{\{(.*?)\}\}/gs)].flatMap(([, code = '']) => pathOf(code)?.[0] ?? []);

/** The names that an expression reads from any step's items, as `b` and `c d` in `$('A').item.json.b['c d']`. */
export const namesReadIn = (template: string): string[] =>
  [...template.matchAll(/\{\{.*?json(.*?)\}\}/gs)].flatMap(([, code = '']) =>
    [...code.matchAll(/\.([\p{L}_][\p{L}\d_]*)|\[(['"])(.*?)\2\]/gu)].map(
      ([, name, , quoted]) => name ?? quoted ?? '',
    ),
  );

function valueAt(json: unknown, path: string[]): Scalar | undefined {
  let value = json;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return typeof value === 'string' || Number.isFinite(value) ? (value as Scalar) : undefined;
}

/**
 * For a template that holds only words and input fields, gives a function that fills it in. That
 * gives nothing for an item in which a field is missing, or is neither a text nor a number.
 */
function plainTemplate(template: string): ((json: unknown) => Scalar | undefined) | undefined {
  const parts = template.split(/\{\{(.*?)\}\}/s);
  const words = parts.filter((_, index) => index % 2 === 0);
  const paths = parts.filter((_, index) => index % 2 === 1).map(pathOf);
  // Backslashes and stray braces have rules of their own.
  if (/[\\{}]/.test(words.join('')) || !paths.every((path) => path !== undefined)) return undefined;

  const [only, ...others] = paths;
  if (only && others.length === 0 && words.join('') === '') return (json) => valueAt(json, only);
  return (json) => {
    const values = paths.map((path) => valueAt(json, path));
    if (values.includes(undefined)) return undefined;
    return words.map((word, index) => `${word}${values[index] ?? ''}`).join('');
  };
}

export type Reader = (itemIndex: number) => unknown;

export const isExpression = (raw: unknown): raw is string =>
  typeof raw === 'string' && raw.startsWith('=');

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
