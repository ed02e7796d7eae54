import { InputError } from '../../errors';
import { USUAL_WINDOW_MINUTES } from '../../fields/repeats';
import { safeguardFields } from '../../fields/safeguards';
import type { SafeguardRow } from '../../safeguards/rule';
import type { Remembering } from '../../memory';

/** A safeguard that has no memory to work with is refused, never ignored. */
export function readRemembering(row: SafeguardRow, hostHasStore: boolean): Remembering {
  const key = safeguardFields.sendOnceKey.read(row);
  const listId = safeguardFields.rememberIn.read(row);
  // A list that was chosen has to do something.
  const usual = listId && !key ? USUAL_WINDOW_MINUTES : 0;
  const minutes = safeguardFields.repeatWindowMinutes.read(row) ?? usual;
  const remembering = {
    windowMs: Math.round(minutes * 60_000) || undefined,
    key,
    listId,
    dailyLimit: safeguardFields.dailyLimit.read(row),
  };
  if (hostHasStore) return remembering;
  if (remembering.dailyLimit) {
    throw new InputError(
      'Daily Limit',
      "this works in n8n only, as a list can't count runs that overlap. Use Max Recipients.",
    );
  }
  if ((remembering.key ?? remembering.windowMs) && !remembering.listId) {
    throw new InputError(
      'Remember In',
      `${remembering.key ? 'Send Once Key' : 'Repeat Window'} needs a list to remember texts in. Create an empty list, and choose it here.`,
    );
  }
  return remembering;
}
