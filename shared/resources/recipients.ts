import { phoneKey } from '../model/keys';

interface SavedRow {
  phoneNumber: string;
  id: string;
}

/** The digits that some countries add or leave out come before the last seven. */
const lastDigits = (phoneNumber: string): string => phoneKey(phoneNumber).slice(-7);

/** Ways to match a number with a row, strictest first. A match counts only if it is the only one. */
const KEYS = [(phoneNumber: string): string => phoneNumber, phoneKey, lastDigits];

function loners<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T | undefined> {
  const found = new Map<string, T | undefined>();
  for (const item of items) found.set(keyOf(item), found.has(keyOf(item)) ? undefined : item);
  return found;
}

/** A reply may order and spell its rows in its own way. Gives them as they were sent; others come last. */
export function asSent(phoneNumbers: string[], rows: SavedRow[]): SavedRow[] {
  const ids = new Map<string, string>();
  const unmatched = new Set(rows);
  for (const keyOf of KEYS) {
    const rowsByKey = loners(unmatched, ({ phoneNumber }) => keyOf(phoneNumber));
    const open = phoneNumbers.filter((phoneNumber) => !ids.has(phoneNumber));
    for (const [key, phoneNumber] of loners(open, keyOf)) {
      const row = rowsByKey.get(key);
      if (!row || phoneNumber === undefined) continue;
      ids.set(phoneNumber, row.id);
      unmatched.delete(row);
    }
  }
  const matched = phoneNumbers.flatMap((phoneNumber) => {
    const id = ids.get(phoneNumber);
    return id === undefined ? [] : [{ phoneNumber, id }];
  });
  return [...matched, ...unmatched];
}
