import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import type { PhoneFacts } from '../input/phone';
import { aboutPeople } from './about-people';

const { label, read } = safeguardFields.mobileOnly;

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
  return new InputError(label, problem);
}

export const mobileOnly = aboutPeople({
  label,
  read,
  judge: (people) => people.map(({ phone }) => mobileRefusal(phone)),
  inCampaign: () => ({
    who: 'with no mobile number',
    wayOn: 'Correct or remove these contacts, or turn this safeguard off.',
  }),
});
