import { InputError } from '../../errors';
import { safeguardFields } from '../../fields/safeguards';
import type { PhoneFacts } from '../../input/phone';
import { measureText, type TextMeasure } from '../../input/text-length';
import { plural } from '../../input/values';
import { aboutPeople } from './rule';

function wayOn({ unicodeCharacters }: TextMeasure): string {
  const causes = unicodeCharacters.slice(0, 10).join(' ');
  const hint = causes && ` These characters cut a segment from 160 to 70 places: ${causes}`;
  return `Shorten the text, or raise the maximum.${hint}`;
}

export function segmentsRefusal(message: string, max: number): InputError | undefined {
  const measure = measureText(message);
  if (measure.segments <= max) return undefined;
  const problem = `this text takes ${plural(measure.segments, 'segment')}, and Max Segments is ${max}.`;
  return new InputError('Message', `${problem} ${wayOn(measure)}`, 'too_long');
}

export const maxSegments = aboutPeople({
  ...safeguardFields.maxSegments,
  judge(people, max) {
    // Measuring is slow, and most texts of a run have the same words.
    const messages = [...new Set(people.map(({ message }) => message))];
    const refusals = new Map(messages.map((message) => [message, segmentsRefusal(message, max)]));
    return people.map(({ message }) => refusals.get(message));
  },
  inCampaign: (max, { message }) => ({
    who: `whose text takes more than ${plural(max, 'segment')}`,
    wayOn: wayOn(measureText(message)),
  }),
});

/** By region, as a calling code can be shared: +1 is also Jamaica's. */
export function countryRefusal(
  { number, country }: PhoneFacts,
  countries: string[],
): InputError | undefined {
  if (country && countries.includes(country)) return undefined;
  const problem = `${number} is a number of ${country ?? 'no country'}, and only ${countries.join(', ')} may be texted. Check the number, or allow its country.`;
  return new InputError(safeguardFields.allowedCountries.label, problem, 'country_not_allowed');
}

export const allowedCountries = aboutPeople({
  ...safeguardFields.allowedCountries,
  judge: (people, countries) => people.map(({ phone }) => countryRefusal(phone, countries)),
  inCampaign: (countries) => ({
    who: `outside ${countries.join(', ')}`,
    wayOn: 'Remove these contacts, or allow their countries.',
  }),
});

const KINDS: Record<string, string> = {
  FIXED_LINE: 'a landline',
  PREMIUM_RATE: 'a premium-rate number',
  SHARED_COST: 'a shared-cost number',
  TOLL_FREE: 'a toll-free number',
  VOIP: 'an internet phone number',
};

/** Nothing for a number that is, or may be, a mobile. */
function otherKind({ country, type }: PhoneFacts): string | undefined {
  if (!country) return 'a satellite or international service number';
  if (!type || type === 'MOBILE' || type === 'FIXED_LINE_OR_MOBILE') return undefined;
  return KINDS[type] ?? 'a service number';
}

export function mobileRefusal(phone: PhoneFacts): InputError | undefined {
  const kind = otherKind(phone);
  if (!kind) return undefined;
  const problem = `${phone.number} is ${kind}. Use a mobile number, or turn this safeguard off.`;
  return new InputError(safeguardFields.mobileOnly.label, problem, 'not_mobile');
}

export const mobileOnly = aboutPeople({
  ...safeguardFields.mobileOnly,
  judge: (people) => people.map(({ phone }) => mobileRefusal(phone)),
  inCampaign: () => ({
    who: 'with no mobile number',
    wayOn: 'Correct or remove these contacts, or turn this safeguard off.',
  }),
});
