import { InputError } from '../../errors';
import { safeguardFields } from '../../fields/safeguards';
import { duplicates } from './duplicates';
import { allowedCountries, maxSegments, mobileOnly } from './each-text';
import { type Rule, withOption } from './rule';
import { doNotText, unsubscribedInList } from './said-no';
import { sendingHours } from './sending-hours';

/** A sheet keeps yesterday's rows. One that was sent is a repeat, and no mistake in its time. */
const sendTime: Rule = async (sends, context) => {
  for (const send of await context.withoutRepeats(sends.filter((one) => one.settings.timeFault)))
    if (send.settings.timeFault) send.hold(send.settings.timeFault);
};

const { label, read } = safeguardFields.maxRecipients;

const total = (sends: { count: number }[]): number =>
  sends.reduce((sum, { count }) => sum + count, 0);

/** The lowest limit that any row names holds for the whole run. Repeats don't count, as they don't go. */
const maxRecipients: Rule = async (sends, context) => {
  let limit = Infinity;
  for (const [, own] of withOption(sends, read)) limit = Math.min(limit, own);
  if (total(sends) + total(context.sentBefore) <= limit) return;
  const free = await context.withoutRepeats(sends);
  // What an earlier try of this execution sent is part of this run. Each campaign is counted alone.
  const triedBefore = sends.filter((one) => one.phone && one.earlier?.identity.kind === 'retry');
  const count = total(free) + total(triedBefore) + total(context.sentBefore);
  if (count <= limit) return;
  const error = new InputError(
    label,
    `this ${free.every(({ phone }) => phone) ? 'run' : 'campaign'} has ${count} recipients, and the limit is ${limit}, so it sends nothing. Check the input, or raise the limit.`,
    'too_many',
  );
  for (const send of free) send.hold(error);
};

/** In this order: duplicates are told by their final time, and only what is left is counted. */
export const RULES = {
  sendTime,
  doNotText,
  maxSegments,
  allowedCountries,
  mobileOnly,
  unsubscribedInList,
  sendingHours,
  duplicates,
  maxRecipients,
} satisfies Record<string, Rule>;
