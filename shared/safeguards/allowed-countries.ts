import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import type { PhoneFacts } from '../input/phone';
import { type Rule, withOption } from './rule';

const { label, read } = safeguardFields.allowedCountries;

/** By region, as a calling code can be shared: +1 is also Jamaica's. */
export function countryRefusal(
  { number, country }: PhoneFacts,
  countries: string[],
): InputError | undefined {
  if (country && countries.includes(country)) return undefined;
  const problem = `${number} is a number of ${country ?? 'no country'}, and only ${countries.join(', ')} may be texted. Check the number, or allow its country.`;
  return new InputError(label, problem);
}

export const allowedCountries: Rule = (texts, world) => {
  for (const [text, countries] of withOption(texts, world, read)) {
    const refusal = countryRefusal(text.phone, countries);
    if (refusal) world.reject(text, refusal);
  }
};
