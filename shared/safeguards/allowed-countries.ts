import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import { type Rule, withOption } from './rule';

const { label, read } = safeguardFields.allowedCountries;

/** By region, as a calling code can be shared: +1 is also Jamaica's. */
export const allowedCountries: Rule = (texts, world) => {
  for (const [text, countries] of withOption(texts, world, read)) {
    const { number, country } = text.phone;
    if (country && countries.includes(country)) continue;
    const problem = `${number} is a number of ${country ?? 'no country'}, and only ${countries.join(', ')} may be texted. Check the number, or allow its country.`;
    world.reject(text, new InputError(label, problem));
  }
};
