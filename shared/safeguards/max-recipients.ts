import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import { type Rule, withOption } from './rule';

const { label, read } = safeguardFields.maxRecipients;

export const tooManyRecipients = (count: number, limit: number): InputError =>
  new InputError(
    label,
    `this run has ${count} recipients, and the limit is ${limit}, so it sends nothing. Check the input, or raise the limit.`,
  );

/** The lowest limit that any row names holds for the whole run. */
export const maxRecipients: Rule = (texts, world) => {
  let limit = Infinity;
  for (const [, own] of withOption(texts, world, read)) limit = Math.min(limit, own);
  const count = texts.length + world.sentBefore.length;
  if (count <= limit) return;
  const error = tooManyRecipients(count, limit);
  for (const text of texts) world.reject(text, error);
};
