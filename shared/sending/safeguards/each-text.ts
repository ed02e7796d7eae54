import { InputError } from '../../errors';
import { waysOut } from '../../errors/ways-out';
import type { SafeguardRow } from '../../fields/campaigns';
import { safeguardFields } from '../../fields/safeguards';
import type { PhoneFacts } from '../../input/phone';
import { measureText, type TextMeasure } from '../../input/text-length';
import { plural } from '../../input/values';
import type { Person } from '../audience';
import { reusingLast } from '../reuse';
import { aboutPeople, type PersonRule, type Rule } from './rule';

/** A safeguard that needs nothing but the text and its number. */
interface TextCheck<Setting> extends Omit<PersonRule<Setting>, 'judge'> {
  refusal(person: Person, setting: Setting): InputError | undefined;
}

function eachText<Setting>(check: TextCheck<Setting>): {
  rule: Rule;
  refusalOf(person: Person, options: SafeguardRow): InputError | undefined;
} {
  const judge = (people: Person[], setting: Setting): (InputError | undefined)[] =>
    people.map((person) => check.refusal(person, setting));
  return {
    rule: aboutPeople({ ...check, judge }),
    refusalOf(person, options) {
      const setting = check.read(options);
      return setting ? check.refusal(person, setting) : undefined;
    },
  };
}

function wayOn({ unicodeCharacters }: TextMeasure): string {
  const causes = unicodeCharacters.slice(0, 10).join(' ');
  const hint = causes && ` These characters cut a segment from 160 characters to 70: ${causes}`;
  return `Shorten the text${waysOut.raiseMaximum}.${hint}`;
}

// Measuring is slow, and most texts of a run have the same words.
const measureOf = reusingLast(measureText);

export const maxSegments = eachText({
  ...safeguardFields.maxSegments,
  refusal({ message }, max) {
    const measure = measureOf(message);
    if (measure.segments <= max) return undefined;
    const problem = `this text takes ${plural(measure.segments, 'segment')}, and Max Segments is ${max}.`;
    return new InputError('Message', `${problem} ${wayOn(measure)}`, 'too_long');
  },
  inCampaign: (max, { message }) => ({
    who: `whose text takes more than ${plural(max, 'segment')}`,
    wayOn: wayOn(measureText(message)),
  }),
});

/** By region, as a calling code can be shared: +1 is also Jamaica's. */
export const allowedCountries = eachText({
  ...safeguardFields.allowedCountries,
  refusal({ phone: { number, country } }, countries) {
    if (country && countries.includes(country)) return undefined;
    const problem = `${number} is a number of ${country ?? 'no country'}, and only ${countries.join(', ')} may be texted. Check the number${waysOut.allowCountry}.`;
    return new InputError(safeguardFields.allowedCountries.label, problem, 'country_not_allowed');
  },
  inCampaign: (countries) => ({
    who: `outside ${countries.join(', ')}`,
    wayOn: `Remove these contacts${waysOut.allowCountries}.`,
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

export const mobileOnly = eachText({
  ...safeguardFields.mobileOnly,
  refusal({ phone }) {
    if (phone.isUnlisted) {
      const problem = `${phone.number} is in no known range of mobile numbers. Check the digits${waysOut.turnOff}.`;
      return new InputError(safeguardFields.mobileOnly.label, problem, 'bad_number');
    }
    const kind = otherKind(phone);
    const problem = `${phone.number} is ${kind}. Use a mobile number${waysOut.turnOff}.`;
    return kind
      ? new InputError(safeguardFields.mobileOnly.label, problem, 'not_mobile')
      : undefined;
  },
  inCampaign: () => ({
    who: 'with no mobile number',
    wayOn: `Correct or remove these contacts${waysOut.turnOff}.`,
  }),
});

/** Throws what these safeguards will say of a text that is not due yet. */
export function expectAllowed(person: Person, options: SafeguardRow): void {
  for (const { refusalOf } of [maxSegments, allowedCountries, mobileOnly]) {
    const refusal = refusalOf(person, options);
    if (refusal) throw refusal;
  }
}
