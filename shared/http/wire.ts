import { z } from 'zod/v3';
import { isRecord } from '../model/json';

export type Schema<T> = z.ZodType<T, z.ZodTypeDef, unknown>;

function lowerCaseKeys(value: unknown): unknown {
  if (!isRecord(value)) return value;
  const lowered: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    const name = key.toLowerCase();
    if (name !== '__proto__') lowered[name] = value[key];
  }
  return lowered;
}

/** The service spells one key in several cases, so a shape names its keys in lower case. */
export function wireObject<Shape extends z.ZodRawShape>(
  shape: Shape,
): Schema<z.output<z.ZodObject<Shape>>> {
  return z.preprocess(lowerCaseKeys, z.object(shape));
}

/**
 * An array of such objects that can be long, checked by a plain function. A schema for each row
 * makes a kilobyte of garbage, which V8 at times keeps until its next full collection.
 */
export function wireObjects<Row>(isRow: (row: Record<string, unknown>) => boolean): Schema<Row[]> {
  const lowerCaseAll = (rows: unknown): unknown =>
    Array.isArray(rows) ? rows.map(lowerCaseKeys) : rows;
  const areRows = (rows: unknown): boolean =>
    Array.isArray(rows) && rows.every((row) => isRecord(row) && isRow(row));
  return z.preprocess(lowerCaseAll, z.custom<Row[]>(areRows));
}

/** An empty collection may come as null. */
export const wireArray = <T>(item: Schema<T>): Schema<T[]> =>
  z
    .array(item)
    .nullable()
    .transform((items) => items ?? []);

/** Keeps the keys as they are: they are the user's column names, `__proto__` included. */
export const wireRow = z.custom<Record<string, unknown>>(isRecord);

export const isRawId = (value: unknown): boolean =>
  typeof value === 'number' || (typeof value === 'string' && value !== '');

export const wireRawId = z.custom<string | number>(isRawId);

export const wireId = wireRawId.transform(String);

export const wireInteger = z.union([
  z.number().int(),
  z
    .string()
    .regex(/^-?\d+$/)
    .transform(Number),
]);

export const wireCount = wireInteger.nullish().transform((count) => count ?? 0);

export const wireText = z
  .union([z.string(), z.number().transform(String)])
  .nullish()
  .transform((text) => text ?? null);

export const isTrue = (value: unknown): boolean => /^(true|1)$/i.test(String(value));

export const wireFlag = z.unknown().transform(isTrue);

/** Dates come with or without a zone, and with a space or a T. No zone means UTC. */
export function toIsoDate(value: unknown): string | null {
  if (typeof value !== 'string') return null;
  const parts = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?$/.exec(value);
  const time = parts ? Date.parse(`${parts[1]}T${parts[2]}${parts[3] ?? 'Z'}`) : NaN;
  return Number.isNaN(time) ? null : new Date(time).toISOString();
}

export const wireDate = z.unknown().transform(toIsoDate);

export const wireNothing = z.unknown().transform((): void => undefined);
