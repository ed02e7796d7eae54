import { type PhoneOptions, readCountry } from '../../input/phone';
import { ifReadable, isBlank, onlyValue, toAscii } from '../../input/values';
import type { RecordField } from './fields';
import { numberKindOf, wordsOf } from './names';
import { unwrap } from './wrapped';

const CODE_WORDS =
  /(country)?(calling|dial(l?ing)?|isd|idd|international)(code|prefix)|country(code|prefix|iso)?|landervorwahl|indicatif|prefix|code$|^isd$/;

const lettersOf = (name: string): string => wordsOf(name).join('');
const stemOf = (name: string): string =>
  lettersOf(name)
    .replace(CODE_WORDS, '')
    .replace(/number|no$/, '') + name.replace(/\D/g, '');
const groupOf = ({ path, name }: RecordField): string =>
  path.endsWith(name) ? path.slice(0, path.length - name.length) : '';

/** Whether a field of this name may give the country of a number beside it. */
export const mayBeDialCode = (name: string): boolean =>
  CODE_WORDS.test(lettersOf(name)) && !/^(code|prefix)$|(sms|area)code$/.test(lettersOf(name));

/**
 * The country that a field such as "Phone Country Code" gives for a number. A bare "Country Code"
 * counts only if it holds a calling code: `GB` there is where someone lives.
 */
export function countryBeside(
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
    return text.replace(/\D/g, '').length > 4 ? [] : { field, text, stem: stemOf(field.name) };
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
  // A phone's "prefix" or "code" may as well be its area code.
  const isCountry =
    code &&
    (/country|dial|calling|isd|idd|international/i.test(code.field.name) ||
      code.stem === '' ||
      /^(\+|00)/.test(String(code.field.value)));
  return isCountry ? { defaultCountry: code.text, countryField: code.field.path } : undefined;
}
