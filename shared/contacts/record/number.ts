import { InputError } from '../../errors';
import { wordsOf } from '../../input/field-names';
import { type PhoneFacts, type PhoneOptions, readCountry, readPhone } from '../../input/phone';
import { readEntry } from '../../input/phone/shapes';
import { ifReadable, isBlank, onlyValue, toAscii } from '../../input/values';
import { isRecord } from '../../model/json';
import { brokenCell, saysFalse } from './cells';
import type { RecordField } from './fields';
import { digitsIn, numberKindOf } from './names';
import { isTyped, unwrap } from './wrapped';

const CODE_WORDS =
  /(country)?(calling|dial(l?ing)?|isd|idd|international)(code|prefix)|country(code|prefix|iso)?|landervorwahl|indicatif|prefix|code$|^isd$/;

const lettersOf = (name: string): string => wordsOf(name).join('');
const stemOf = (name: string): string =>
  lettersOf(name)
    .replace(CODE_WORDS, '')
    .replace(/number|no$/, '') + digitsIn(name);
const groupOf = ({ path, name }: RecordField): string =>
  path.endsWith(name) ? path.slice(0, path.length - name.length) : '';

/** Whether a field of this name may give the country of a number beside it. */
export const mayBeDialCode = (name: string): boolean =>
  CODE_WORDS.test(lettersOf(name)) && !/^(code|prefix)$|(sms|area)code$/.test(lettersOf(name));

/**
 * The country that a field such as "Phone Country Code" gives for a number. A bare "Country Code"
 * counts only if it holds a calling code: `GB` there is where someone lives.
 */
function countryBeside(
  number: RecordField,
  codes: RecordField[],
  numbers: RecordField[],
): Pick<PhoneOptions, 'defaultCountry' | 'countryField'> | undefined {
  const filled = codes.flatMap((field) => {
    const value = onlyValue(unwrap(field.value));
    if (isBlank(value) || typeof value === 'object' || groupOf(field) !== groupOf(number))
      return [];
    const text = toAscii(String(value)).replace(/^(?=[1-9]\d{0,2}$)/, '+');
    // "Phone (with country code)" holds the number itself.
    return digitsIn(text).length > 4 ? [] : { field, text, stem: stemOf(field.name) };
  });
  const taken = new Set(numbers.flatMap(({ name }) => (mayBeDialCode(name) ? [] : stemOf(name))));
  const ownStem = stemOf(number.name);
  const code =
    filled.find(({ stem }) => stem !== '' && stem === ownStem) ??
    filled.find(({ field, stem, text }) => {
      if (stem !== '') return /^(mobile|phone)$/.test(numberKindOf(stem) ?? '') && !taken.has(stem);
      const mayBeRowId = lettersOf(field.name) === 'country' && !String(field.value).includes('+');
      return /\d/.test(text) && !mayBeRowId && ifReadable(() => readCountry(text));
    });
  // "Phone Prefix" or "Phone Code" may hold an area code, so it gives a country only with a + or 00.
  const isCountry =
    code &&
    (/country|dial|calling|isd|idd|international/i.test(code.field.name) ||
      code.stem === '' ||
      /^(\+|00)/.test(String(code.field.value)));
  return isCountry ? { defaultCountry: code.text, countryField: code.field.path } : undefined;
}

export interface RecordNumber {
  phone?: PhoneFacts;
  /** The field that it came from. */
  field?: RecordField;
  /** Set if auto-mapping found the number in a group such as `contact`, where it may be a relative's. */
  group?: string;
  /** Good enough for a new contact, but it replaces no stored number and removes nobody. */
  isSecondBest?: boolean;
  /** Why no number could be read. A contact that is found by its Custom ID keeps the stored one. */
  problem?: InputError;
  /** Set when another field may be the better one. */
  warning?: string;
}

export interface NumberOptions extends PhoneOptions {
  field: string;
  /** The fields that may give a number's country, and the numbers that they may belong to. */
  beside?: { dialCodes?: RecordField[]; numbers: RecordField[] };
}

/** Numbers are compared by their last digits, which are the same with or without a country code. */
export const TELLING_DIGITS = 7;

/** Every digit in a value, whatever its shape. */
export function digitsOf(value: unknown): string {
  const json = JSON.stringify(value, (_, part: unknown) =>
    typeof part === 'bigint' ? `${part}` : part,
  );
  return toAscii(json ?? '').replace(/\D/g, '');
}

function valueOf(value: unknown): unknown {
  // A group such as `{ area, phone }` is read whole. One such as `{ value, versions }` is a wrapper.
  return isTyped(value) || (isRecord(value) && !readEntry(value)) ? unwrap(value) : value;
}

/** A CRM gives a contact with no number as `[{ value: '', primary: true }]`. */
export function isEmpty(given: unknown): boolean {
  const value = valueOf(given);
  if (saysFalse(value)) return true;
  if (typeof value !== 'object' || value === null) return isBlank(value);
  return [value]
    .flat()
    .every((entry) => (isRecord(entry) ? readEntry(entry)?.text === '' : isBlank(entry)));
}

export function readNumberValue(value: unknown, options: NumberOptions): RecordNumber {
  if (isEmpty(value)) return {};
  const broken = brokenCell(unwrap(value));
  if (broken) return { problem: new InputError(options.field, broken, 'bad_number') };
  return { phone: readPhone(valueOf(value), options) };
}

export function readNumberField(field: RecordField, options: NumberOptions): RecordNumber {
  const { dialCodes, numbers = [] } = options.beside ?? {};
  const country = dialCodes && countryBeside(field, dialCodes, numbers);
  const number = readNumberValue(field.value, country ? { ...options, ...country } : options);
  if (!number.phone) return number;
  number.field = field;
  if (field.person) number.group = field.person;
  return number;
}
