import {
  type CountryCode,
  getCountries,
  getCountryCallingCode,
  isSupportedCountry,
  parsePhoneNumberFromString,
  validatePhoneNumberLength,
} from 'libphonenumber-js/min';
import { isValidPhoneNumber as isMobile } from 'libphonenumber-js/mobile';
import { parsePhoneNumberFromString as parseInFull, type NumberType } from 'libphonenumber-js/max';
import { InputError } from '../errors';
import { isBlank, show, toAscii } from './values';

export interface PhoneOptions {
  /** Two letters, for numbers written without a country code. */
  defaultCountry?: unknown;
  /** The field that an error names. */
  field?: string;
}

const LONGEST_SPELLING = 64;
const SHORTEST_NUMBER = 7;
const SCIENTIFIC = /^\+?\d(?:[.,]\d+)?e[+-]?\d+$/i;
const SEPARATOR = /[,;|\r\n\t\u0085\u2028\u2029\u060C\u061B\u3001]|(?<=\d[ /&]{0,9})(?=\(?\+)/;
/** These also stand inside one number, as in 0171/2345678. */
const WEAK_SEPARATOR = /[/&]|\b(?:and|or)\b/i;

const digitsOf = (text: string): string => text.replace(/\D/g, '');

export function readCountry(value: unknown, field = 'Default Country'): CountryCode | undefined {
  if (isBlank(value)) return undefined;
  const code = typeof value === 'string' ? toAscii(value).toUpperCase() : '';
  if (isSupportedCountry(code)) return code;
  const hint =
    code === 'UK' ? 'The United Kingdom is GB.' : 'Use two letters, such as AU, SG or US.';
  throw new InputError(field, `${show(value)} is not a country code. ${hint}`);
}

/** For dropdowns: "Australia (+61)". */
export function countryChoices(): { id: string; label: string }[] {
  const names = new Intl.DisplayNames('en', { type: 'region' });
  return getCountries()
    .map((id) => ({ id, label: `${names.of(id) ?? id} (+${getCountryCallingCode(id)})` }))
    .sort((a, b) => a.label.localeCompare(b.label, 'en'));
}

function splitWhenWhole(text: string, separator: RegExp, shortest: number): string[] {
  const parts = text.split(separator).filter((part) => part.trim() !== '');
  return parts.every((part) => digitsOf(part).length >= shortest) ? parts : [text];
}

function splitText(raw: string): string[] {
  const text = toAscii(raw).replace(/^\[(.*)\]$/s, '$1');
  // A comma here is a decimal or thousands mark, and the parts would be no numbers.
  if (SCIENTIFIC.test(text) || /^\d{1,3}(,\d{3})+$/.test(text)) return [text];
  return text
    .split(SEPARATOR)
    .flatMap((part) => splitWhenWhole(part, WEAK_SEPARATOR, SHORTEST_NUMBER))
    .flatMap((part) => splitWhenWhole(part, / /, SHORTEST_NUMBER + 1))
    .map((part) => part.trim());
}

/**
 * The numbers in an array or a separated text, each still as it was typed. An empty value gives
 * one empty entry, and so does a gap in an array, so that neither goes unreported.
 */
export function splitRecipients(value: unknown): unknown[] {
  const entries: unknown[] = Array.isArray(value) ? value.flat(2) : [value];
  const recipients = entries.flatMap((entry) => {
    const parts = typeof entry === 'string' ? splitText(entry) : [];
    return parts.length > 0 ? parts : [entry];
  });
  return recipients.length > 0 ? recipients : [undefined];
}

function valid(text: string, country?: CountryCode): string | undefined {
  const parsed = parsePhoneNumberFromString(text, { defaultCountry: country, extract: false });
  return parsed?.isValid() ? parsed.number : undefined;
}

/** Digits without a plus may be a local number, or an international one that lost its plus. */
function readings(digits: string, country: CountryCode): string[] {
  const local = valid(digits, country);
  if (digits.startsWith('0')) {
    const dialledAbroad = digits.startsWith('00') ? valid(`+${digits.slice(2)}`) : undefined;
    return [local ?? dialledAbroad].filter((number) => number !== undefined);
  }
  const withPlus = valid(`+${digits}`);
  const ownCode = digits.startsWith(getCountryCallingCode(country));
  if (!local) return withPlus && ownCode ? [withPlus] : [];
  if (!withPlus || withPlus === local || !isMobile(withPlus)) return [local];
  if (isMobile(local)) return ownCode ? [local, withPlus] : [local];
  return ownCode ? [withPlus] : [local, withPlus];
}

function whyInvalid(text: string, country?: CountryCode): string {
  const problem = validatePhoneNumberLength(text, country);
  const where = country ? ` for ${country}` : '';
  const abroad = country
    ? ' If it is from another country, start it with + and the country code.'
    : '';
  if (problem === 'TOO_SHORT') return `is too short${where}. Add the missing digits.${abroad}`;
  if (problem === 'TOO_LONG')
    return `is too long${where}. Check the digits, and put a comma between numbers.${abroad}`;
  if (problem === 'INVALID_COUNTRY')
    return 'starts with a country code that does not exist. Check the digits after the +.';
  return `is not a valid phone number${where}. Check the digits.${abroad}`;
}

/** Strips what sheets and address books put around a number. */
function undress(text: string): string {
  return text
    .replace(/^(?:tel|sms):/i, '')
    .replace(/^=?["'‘’“”`]+|["'‘’“”`]+$/g, '')
    .replace(/^(\+?\d{7,})\.0$/, '$1')
    .replace(/^\(\+/, '+(')
    .trim();
}

/** One phone number in E.164, or an InputError that says what to fix. It never guesses. */
export function normalizePhone(value: unknown, options: PhoneOptions = {}): string {
  const field = options.field ?? 'Phone Number';
  const country = readCountry(options.defaultCountry);
  const refuse = (problem: string, shown: unknown = value): InputError =>
    new InputError(field, `${show(shown)} ${problem}`);

  const [only, ...more] = splitRecipients(value);
  if (more.length > 0) throw refuse('holds several phone numbers. Keep one.');
  if (isBlank(only))
    throw new InputError(
      field,
      'this is empty. Enter a phone number, or check the field that is mapped to it.',
    );
  if (!['string', 'number', 'bigint'].includes(typeof only)) {
    throw refuse('is not a phone number. Map the field that holds the number itself.', only);
  }

  const text = String(only).length > LONGEST_SPELLING ? '' : undress(String(only));
  if (SCIENTIFIC.test(text) || (typeof only === 'number' && only > Number.MAX_SAFE_INTEGER)) {
    throw refuse(
      'has lost digits: the sheet turned it into a rounded number. Format the column as text and enter it again.',
    );
  }
  const isOddNumber = typeof only === 'number' && !(Number.isInteger(only) && only > 0);
  if (isOddNumber || !/^\+?[\d ().\-/·]*\d[ )]*$/.test(text)) {
    throw refuse(
      'is not a phone number. Use digits only, like +61 491 570 156, with no words or extension.',
    );
  }

  const digits = digitsOf(text);
  if (text.startsWith('+')) {
    const number = valid(`+${digits}`);
    if (number) return number;
    throw refuse(whyInvalid(`+${digits}`));
  }
  if (!country) {
    throw refuse(
      'has no country code. Start it with + and the country code, or set a Default Country.',
    );
  }
  const [number, other] = readings(digits, country);
  if (!number) throw refuse(whyInvalid(digits, country));
  if (other)
    throw refuse(`could be ${number} or ${other}. Write it with a leading + and the country code.`);
  return number;
}

export interface PhoneFacts {
  /** In E.164. */
  readonly number: string;
  /** Undefined for a number of no country, such as +800. */
  readonly country?: CountryCode;
  readonly type?: NumberType;
}

export function readPhone(value: unknown, options: PhoneOptions = {}): PhoneFacts {
  const number = normalizePhone(value, options);
  const parsed = parseInFull(number);
  return { number, country: parsed?.country, type: parsed?.getType() };
}

/** Certain landlines only: in some countries, such as the US, a number does not tell. */
export const isLandline = (facts: PhoneFacts): boolean => facts.type === 'FIXED_LINE';
