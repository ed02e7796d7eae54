import { InputError } from '../errors';
import { optional, readWholeNumber } from '../input/values';
import { type Rule, type SafeguardRow, withOption } from './rule';

const FIELD = 'Max Recipients';

export const readMaxRecipients = (row: SafeguardRow): number | undefined =>
  optional(row.maxRecipients, FIELD, readWholeNumber);

export const tooManyRecipients = (count: number, limit: number): InputError =>
  new InputError(
    FIELD,
    `this run has ${count} recipients, and the limit is ${limit}, so it sends nothing. Check the input, or raise the limit.`,
  );

/** The lowest limit that any row names holds for the whole run. */
export const maxRecipients: Rule = (texts, world) => {
  let limit = Infinity;
  for (const [, own] of withOption(texts, world, readMaxRecipients)) limit = Math.min(limit, own);
  const count = texts.length + world.sentBefore.length;
  if (count <= limit) return;
  const error = tooManyRecipients(count, limit);
  for (const text of texts) world.reject(text, error);
};
