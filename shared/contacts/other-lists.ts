import { InputError } from '../errors';
import { mapLimited } from '../model/batching';
import { mobileColumn } from '../model/column';
import { isStranger, withSameId } from '../opt-outs/removal';
import type { Contact } from '../resources/contacts';
import { warn } from '../run/ledger';
import { hasFailed } from '../run/report';
import type { Run } from '../run/run';
import {
  changesOf,
  describe,
  type Draft,
  firstRow,
  holds,
  isRenumbered,
  type SyncLedger,
} from './draft';
import type { SyncPlan } from './plan';

// The service changes and deletes by Custom ID alone, so a write reaches every list with that ID.
// A "copy" is the contact that another list has under the same ID.

const twoPeople = (draft: Draft, listId: string, phoneNumber: string): InputError =>
  new InputError(
    'Custom ID',
    `${describe(draft)} has the ID of someone else (${phoneNumber}) in the list ${listId}, and a change to one would change both. Give each person an ID of their own.`,
    'shared_id',
  );

const numbersOf = ({ phoneNumber, stored }: Draft): string[] => [
  phoneNumber,
  stored?.phoneNumber ?? '',
];

/** Throws if the run's rows for another list contradict this write. */
function expectCopiesAgree(draft: Draft, plans: SyncPlan[]): void {
  const copies = plans
    .flatMap(({ book }) => book.withId(draft.customId) ?? [])
    .filter((copy) => copy !== draft && !copy.isRemoved && copy.customId === draft.customId);
  const movers = [draft, ...copies].filter((one) => !isStranger(one, [draft.phoneNumber]));
  for (const copy of copies) {
    // A copy with no row of its own follows a change. One with a row has to end with the same number.
    const agrees =
      copy.results.length > 0
        ? movers.includes(copy)
        : movers.some((mover) => !isStranger(copy, numbersOf(mover)));
    if (!agrees) throw twoPeople(draft, copy.listId, copy.phoneNumber);

    const { given = {} } = copy;
    const [column] =
      (draft.stored && copy.stored ? changesOf(draft) : []).find(
        (cell) => Object.hasOwn(given, cell[0]) && !holds(draft, cell, given[cell[0]]),
      ) ?? [];
    if (column) {
      throw new InputError(
        column,
        `row ${firstRow(copy)} gives ${describe(draft)} another value in the list ${copy.listId}, and a change shows in every list. Make the two rows agree.`,
      );
    }
  }
}

/** The contact's copies in the whole account. Throws if one of them is someone else. */
export async function copiesOf(run: Run, draft: Draft): Promise<Contact[]> {
  const copies = await withSameId(run, draft);
  const stranger = copies.find((copy) => isStranger(copy, numbersOf(draft)));
  if (stranger) throw twoPeople(draft, stranger.listId, stranger.phoneNumber);
  return copies;
}

/** A change goes by column name, so it misses a list that calls its number column otherwise. */
const reaches = (draft: Draft, column: string): boolean =>
  draft.mobileColumn.toLowerCase() === column.toLowerCase();

async function checkNewNumber(run: Run, draft: Draft, renumbered: Draft[]): Promise<void> {
  const copies = await copiesOf(run, draft);
  for (const { listId, customId } of copies) {
    const { name } = mobileColumn(await run.lookups.columns(listId));
    if (!reaches(draft, name)) {
      const hasOwnRow = renumbered.some(
        (other) => other.customId === customId && reaches(other, name),
      );
      const warning = `The list ${listId} may keep this contact's old number, as its column is called "${name}". Sync the new number to that list too.`;
      for (const result of hasOwnRow ? [] : draft.results) warn(result, 'value_kept', warning);
      continue;
    }
    // In a real run the service refuses a number that another list holds. A preview has to look.
    const holder = run.dryRun && (await run.lookups.contactByPhone(listId, draft.phoneNumber));
    if (!holder || holder.customId === customId) continue;
    throw new InputError(
      draft.mobileColumn,
      `a change shows in every list, and in the list ${listId} this number belongs to contact ${describe(holder)}. Correct the row, or delete that contact.`,
      'already_exists',
    );
  }
}

/** A new number shows in every list of the contact. These other contacts are to get it there too. */
const takersOf = (moved: Draft, plans: SyncPlan[]): Draft[] =>
  plans.flatMap(({ book }) => {
    const [copy, taker] = [book.withId(moved.customId), book.withNumber(moved.phoneNumber)];
    const isNewToNumber = taker && (!taker.stored || isRenumbered(taker));
    return copy?.stored && reaches(moved, copy.mobileColumn) && taker !== copy && isNewToNumber
      ? taker
      : [];
  });

/** The drafts whose writes would harm nobody in another list. The rows of the others say why. */
export async function harmlessDrafts(
  run: Run,
  plans: SyncPlan[],
  ledger: SyncLedger,
): Promise<Draft[]> {
  const drafts = plans.flatMap((plan) => plan.drafts);
  const stopped = new Set<Draft>();
  const stop = (draft: Draft, error: unknown): void => {
    stopped.add(draft);
    ledger.fail(draft.results, error);
  };
  // A contact whose no could not be saved stays as it is.
  for (const draft of drafts) {
    const { reason, reasonCode } = draft.results.find(hasFailed) ?? {};
    if (!reason) continue;
    stopped.add(draft);
    ledger.leave(
      draft.results.filter((result) => !hasFailed(result)),
      { code: reasonCode ?? 'not_tried', message: reason },
    );
  }
  for (const draft of plans.length > 1 ? drafts : []) {
    try {
      if (changesOf(draft).length > 0) expectCopiesAgree(draft, plans);
    } catch (error) {
      stop(draft, error);
    }
  }
  // Looking in the whole account costs requests, which only a change of number is worth.
  const renumbered = drafts.filter((draft) => !stopped.has(draft) && isRenumbered(draft));
  await mapLimited(renumbered, Math.ceil(run.concurrency / 4), (draft) =>
    checkNewNumber(run, draft, renumbered).catch((error: unknown) => stop(draft, error)),
  );
  for (const moved of plans.length > 1 ? renumbered : []) {
    for (const taker of stopped.has(moved) ? [] : takersOf(moved, plans)) {
      const problem = `row ${firstRow(moved)} gives this number to contact "${moved.customId}", who is in this list too. A list holds a number once: give this row that Custom ID, or correct it.`;
      if (!stopped.has(taker))
        stop(taker, new InputError(taker.mobileColumn, problem, 'already_exists'));
    }
  }
  // A contact whose change is refused keeps its number. The loop also visits those that it stops.
  for (const kept of stopped) {
    const taker = plans.map(({ book }) => book.takerOf(kept)).find(Boolean);
    if (!taker || stopped.has(taker)) continue;
    const problem = `contact "${kept.customId}" keeps this number, as row ${firstRow(kept)} could not change it. Correct that row first.`;
    stop(taker, new InputError(taker.mobileColumn, problem, 'already_exists'));
  }
  return drafts.filter((draft) => !stopped.has(draft));
}
