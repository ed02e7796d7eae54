import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import { type Rule, withOption } from './rule';

const { label, read } = safeguardFields.maxRecipients;

export const tooManyRecipients = (count: number, limit: number, what = 'run'): InputError =>
  new InputError(
    label,
    `this ${what} has ${count} recipients, and the limit is ${limit}, so it sends nothing. Check the input, or raise the limit.`,
  );

/** The lowest limit that any row names holds for the whole run. Repeats don't count, as they don't go. */
export const maxRecipients: Rule = async (texts, world) => {
  let limit = Infinity;
  for (const [, own] of withOption(texts, world, read)) limit = Math.min(limit, own);
  if (texts.length + world.sentBefore.length <= limit) return;
  const { free, triedBefore } = await world.skipRepeats(texts);
  const count = free.length + triedBefore + world.sentBefore.length;
  if (count <= limit) return;
  const error = tooManyRecipients(count, limit);
  for (const text of free) world.reject(text, error);
};
