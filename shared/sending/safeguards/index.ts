import { InputError } from '../../errors';
import { safeguardFields } from '../../fields/safeguards';
import { duplicates } from './duplicates';
import { allowedCountries, maxSegments, mobileOnly } from './each-text';
import { isText, type Rule, withOption } from './rule';
import { doNotText, unsubscribedInList } from './said-no';
import { sendingHours } from './sending-hours';

/** A sheet keeps yesterday's rows. One that was sent is a repeat, and no mistake in its time. */
export const sendTime: Rule = async (sends, world) => {
  const { free } = await world.skipRepeats(sends.filter(({ timeFault }) => timeFault));
  for (const send of free) world.reject(send, send.timeFault);
};

const { label, read } = safeguardFields.maxRecipients;

const total = (sends: { count: number }[]): number =>
  sends.reduce((sum, { count }) => sum + count, 0);

/** The lowest limit that any row names holds for the whole run. Repeats don't count, as they don't go. */
export const maxRecipients: Rule = async (sends, world) => {
  let limit = Infinity;
  for (const [, own] of withOption(sends, world, read)) limit = Math.min(limit, own);
  if (total(sends) + total(world.sentBefore) <= limit) return;
  const { free, triedBefore } = await world.skipRepeats(sends);
  const count = total(free) + triedBefore + total(world.sentBefore);
  if (count <= limit) return;
  const error = new InputError(
    label,
    `this ${free.every(isText) ? 'run' : 'campaign'} has ${count} recipients, and the limit is ${limit}, so it sends nothing. Check the input, or raise the limit.`,
  );
  for (const send of free) world.reject(send, error);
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
