import { Metadata, type MetadataJson, parsePhoneNumberFromString } from 'libphonenumber-js/core';
import {
  type CountryCode,
  getCountryCallingCode,
  type NumberType,
  parsePhoneNumberFromString as parseInFull,
  validatePhoneNumberLength,
} from 'libphonenumber-js/max';
import metadata from 'libphonenumber-js/max/metadata';
import { parsePhoneNumberFromString as parseLoosely } from 'libphonenumber-js/min';
import { digitsOf } from './spelling';

export interface PhoneFacts {
  /** In E.164. */
  readonly number: string;
  /** Undefined for a number of no country, such as +800. */
  readonly country?: CountryCode;
  /** Undefined for a number in no known range. */
  readonly type?: NumberType;
  /** Set when the writer may have meant another number. */
  readonly warning?: string;
  /** Only its length speaks for it. */
  readonly isUnlisted?: true;
}

const everyCountry = metadata as MetadataJson;

/** Each calling code with only its main country, such as +44 without Jersey. */
const mainCountries: MetadataJson = {
  ...everyCountry,
  country_calling_codes: Object.fromEntries(
    Object.entries(everyCountry.country_calling_codes).map(([code, all]) => [
      code,
      all.slice(0, 1),
    ]),
  ),
};

/** The others that share its calling code write their numbers alike. */
export const mainCountryOf = (callingCode: string): CountryCode | undefined =>
  mainCountries.country_calling_codes[callingCode]?.[0];

/** A number in a known range. Searching a shared code's countries is slow, so the main one is tried first. */
export function inKnownRange(text: string, defaultCountry?: CountryCode): PhoneFacts | undefined {
  for (const data of [mainCountries, everyCountry]) {
    const parsed = parsePhoneNumberFromString(text, { defaultCountry, extract: false }, data);
    const type = parsed?.getType();
    if (parsed && type) return { number: parsed.number, country: parsed.country, type };
  }
  return undefined;
}

/** Mexico dropped these mobile prefixes in 2019. Address books and WhatsApp still hold them. */
function withoutOldPrefix(text: string, country?: CountryCode): string {
  const national = country === 'MX' ? text.replace(/^(?:04[45]|01)(?=\d{10}$)/, '') : text;
  return national.replace(/^(\+|011)521(?=\d{10}$)/, (_old, exit: string) => `${exit}52`);
}

const known = (text: string, defaultCountry?: CountryCode): PhoneFacts | undefined =>
  inKnownRange(withoutOldPrefix(text, defaultCountry), defaultCountry);

/** Carriers open ranges sooner than the metadata learns of them, so the right form is enough. */
function valid(text: string, defaultCountry?: CountryCode): PhoneFacts | undefined {
  const facts = known(text, defaultCountry);
  if (facts) return facts;
  const loose = parseLoosely(text, { defaultCountry, extract: false });
  return loose?.isValid() ? { number: loose.number, country: loose.country } : undefined;
}

const mayBeMobile = ({ type }: PhoneFacts): boolean =>
  type === 'MOBILE' || type === 'FIXED_LINE_OR_MOBILE';

function planOf(country: CountryCode): Metadata['numberingPlan'] {
  const plans = new Metadata(everyCountry);
  plans.selectNumberingPlan(country);
  return plans.numberingPlan;
}

const exitCodeLength = (digits: string, country: CountryCode): number =>
  new RegExp(`^(?:${planOf(country)?.IDDPrefix()})`).exec(digits)?.[0].length ?? 0;

/** Nobody leaves a gap inside a country code, so "0049 151…" is not 004 and then +91 51…. */
function cutsCountryCode(bare: string, exitLength: number, { number }: PhoneFacts): boolean {
  const afterExit = bare.replace(new RegExp(`^(?:\\D*\\d){${exitLength}}\\D*`), '');
  return exitLength > 0 && !afterExit.startsWith(parseLoosely(number)?.countryCallingCode ?? '');
}

