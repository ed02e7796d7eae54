import type { Code } from '../errors/findings';

export type CellValue = string | number | null;
export type Fields = Record<string, CellValue>;

/** The part of JSON Schema that n8n's editor reads. */
export interface JsonSchema {
  type?: string | string[];
  format?: 'date-time';
  enum?: (string | null)[];
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
}

export interface OutputField<T> {
  schema: JsonSchema;
  sample: T;
}

/** An output, written once: its type, its sample and its schema all come from this. */
export type Shape = Record<string, OutputField<unknown>>;

export type Output<S extends Shape> = { [Key in keyof S]: S[Key]['sample'] };

const mapFields = <T>(shape: Shape, read: (field: OutputField<unknown>) => T): Record<string, T> =>
  Object.fromEntries(Object.entries(shape).map(([key, field]) => [key, read(field)]));

export const sampleOf = <S extends Shape>(shape: S): Output<S> =>
  mapFields(shape, ({ sample }) => sample) as Output<S>;

export const schemaOf = (shape: Shape): JsonSchema => ({
  type: 'object',
  properties: mapFields(shape, ({ schema }) => schema),
});

const field = <T>(schema: JsonSchema, sample: T): OutputField<T> => ({ schema, sample });

export const text = (sample: string): OutputField<string> => field({ type: 'string' }, sample);

export const number = (sample: number): OutputField<number> => field({ type: 'number' }, sample);

export const flag = (sample: boolean): OutputField<boolean> => field({ type: 'boolean' }, sample);

export const alwaysTrue: OutputField<true> = field({ type: 'boolean' }, true);

/** ISO 8601 in UTC. */
export const time = field({ type: 'string', format: 'date-time' }, '2027-01-14T22:00:00.000Z');

/** The first word is the sample. */
export const oneOf = <const T extends string>(...words: [T, ...T[]]): OutputField<T> =>
  field({ type: 'string', enum: words }, words[0]);

export function orNull<T>({ schema, sample }: OutputField<T>): OutputField<T | null> {
  const words = schema.enum && { enum: [...schema.enum, null] };
  return field({ ...schema, ...words, type: [schema.type ?? [], 'null'].flat() }, sample);
}

/** A text that is null when there is nothing to say. */
export const remark: OutputField<string | null> = field({ type: ['string', 'null'] }, null);

/** Why a row was left out or failed, and what to know of it: in words, and as codes to branch on. */
export const remarks = {
  reason: remark,
  reasonCode: field<Code | null>(remark.schema, null),
  warning: remark,
  warningCodes: field<Code[]>({ type: 'array', items: { type: 'string' } }, []),
};

export const texts = (...sample: string[]): OutputField<string[]> =>
  field({ type: 'array', items: { type: 'string' } }, sample);

export const numbers = (...sample: number[]): OutputField<number[]> =>
  field({ type: 'array', items: { type: 'number' } }, sample);

export const many = <S extends Shape>(shape: S): OutputField<Output<S>[]> =>
  field({ type: 'array', items: schemaOf(shape) }, [sampleOf(shape)]);

export const cell = (sample: CellValue): OutputField<CellValue> =>
  field({ type: ['string', 'number', 'null'] }, sample);

/** A contact's values by column name. They depend on its list, so the sample has none. */
export const cells = field<Fields>({ type: 'object' }, {});

/** Whatever the service answered. */
export const anything = field<unknown>({}, {});

export const withSample = <T>({ schema }: OutputField<T>, sample: NoInfer<T>): OutputField<T> =>
  field(schema, sample);
