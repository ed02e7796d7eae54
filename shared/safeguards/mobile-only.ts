import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import type { PhoneFacts } from '../input/phone';
import { type Rule, withOption } from './rule';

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

export const mobileOnly: Rule = (texts, world) => {
  for (const [text] of withOption(texts, world, read)) {
    const kind = otherKind(text.phone);
    if (!kind) continue;
    const problem = `${text.phone.number} is ${kind}. Use a mobile number, or turn this safeguard off.`;
    world.reject(text, new InputError(label, problem));
  }
};
