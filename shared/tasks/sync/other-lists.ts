import { InputError } from '../../errors';
import { idKey, phoneKey } from '../../model/keys';
import type { Contact } from '../../resources/contacts';
import { mapLimited } from '../batching';
import type { Failures } from '../failures';
import type { Run } from '../run';
import { changesOf, describe, fail, firstRow, isRenumbered } from './draft';
import type { SyncPlan } from './plan';
import type { Draft } from './types';

// The service changes and deletes by Custom ID alone, so a write reaches every list with that ID.

const twoPeople = (draft: Draft, listId: string, phoneNumber: string): InputError =>
  new InputError(
    'Custom ID',
    `${describe(draft)} has the ID of someone else (${phoneNumber}) in the list ${listId}, and a change to one would change both. Give each person an ID of their own.`,
  );

const sameNumber = (a: string, b?: string): boolean => phoneKey(a) === phoneKey(b ?? '');

const isSamePerson = (draft: Draft, phoneNumber: string): boolean =>
  sameNumber(phoneNumber, draft.phoneNumber) || sameNumber(phoneNumber, draft.stored?.phoneNumber);

function expectNoTwinInRun(draft: Draft, plans: SyncPlan[]): void {
  for (const { roster } of plans) {
    const twin = roster.withId(draft.customId);
    if (!twin || twin === draft || twin.customId !== draft.customId) continue;
    // A twin with no row of its own follows the change; one whose row gives a number contradicts it.
    const agrees =
      twin.results.length > 0
        ? sameNumber(twin.phoneNumber, draft.phoneNumber)
        : isSamePerson(draft, twin.phoneNumber);
    if (!agrees) throw twoPeople(draft, twin.listId, twin.phoneNumber);
  }
}

async function twinsOf({ lookups }: Run, { listId, customId }: Draft): Promise<Contact[]> {
  const others = (await lookups.ownAmong(await lookups.lists())).filter(
    (list) => idKey(list.listId) !== idKey(listId) && list.contactCount > 0,
  );
  const twins = await mapLimited(others, 4, (list) => lookups.contactIfAny(list.listId, customId));
  return twins.filter((twin) => twin !== undefined);
}

/** Whether the contact may be written. Worth its requests where a number or a person would be lost. */
async function checkAccount(run: Run, draft: Draft): Promise<boolean> {
  const twins = await twinsOf(run, draft);
  const stranger = twins.find(({ phoneNumber }) => !isSamePerson(draft, phoneNumber));
  if (stranger) throw twoPeople(draft, stranger.listId, stranger.phoneNumber);
  const optedOut = draft.isRemoved && twins.find(({ isUnsubscribed }) => isUnsubscribed);
  if (!optedOut) return true;
  for (const result of draft.results) {
    result.status = 'skipped';
    result.warning = `This person was not removed, as that would erase their opt-out in the list ${optedOut.listId}. Campaigns to this list will still reach them: unsubscribe them on the SentlyPlus website.`;
  }
  return false;
}

/** The drafts whose writes would harm nobody in another list. The rows of the others say why. */
export async function harmlessDrafts(
  run: Run,
  plans: SyncPlan[],
  failures: Failures,
): Promise<Draft[]> {
  const drafts = plans.flatMap((plan) => plan.drafts);
  const stopped = new Set<Draft>();
  const stop = (draft: Draft, error: unknown): void => {
    stopped.add(draft);
    fail(draft.results, failures.noteRow(error, firstRow(draft)));
  };
  for (const draft of plans.length > 1 ? drafts : []) {
    try {
      if (draft.isRemoved || changesOf(draft).length > 0) expectNoTwinInRun(draft, plans);
    } catch (error) {
      stop(draft, error);
    }
  }
  const risky = drafts.filter(
    (draft) => !stopped.has(draft) && (draft.isRemoved || isRenumbered(draft)),
  );
  await mapLimited(risky, Math.ceil(run.concurrency / 4), async (draft) => {
    try {
      if (!(await checkAccount(run, draft))) stopped.add(draft);
    } catch (error) {
      stop(draft, error);
    }
  });
  return drafts.filter((draft) => !stopped.has(draft));
}
