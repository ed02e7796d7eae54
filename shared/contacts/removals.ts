import { InputError } from '../errors';
import type { Finding } from '../errors/findings';
import { groupBy, mapLimited } from '../model/batching';
import { idKey } from '../model/keys';
import { isListOfPeople } from '../model/list-kinds';
import { DoNotTextList } from '../opt-outs/do-not-text-list';
import { entryOf } from '../opt-outs/entries';
import { keepNoes, otherLists } from '../opt-outs/removal';
import { warn, warnOf } from '../run/ledger';
import { hasFailed } from '../run/report';
import type { Run } from '../run/run';
import { rejectNo, STILL_REACHED } from './consent-check';
import type { Draft, SyncLedger, SyncResult, Withdrawal } from './draft';
import { copiesOf } from './other-lists';
import type { SyncPlan } from './plan';

/** The service has no search by number, so other lists are read only up to this size in all. */
const MOST_CONTACTS_SEARCHED = 10_000;

const stopsCampaigns = ({ dryRun }: Run): string =>
  `This person ${dryRun ? 'would be' : 'is'} on Do Not Text, but still in the list. While they are in it, campaigns that they said no to are refused, and one from the SentlyPlus website would reach them.`;

const resultsOf = (group: Withdrawal[]): SyncResult[] => group.flatMap(({ results }) => results);

/** The contacts that the run's lists have under this one's ID, itself included. */
const storedCopies = (
  { customId }: Draft,
  plans: SyncPlan[],
): { plan: SyncPlan; contact: Draft }[] =>
  plans.flatMap((plan) => {
    const contact = plan.book.withId(customId);
    return contact?.stored && idKey(contact.customId) === idKey(customId) ? { plan, contact } : [];
  });

/** The service deletes from every list at once, so a yes for any of them keeps the contact. */
function consentElsewhere(
  asked: Draft,
  group: Withdrawal[],
  plans: SyncPlan[],
): string | undefined {
  for (const { plan, contact: copy } of storedCopies(asked, plans)) {
    if (group.some(({ contact, whyKept }) => contact === copy && whyKept === undefined)) continue;
    const yes = plan.consentFor(copy);
    if (yes)
      return `They were not removed, as SentlyPlus deletes from every list, and row ${yes.row} gives their consent for the list ${copy.listId}. Unsubscribe them from this one on the SentlyPlus website.`;
  }
  return undefined;
}

async function optOutElsewhere(run: Run, contact: Draft): Promise<string | undefined> {
  if ((await DoNotTextList.of(run)).hasId(contact.customId))
    return 'They were not removed, as their entry in the Do Not Text list has the same ID, and would go too.';
  const optedOut = (await copiesOf(run, contact)).find(({ isUnsubscribed }) => isUnsubscribed);
  return (
    optedOut &&
    `They were not removed, as that would erase their opt-out in the list ${optedOut.listId}. Unsubscribe them on the SentlyPlus website.`
  );
}

/** A removal goes by ID, so it misses a list that has the same number under another one. */
async function leftBehind(
  run: Run,
  contact: Draft,
  removedIds: Set<string>,
): Promise<Finding | undefined> {
  const unchecked: Finding = {
    code: 'not_checked',
    message:
      'Another list may have this number under another ID, which was not checked. If so, remove it there too.',
  };
  try {
    const lists = (await otherLists(run, contact.listId)).filter(({ columns }) =>
      isListOfPeople(columns),
    );
    const size = lists.reduce((sum, { contactCount }) => sum + contactCount, 0);
    if (size > MOST_CONTACTS_SEARCHED) return unchecked;
    const found = await mapLimited(lists, 4, ({ listId }) =>
      run.lookups.contactByPhone(listId, contact.phoneNumber),
    );
    const places = found.flatMap((other) =>
      other && !other.isUnsubscribed && !removedIds.has(idKey(other.customId))
        ? `the list ${other.listId} as "${other.customId}"`
        : [],
    );
    const message = `This number is still in ${places.join(', and in ')}, where campaigns will reach it. If that is the same person, remove them there too.`;
    return places.length > 0 ? { code: 'still_in_list', message } : undefined;
  } catch {
    // The removal is right whatever the other lists hold.
    return unchecked;
  }
}

/** The rows are `not_done`, as they are not at fault, and Skip Bad Rows must not hide them. */
function holdBack(due: Withdrawal[], most: number, ledger: SyncLedger): void {
  const areHeld = resultsOf(due).some(({ doNotText }) => doNotText === 'added');
  const held = areHeld ? ' They are on Do Not Text until their yes is synced.' : '';
  const problem = new InputError(
    'Max Removals',
    `this run would remove ${due.length} contacts, so it removes none. If that is right, raise the limit from ${most} to ${due.length}; if not, check the Consent Field.${held}`,
    'too_many',
  );
  ledger.fail(resultsOf(due), problem, 'none', 'not_done');
}

/**
 * Decides all of a run's removals before anything is written, and gives one draft for each
 * contact to delete. The rows of those who stay say why.
 */
export async function decideRemovals(
  run: Run,
  plans: SyncPlan[],
  ledger: SyncLedger,
): Promise<Draft[]> {
  // Someone whose no could not be saved has to stay, or the next run would not take them for a member.
  const withdrawals = plans
    .flatMap((plan) => plan.withdrawals.all())
    .filter(({ results }) => !results.some(hasFailed));
  const groups = [...groupBy(withdrawals, ({ contact }) => idKey(contact.customId)).values()];
  const limit = Math.ceil(run.concurrency / 4);

  const decided = await mapLimited(groups, limit, async (group): Promise<Withdrawal[]> => {
    const asked = group.find(({ whyKept }) => whyKept === undefined);
    let obstacle: string | undefined;
    try {
      if (asked)
        obstacle =
          consentElsewhere(asked.contact, group, plans) ??
          (await optOutElsewhere(run, asked.contact));
    } catch (error) {
      ledger.fail(resultsOf(group), error);
      return [];
    }
    if (asked && !obstacle) return [{ ...asked, results: resultsOf(group) }];
    for (const { contact, results, whyKept = obstacle, unread } of group) {
      const isHeld = entryOf(await DoNotTextList.of(run), contact.phoneNumber) !== undefined;
      const outlook = `${isHeld ? stopsCampaigns(run) : STILL_REACHED} ${whyKept}`.trim();
      if (unread && run.policy.refuses('no_consent.unreadAnswer'))
        rejectNo(unread, `${unread.reason} ${outlook}`, ledger);
      for (const result of results.filter(({ status }) => status === 'skipped'))
        warn(result, 'still_in_list', outlook);
    }
    return [];
  });

  const due = decided.flat();
  const most = due.reduce(
    (least, { maxRemovals = least }) => Math.min(least, maxRemovals),
    Infinity,
  );
  if (due.length > most) {
    holdBack(due, most, ledger);
    return [];
  }
  try {
    const contacts = due.flatMap(({ contact }) => contact.stored ?? []);
    if (contacts.length > 0 && !ledger.halted) await keepNoes(run, contacts);
  } catch (error) {
    ledger.fail(resultsOf(due), error);
    return [];
  }
  const removed = due.map(({ contact, results }) => {
    for (const result of results) ledger.restate(result, 'removed');
    for (const copy of storedCopies(contact, plans)) copy.contact.isRemoved = true;
    return { ...contact, results };
  });
  const removedIds = new Set(removed.map(({ customId }) => idKey(customId)));
  await mapLimited(removed, limit, async (contact) => {
    const warning = await leftBehind(run, contact, removedIds);
    for (const result of contact.results) warnOf(result, [warning]);
  });
  return removed;
}
