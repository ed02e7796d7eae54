import { InputError } from '../errors';
import type { Doubt } from '../errors/findings';
import type { SafeguardRow } from '../fields/campaigns';
import { USUAL_WINDOW_MINUTES } from '../fields/repeats';
import { safeguardFields } from '../fields/safeguards';
import { AUTOMATIC_LIST, type OwnMemory, type Remembering } from '../memory';
import type { Run } from '../run/run';

const { rememberIn, sendOnceKey, repeatWindowMinutes, atMostEvery, dailyLimit, shareWithAllSteps } =
  safeguardFields;

/** Whether the run has a memory of its own that outlasts the process. */
const remembersForGood = ({ client, store }: Run): boolean =>
  client.redis !== undefined || (store !== undefined && !store.isVolatile);

/** The list that holds this row's keys, if a list does. */
export const keyListOf = (run: Run, row: Pick<SafeguardRow, 'rememberIn'>): string | undefined =>
  rememberIn.read(row) ?? (run.hasAutomaticList && !run.client.redis ? AUTOMATIC_LIST : undefined);

/**
 * Throws unless the run has a lasting place for this row's keys. It makes no request. `needs` starts
 * the error's sentence.
 */
export function expectToKeepKeys(
  run: Run,
  row: Pick<SafeguardRow, 'rememberIn'>,
  needs: string,
): void {
  if (keyListOf(run, row) || remembersForGood(run)) return;
  throw new InputError(
    rememberIn.label,
    `${needs} a list to remember texts in, or Redis on the connection. Create an empty list, and choose it here.`,
  );
}

/** The safeguards that need more than a list. One that has no memory to work with is refused, never ignored. */
export function readLimitAndSharing(
  row: SafeguardRow,
  run: Run,
): Pick<Remembering, 'dailyLimit' | 'isShared'> {
  const limit = dailyLimit.read(row);
  const isShared = shareWithAllSteps.read(row) || (!run.store && run.client.redis !== undefined);
  if (isShared && !run.client.redis) {
    throw new InputError(
      shareWithAllSteps.label,
      'this needs Redis on the connection. Add it there, or turn this off and choose one Remember In list in each step.',
    );
  }
  if (limit && !remembersForGood(run)) {
    throw new InputError(
      dailyLimit.label,
      "this needs Redis on the connection here, as a Remember In list can't count runs that overlap. Add Redis, or use Max Recipients.",
    );
  }
  return { dailyLimit: limit, isShared };
}

/** A list takes the place of Redis for all but the day's count. */
export function doubtsAboutSharing(row: SafeguardRow): Doubt[] {
  if (!shareWithAllSteps.read(row) || !rememberIn.read(row) || dailyLimit.read(row)) return [];
  const message =
    'this does nothing beside Remember In, as the step shares only with those that choose the same list. Turn this off. Choosing or removing a list makes a step forget whom it has texted.';
  return [{ check: 'bad_value.idleSharing', field: shareWithAllSteps.label, message }];
}

/** For the row of a step that sends now or not at all, and says itself what is a repeat. */
export const KNOWS_ITS_REPEATS = {
  sendAt: undefined,
  sendOnceKey: undefined,
  repeatWindowMinutes: 0,
  allowDuplicates: true,
};

/** What a step that makes its own keys, or has its own memory, adds to a row. */
export type OwnKeys = Pick<Remembering, 'otherKeys' | 'keyExpiresAt'> & { ownMemory?: OwnMemory };

export function readRemembering(
  row: SafeguardRow & OwnKeys,
  run: Run,
): Remembering & { own?: OwnMemory } {
  const [key, chosen] = [sendOnceKey.read(row), rememberIn.read(row)];
  // A list that was chosen has to do something.
  const minutes = repeatWindowMinutes.read(row) ?? (chosen && !key ? USUAL_WINDOW_MINUTES : 0);
  const windowMs = Math.round(minutes * 60_000) || undefined;
  const capMs = atMostEvery.read(row);
  const own = typeof row.ownMemory?.memory?.reserve === 'function' ? row.ownMemory : undefined;
  // A cap stands beside the states, where a cancelled text frees it.
  const place = own ? { ...run, hasAutomaticList: true } : run;
  if (key) expectToKeepKeys(place, row, 'Send Once Key needs');
  else if (capMs) expectToKeepKeys(place, row, `${atMostEvery.label} needs`);
  else if (windowMs && !run.store) expectToKeepKeys(place, row, 'Repeat Window needs');
  return {
    windowMs,
    capMs,
    key,
    otherKeys: Array.isArray(row.otherKeys) ? row.otherKeys : undefined,
    keyExpiresAt: typeof row.keyExpiresAt === 'number' ? row.keyExpiresAt : undefined,
    own,
    listId: key || windowMs || capMs ? keyListOf(place, row) : chosen,
  };
}
