import {
  type CountryCode,
  getCountries,
  getCountryCallingCode,
  isSupportedCountry,
} from 'libphonenumber-js/max';
import metadata from 'libphonenumber-js/max/metadata';
import { InputError } from '../../errors';
import { isBlank, onlyValue, show, toAscii } from '../values';
import { foldWord, glossary, LANGUAGES, once } from '../words';
import { ALPHA_3, OTHER_NAMES } from './country-spellings';

type Named = [name: string, country: string];

const plainName = (name: string): string =>
  toAscii(name)
    .replace(/^the |,? \(?the\)?$/i, '')
    .replace(/&/g, 'and')
    .replace(/\bst\b/i, 'Saint');

function namesIn(language: string): Named[] {
  return (['long', 'short'] as const).flatMap((style) => {
    const names = new Intl.DisplayNames(language, { type: 'region', style, fallback: 'none' });
    return getCountries().map((id): Named => [plainName(names.of(id) ?? ''), id]);
  });
}

const english = once(() =>
  glossary([
    ...namesIn('en'),
    ...ALPHA_3.trim()
      .split(/\s+/)
      .map((code): Named => [code.slice(0, 3), code.slice(4) || code.slice(0, 2)]),
    ...Object.entries(OTHER_NAMES).flatMap(([id, names]) =>
      names.split('|').map((name): Named => [name, id]),
    ),
  ]),
);
// Two letters are a code in every language: "VS" and "SU" are not guessed at.
const foreign = once(() =>
  glossary(LANGUAGES.flatMap(namesIn).filter(([name]) => !/^[a-z]{2}$/.test(foldWord(name)))),
);

/** The main country of a calling code. The others that share it write their numbers alike. */
const byCallingCode = (code: string): string[] =>
  (metadata.country_calling_codes as Record<string, string[]>)[code]?.slice(0, 1) ?? [];

function countriesNamed(text: string): string[] {
  const [, plus, digits] = /^\(?(\+ ?|00)?(\d{1,3})\)?$/.exec(text) ?? [];
  if (digits) {
    // Without a plus, 36 is Hungary's calling code and Australia's number in ISO 3166.
    const numbered = plus ? [] : [new Intl.Locale(`und-${digits.padStart(3, '0')}`).region ?? ''];
    return [...new Set([...byCallingCode(digits), ...numbered])];
  }
  const [, name, code] = /^(\D+?) ?\(?\+(\d{1,3})\)?$/.exec(text) ?? [];
  const word = foldWord(plainName(name ?? text));
  const named =
    name && isSupportedCountry(name) ? [name] : (english().get(word) ?? foreign().get(word) ?? []);
  return named.filter(
    (id) => !code || (isSupportedCountry(id) && getCountryCallingCode(id) === code),
  );
}

/** A country by its code of two or three letters, its calling code, or its name. */
export function readCountry(given: unknown, field = 'Default Country'): CountryCode | undefined {
  const value = onlyValue(given);
  if (isBlank(value)) return undefined;
  const text = typeof value === 'string' || typeof value === 'number' ? toAscii(String(value)) : '';
  const code = text.toUpperCase();
  if (isSupportedCountry(code)) return code;
  const found = countriesNamed(text.slice(0, 100)).filter((id) => isSupportedCountry(id));
  if (found.length === 1) return found[0];
  const problem = found.length > 1 ? `could be ${found.join(' or ')}` : 'is not a country';
  throw new InputError(field, `${show(value)} ${problem}. Use two letters, such as AU, SG or US.`);
}

/** For dropdowns: "Australia (+61)". */
export function countryChoices(): { id: string; label: string }[] {
  const names = new Intl.DisplayNames('en', { type: 'region' });
  return getCountries()
    .map((id) => ({ id, label: `${names.of(id) ?? id} (+${getCountryCallingCode(id)})` }))
    .sort((a, b) => a.label.localeCompare(b.label, 'en'));
}
