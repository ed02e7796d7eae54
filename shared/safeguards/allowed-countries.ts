import { InputError } from '../errors';
import { readCountry } from '../input/phone';
import { isBlank, readScalar } from '../input/values';
import { type Rule, type SafeguardRow, withOption } from './rule';

const FIELD = 'Allowed Countries';

function readCountries({ allowedCountries: value }: SafeguardRow): string[] | undefined {
  const names = [value]
    .flat()
    .filter((entry) => !isBlank(entry))
    .flatMap((entry) => readScalar(entry, FIELD).split(/[,;\n]/));
  const countries = names.flatMap((name) => readCountry(name, FIELD) ?? []);
  return countries.length > 0 ? countries : undefined;
}

/** By region, as a calling code can be shared: +1 is also Jamaica's. */
export const allowedCountries: Rule = (texts, world) => {
  for (const [text, countries] of withOption(texts, world, readCountries)) {
    const { number, country } = text.phone;
    if (country && countries.includes(country)) continue;
    const problem = `${number} is a number of ${country ?? 'no country'}, and only ${countries.join(', ')} may be texted. Check the number, or allow its country.`;
    world.reject(text, new InputError(FIELD, problem));
  }
};
