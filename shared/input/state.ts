import { withFewMarks } from './characters';
import { plainId } from './custom-id';
import { onlyValue, readList, readScalar, visible } from './values';

/** A state as an output shows it. Apps give a switch, a number or a date as readily as a word. */
export function readState(given: unknown, field: string): string {
  const value = onlyValue(given);
  if (typeof value === 'boolean') return String(value);
  // A Date, and the DateTime of n8n's expressions.
  const isDate = typeof value === 'object' && value !== null && 'toJSON' in value;
  return visible(readScalar(isDate ? JSON.parse(JSON.stringify(value)) : value, field));
}

/** One key for all the ways in which a sheet or an app writes a state: "Down" is "down", and 1.0 is 1. */
export const stateKey = (state: string): string =>
  plainId(withFewMarks(state).normalize('NFC').replace(/\s+/g, ' ').trim().toLowerCase());

/** The keys of one state, or of a list of them. A state may hold a comma itself. */
export const readStates = (value: unknown, field: string): string[] =>
  [value]
    .flat()
    .map((one) => readState(one, field))
    .flatMap((text) => [text, ...readList(text, field)])
    .map(stateKey)
    .filter(Boolean);
