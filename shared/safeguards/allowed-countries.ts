import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import type { PhoneFacts } from '../input/phone';
import { aboutPeople } from './about-people';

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

export const allowedCountries = aboutPeople({
  label,
  read,
  judge: (people, countries) => people.map(({ phone }) => countryRefusal(phone, countries)),
  inCampaign: (countries) => ({
    who: `outside ${countries.join(', ')}`,
    wayOn: 'Remove these contacts, or allow their countries.',
  }),
});
