import { InputError } from '../errors';
import type { Code } from '../errors/findings';
import { LIMITS } from '../limits';
import { toAscii, visible } from './characters';
import { isRounded, numbersMeant } from './number-text';
import { switchMeant } from './switch-words';

export { whyBroken } from './broken-text';
export { toAscii, visible };

const SHOWN_LENGTH = 60;

/** What a host passes for a `neverEmpty` field whose mapped value came through empty. */
export const EMPTY_MAPPING = Symbol('empty mapping');

/** The same for a `neverPartlyEmpty` field, if a mapped part of it did. */
export const EMPTY_PART = Symbol('empty part');

/** A look-up column gives its value in an array. An empty array gives undefined. */
export function onlyValue(value: unknown): unknown {
  const inner: unknown = Array.isArray(value) && value.length <= 1 ? value[0] : value;
  // A sheet's range of one cell is a row within an array.
  return Array.isArray(inner) && inner.length <= 1 ? inner[0] : inner;
}

export function isBlank(given: unknown): boolean {
  const value = onlyValue(given);
  return (
    value === undefined || value === null || (typeof value === 'string' && visible(value) === '')
  );
}

/** One value or an array of them, as the entries that are not blank. */
export const filledEntries = (value: unknown): unknown[] =>
  [value].flat().filter((entry) => !isBlank(entry));

/** A value as an error message shows it: short, and never "undefined" or "[object Object]". */
export function show(given: unknown): string {
  const value = onlyValue(given);
  if (isBlank(value)) return 'an empty value';
  if (Array.isArray(value)) return 'a list of values';
  if (typeof value === 'object' || typeof value === 'function') return 'a group of fields';
  const text = visible(String(value)).replace(/\s+/g, ' ');
  return `"${text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH).toWellFormed()}…` : text}"`;
}

/** Gives the error for a problem that reads on from the value. */
export type Refuse = (problem: string, code?: Code) => InputError;

export const refusing =
  (value: unknown, field: string): Refuse =>
  (problem, code) =>
    new InputError(field, `${show(value)} ${problem}`, code);

export const quoteAll = (names: string[]): string => names.map((name) => `"${name}"`).join(', ');

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export const isTooLong = (text: string): boolean => text.length > LIMITS.valueLength;

export function expectNotTooLong(value: unknown, field: string): void {
  if (typeof value !== 'string' || !isTooLong(value)) return;
  throw new InputError(
    field,
    `this has ${value.length} characters, and no value may have over ${LIMITS.valueLength}. Check the field that is mapped to it.`,
  );
}

/** A single value as text, exactly as given. */
export function readScalar(given: unknown, field: string): string {
  const value = onlyValue(given);
  if (isBlank(value) || value === EMPTY_MAPPING)
    throw new InputError(
      field,
      'this is empty. Enter a value, or check the field that is mapped to it.',
    );
  if (value === EMPTY_PART)
    throw new InputError(
      field,
      'a mapped part of this is empty, so other rows could get the same value. Check the field that is mapped into it.',
    );
  expectNotTooLong(value, field);
  if (typeof value === 'string' || typeof value === 'bigint') return String(value);
  if (typeof value !== 'number' || Number.isNaN(value)) {
    throw new InputError(
      field,
      `expected one piece of text, but got ${show(value)}. Map a text field.`,
    );
  }
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw new InputError(
      field,
      `${show(value)} is too long for a number and has lost digits. Format it as text at the source.`,
    );
  }
  return String(value);
}

/** The look-behind keeps a long run of spaces inside from being searched from each of them. */
export const readName = (value: unknown, field: string): string =>
  readScalar(value, field).replace(/^[\s\p{Cf}]+|(?<![\s\p{Cf}])[\s\p{Cf}]+$/gu, '');

export function optional<T>(
  value: unknown,
  field: string,
  read: (value: unknown, field: string) => T,
): T | undefined {
  return isBlank(value) ? undefined : read(value, field);
}

/** Undefined where the value is refused. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A host gives an Error for a field whose expression failed. Of whatever class, it is that row's fault alone. */
export function failureIn(values: unknown[]): InputError | undefined {
  const failed = values.find((value) => value instanceof Error);
  if (!failed || failed instanceof InputError) return failed;
  return new InputError('Row', `a field holds an error (${failed.message}). Give it a value.`);
}

export function expectEvaluated(values: unknown[]): void {
  const failure = failureIn(values);
  if (failure) throw failure;
}

export function readSwitch(given: unknown, field: string, fallback = false): boolean {
  const value = onlyValue(given);
  if (isBlank(value)) return fallback;
  const isOn = typeof value === 'object' ? undefined : switchMeant(toAscii(String(value)));
  if (isOn !== undefined) return isOn;
  throw new InputError(field, `${show(value)} is neither yes nor no. Use true or false.`);
}

export function readNumber(value: unknown, field: string): number {
  const refuse = refusing(value, field);
  const text = toAscii(readScalar(value, field));
  const [number, other] = numbersMeant(text);
  if (number === undefined) throw refuse('is not a plain number. Write it like 1234 or 12.5.');
  if (other !== undefined)
    throw refuse(
      `is ambiguous: it is ${number} in some countries and ${other} in others. Write one of those.`,
    );
  if (Math.abs(number) > Number.MAX_SAFE_INTEGER)
    throw refuse('has too many digits for a number. Use a text column.');
  if (isRounded(text))
    throw refuse('has lost digits: the sheet rounded it. Format the column to show them all.');
  return number;
}

export function readWholeNumber(
  value: unknown,
  field: string,
  max = Number.MAX_SAFE_INTEGER,
): number {
  const number = readNumber(value, field);
  if (Number.isInteger(number) && number >= 1 && number <= max) return number;
  const range = max === Number.MAX_SAFE_INTEGER ? 'of 1 or more' : `from 1 to ${max}`;
  throw new InputError(field, `${show(value)} is out of range. Use a whole number ${range}.`);
}

/** The ID of a campaign or a job. */
export function readSerialId(value: unknown, field: string): number {
  const text = toAscii(readScalar(value, field));
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InputError(
    field,
    `${show(value)} is not an ID. Choose from the dropdown, or map the ID, which is a number.`,
  );
}

export function readChoice<T extends string>(
  value: unknown,
  field: string,
  choices: readonly T[],
): T {
  const word = visible(readScalar(value, field)).toLowerCase();
  const choice = choices.find((candidate) => candidate.toLowerCase() === word);
  if (choice) return choice;
  throw new InputError(
    field,
    `${show(value)} is not one of the choices. Use one of: ${choices.join(', ')}.`,
  );
}

/** The entries of a list that a builder typed with commas, semicolons or line breaks, or mapped as an array. */
export const readList = (value: unknown, field: string): string[] =>
  filledEntries(value)
    .flatMap((entry) => readScalar(entry, field).split(/[,;\n]/))
    .filter((entry) => !isBlank(entry));

export function readChoices<T extends string>(
  value: unknown,
  field: string,
  choices: readonly T[],
): T[] {
  return readList(value, field).map((entry) => readChoice(entry, field, choices));
}
