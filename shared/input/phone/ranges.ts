import {
  type CountryCode,
  type MetadataJson,
  type NumberType,
  parsePhoneNumberFromString,
} from 'libphonenumber-js/core';
import fullMetadata from 'libphonenumber-js/max/metadata';

export interface KnownNumber {
  number: string;
  country?: CountryCode;
  type: NumberType;
}

const everyCountry = fullMetadata as MetadataJson;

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

/** A number in a known range. Searching a shared code's countries is slow, so the main one is tried first. */
export function inKnownRange(text: string, defaultCountry?: CountryCode): KnownNumber | undefined {
  for (const metadata of [mainCountries, everyCountry]) {
    const parsed = parsePhoneNumberFromString(text, { defaultCountry, extract: false }, metadata);
    const type = parsed?.getType();
    if (parsed && type) return { number: parsed.number, country: parsed.country, type };
  }
  return undefined;
}
