import { normalizePhone } from '../../input/phone';
import { onlyValue, readName, readNumber, show, whyBroken } from '../../input/values';
import type { Column } from '../../model/column';
import { isRecord } from '../../model/json';
import type { CellValue } from '../../outputs/shape';

export function readCell(
  given: unknown,
  column: Pick<Column, 'name' | 'type'>,
  defaultCountry?: unknown,
): CellValue {
  const value = onlyValue(given);
  if (column.type === 'number') return readNumber(value, column.name);
  if (column.type === 'phone') return normalizePhone(value, { defaultCountry, field: column.name });
  if (typeof value === 'boolean') return String(value);
  // Dates and luxon DateTimes both give ISO 8601 here.
  const toJson = isRecord(value) ? value.toJSON : undefined;
  return readName(typeof toJson === 'function' ? toJson.call(value) : value, column.name);
}

/** Some business systems give `false` for every empty field. No name or number is that. */
export const saysFalse = (given: unknown): boolean => {
  const value = onlyValue(given);
  return value === false || (typeof value === 'string' && /^false$/i.test(value));
};

/** What is wrong with a value that no person wrote, such as a sheet's error value. */
export function brokenCell(given: unknown): string | undefined {
  const value = onlyValue(given);
  const why = typeof value === 'string' ? whyBroken(value) : undefined;
  return why && `${show(value)} ${why}`;
}
