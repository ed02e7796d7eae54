import {
  EMPTY_MAPPING,
  InputError,
  isBlank,
  isRecord,
  NEVER_LEFT_EMPTY,
} from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';

/** A step's fields under the core's names. The core checks them. */
export type Values = Record<string, unknown>;

/** Recipients with one text, or new contacts, go 100 to a request: this many fit into Zapier's 30 seconds. */
export const ROWS_PER_ACTION = 5_000;

/** The groups that take line items. */
const LINE_ITEMS = ['texts', 'contacts'];

const coreName = (key: string): string =>
  key === 'sender_id'
    ? 'sender'
    : key.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

const isMapped = (raw: unknown, key: string): boolean =>
  [raw].flat().some((fields) => isRecord(fields) && String(fields[key]).includes('{{'));

/** Where some lines have a time or a key, a line with none is a gap, and does not mean "not set". */
function markGaps(lines: Values[], raw: unknown): Values[] {
  const keys = new Set([...lines, raw].flat().filter(isRecord).flatMap(Object.keys));
  const used = [...keys].filter(
    (key) =>
      NEVER_LEFT_EMPTY.includes(coreName(key)) &&
      (isMapped(raw, key) || lines.some((line) => !isBlank(line[key]))),
  );
  if (used.length === 0) return lines;
  return lines.map((line) => ({
    ...line,
    ...Object.fromEntries(
      used.filter((key) => isBlank(line[key])).map((key) => [key, EMPTY_MAPPING]),
    ),
  }));
}

export function valuesOf({ inputData, inputDataRaw }: Bundle): Values {
  const [values = {}] = markGaps([inputData], inputDataRaw);
  return Object.fromEntries(
    Object.entries(values).map(([key, value]) => {
      if (!LINE_ITEMS.includes(key)) return [coreName(key), value];
      const lines = [value].flat().map((line) => (isRecord(line) ? line : {}));
      return [key, markGaps(lines, inputDataRaw?.[key])];
    }),
  );
}

export function expectFewEnough(count: number, field: string): void {
  if (count <= ROWS_PER_ACTION) return;
  throw new InputError(
    field,
    `this has ${count} entries, and one step takes ${ROWS_PER_ACTION}. Nothing was sent or changed. Split them over several steps, or send a campaign to a list.`,
  );
}

export const linesOf = (group: unknown): Values[] => (Array.isArray(group) ? group : [{}]);
