import { EMPTY_MAPPING, InputError, isBlank, NEVER_LEFT_EMPTY } from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';

/** A step's fields under the core's names. The core checks them. */
export type Values = Record<string, unknown>;

/** What fits into Zapier's 30 seconds with room to spare. */
export const ROWS_PER_ACTION = 5_000;

const coreName = (key: string): string =>
  key === 'sender_id'
    ? 'sender'
    : key.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

export function valuesOf({ inputData, inputDataRaw }: Bundle): Values {
  const keys = Object.keys({ ...inputDataRaw, ...inputData });
  return Object.fromEntries(
    keys.map((key) => {
      const [name, value] = [coreName(key), inputData[key]];
      const isMapped = String(inputDataRaw?.[key]).includes('{{');
      return [
        name,
        isMapped && isBlank(value) && NEVER_LEFT_EMPTY.includes(name) ? EMPTY_MAPPING : value,
      ];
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
