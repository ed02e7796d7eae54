import { InputError } from '../../errors';
import { USUAL_WINDOW_MINUTES } from '../../fields/repeats';
import { safeguardFields } from '../../fields/safeguards';
import type { Remembering } from '../../memory';
import type { SafeguardRow } from '../../safeguards/rule';
import type { Run } from '../run';

type Place = Pick<Run, 'store'>;

const { rememberIn, sendOnceKey, repeatWindowMinutes, dailyLimit } = safeguardFields;

/** `needs` is the start of a sentence, such as "reminders need". */
const noMemory = (needs: string): InputError =>
  new InputError(
    rememberIn.label,
    `${needs} a list to remember texts in, or Redis on the connection. Create an empty list, and choose it here.`,
  );

/** Throws unless the run has a lasting place for this row's keys. It makes no request. */
export function expectToKeepKeys(
  { store }: Place,
  row: Pick<SafeguardRow, 'rememberIn'>,
  needs = 'reminders need',
): void {
  if (!rememberIn.read(row) && (!store || store.isVolatile)) throw noMemory(needs);
}

/** A safeguard that has no memory to work with is refused, never ignored. */
export function readRemembering(
  row: SafeguardRow & { keyExpiresAt?: number },
  given: Place | boolean,
): Remembering {
  const run = typeof given === 'boolean' ? ({ store: given ? {} : undefined } as Place) : given;
  const [key, listId, limit] = [sendOnceKey.read(row), rememberIn.read(row), dailyLimit.read(row)];
  // A list that was chosen has to do something.
  const minutes = repeatWindowMinutes.read(row) ?? (listId && !key ? USUAL_WINDOW_MINUTES : 0);
  const windowMs = Math.round(minutes * 60_000) || undefined;
  if (limit && (!run.store || run.store.isVolatile)) {
    throw new InputError(
      dailyLimit.label,
      "this needs Redis on the connection here, as a Remember In list can't count runs that overlap. Add Redis, or use Max Recipients.",
    );
  }
  if (key) expectToKeepKeys(run, row, 'Send Once Key needs');
  if (windowMs && !listId && !run.store) throw noMemory('Repeat Window needs');
  const keyExpiresAt = typeof row.keyExpiresAt === 'number' ? row.keyExpiresAt : undefined;
  return { windowMs, key, keyExpiresAt, listId, dailyLimit: limit };
}
