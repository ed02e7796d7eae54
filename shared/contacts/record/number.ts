import { InputError } from '../../errors';
import { type PhoneFacts, type PhoneOptions, readPhone } from '../../input/phone';
import { readEntry } from '../../input/phone/shapes';
import { isBlank, toAscii } from '../../input/values';
import { isRecord } from '../../model/json';
import { brokenCell, saysFalse } from './cells';
import { countryBeside } from './dial-code';
import type { RecordField } from './fields';
import { isTyped, unwrap } from './wrapped';

export interface RecordNumber {
  phone?: PhoneFacts;
  /** The field that it came from. */
  field?: RecordField;
  /** The group, such as `contact`, in which it was found unasked. It may be a relative's. */
  group?: string;
  /** Good enough for a new contact, but it replaces no stored number and removes nobody. */
  isSecondBest?: boolean;
  /** Why there is none. A contact that is found by its Custom ID keeps the stored one. */
  problem?: InputError;
  /** Set when another field may be the better one. */
  warning?: string;
}

export interface NumberOptions extends PhoneOptions {
  field: string;
  /** The fields that may give a number's country, and the numbers that they may belong to. */
  beside?: { dialCodes?: RecordField[]; numbers: RecordField[] };
}

/** Every digit in a value, whatever its shape. */
export function digitsOf(value: unknown): string {
  const json = JSON.stringify(value, (_, part: unknown) =>
    typeof part === 'bigint' ? `${part}` : part,
  );
  return toAscii(json ?? '').replace(/\D/g, '');
}

function valueOf({ value }: Pick<RecordField, 'value'>): unknown {
  // A group such as `{ area, phone }` is read whole. One such as `{ value, versions }` is a wrapper.
  return isTyped(value) || (isRecord(value) && !readEntry(value)) ? unwrap(value) : value;
}

/** A CRM gives a contact with no number as `[{ value: '', primary: true }]`. */
export function isEmpty(field: Pick<RecordField, 'value'>): boolean {
  const value = valueOf(field);
  if (saysFalse(value)) return true;
  if (typeof value !== 'object' || value === null) return isBlank(value);
  return [value]
    .flat()
    .every((entry) => (isRecord(entry) ? readEntry(entry)?.text === '' : isBlank(entry)));
}

export function readNumberValue(value: unknown, options: NumberOptions): RecordNumber {
  if (isEmpty({ value })) return {};
  const broken = brokenCell(unwrap(value));
  if (broken) return { problem: new InputError(options.field, broken, 'bad_number') };
  return { phone: readPhone(valueOf({ value }), options) };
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