/** 00 leads abroad in most countries. In others it starts a longer exit code, such as 001. */
function afterTwoZeros(bare: string, digits: string, country?: CountryCode): PhoneFacts[] {
  // No area code of +1 starts with a 1 or has two digits: these are 0011 and 001, then a country.
  const abroad = /^(?:0011|001 \d\d \d{3})/.test(bare) ? undefined : valid(`+${digits.slice(2)}`);
  const local = country && valid(digits, country);
  if (abroad && country && (!local || local.number === abroad.number)) return [abroad];
  // A mistyped "0049 151…" must not fall to a stranger in India either.
  const whole = [
    abroad && !cutsCountryCode(bare, 2, abroad) ? [abroad] : [],
    local && !cutsCountryCode(bare, exitCodeLength(digits, country), local) ? [local] : [],
  ].flat();
  const inUse = whole.filter(({ type }) => type);
  return inUse.length > 0 ? inUse : whole;
}

/** Digits without a plus may be a local number, or an international one that lost its plus. */
function withoutPlus(digits: string, country: CountryCode): PhoneFacts[] {
  const local = valid(digits, country);
  const withPlus = digits.startsWith('0') ? undefined : (local ? known : valid)(`+${digits}`);
  const ownCode = digits.startsWith(getCountryCallingCode(country));
  if (!local) return withPlus && ownCode ? [withPlus] : [];
  if (!withPlus || withPlus.number === local.number) return [local];
  if (mayBeMobile(local)) return ownCode && mayBeMobile(withPlus) ? [local, withPlus] : [local];
  if (!ownCode) return mayBeMobile(withPlus) ? [local, withPlus] : [local];
  return mayBeMobile(withPlus) || !local.type ? [withPlus] : [local, withPlus];
}

/** Every number that a spelling could mean. The country is asked for only when it matters. */
export function readings(bare: string, countryOf: () => CountryCode | undefined): PhoneFacts[] {
  const digits = digitsOf(bare);
  if (bare.startsWith('+')) {
    const facts = valid(`+${digits.replace(/^00/, '')}`);
    return facts ? [facts] : [];
  }
  const country = countryOf();
  if (digits.startsWith('00')) return afterTwoZeros(bare, digits, country);
  return country ? withoutPlus(digits, country) : [];
}

/** The library has this, and leaves it out of its types. */
interface PlanWithTypes {
  type(name: 'MOBILE'): { possibleLengths(): number[] } | undefined;
}

/** A number in no range that the data knows, if it is as long as a mobile of its country. */
export function unlisted(bare: string, defaultCountry?: CountryCode): PhoneFacts | undefined {
  const parsed = parseInFull(bare, { defaultCountry, extract: false });
  const main = parsed && mainCountryOf(parsed.countryCallingCode);
  if (!parsed || !main) return undefined;
  const { number, nationalNumber } = parsed;
  const plan = planOf(main) as PlanWithTypes | undefined;
  const isPossible = plan?.type('MOBILE')?.possibleLengths().includes(nationalNumber.length);
  if (!isPossible || nationalNumber.startsWith('0')) return undefined;
  const warning = `${number} is in no range of numbers that the connector knows. Check the digits.`;
  // Only the area code tells the countries of +1 apart.
  return { number, country: main === 'US' ? undefined : main, warning, isUnlisted: true };
}

/**
 * The mobile that was meant if a + was put straight before a local number, as in +479 555 0132 for
 * +1 479 555 0132. Where local numbers start with a 0, that slip gives no valid number. India's
 * mobiles have one by the book, but are written without it.
 */
export function withOwnCode({ number }: PhoneFacts, country: CountryCode): string | undefined {
  const code = `+${getCountryCallingCode(country)}`;
  if (number.startsWith(code)) return undefined;
  const meant = `${code}${number.slice(1)}`;
  const local = known(meant);
  if (local?.number !== meant || !mayBeMobile(local)) return undefined;
  const startsWithZero =
    country !== 'IN' && /^\(?0/.test(parseInFull(meant)?.formatNational() ?? '');
  return startsWithZero ? undefined : meant;
}

export function whyInvalid(bare: string, countryOf: () => CountryCode | undefined): string {
  const hasPlus = bare.startsWith('+');
  const country = hasPlus ? undefined : countryOf();
  if (!hasPlus && !country)
    return 'has no country code. Start it with + and the country code, or set a Default Country.';
  const problem = validatePhoneNumberLength(`${hasPlus ? '+' : ''}${digitsOf(bare)}`, country);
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
