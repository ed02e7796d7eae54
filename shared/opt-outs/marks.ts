// Keeps the list in step with the contacts that the account's lists mark as unsubscribed.

import { onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { mapLimited } from '../model/batching';
import { idKey, phoneKey } from '../model/keys';
import { isListOfPeople } from '../model/list-kinds';
import type { Contact } from '../resources/contacts';
import type { List } from '../resources/lists';
import type { Run } from '../run/run';
import type { DoNotTextList } from './do-not-text-list';
import { Edits } from './edits';
import { rowsWith } from './entries';
import { type Noes, placeKey, placeOf } from './noes';
import { hasCountryCode, ifTooLong } from './stored-rows';

const LISTS_AT_ONCE = 4;

/**
 * A count stands still when one mark is cleared and another set. In a list with few marks it may
 * then stand for months, so each run looks at this many marked contacts by their IDs.
 */
const MOST_MARKS_CONFIRMED = 16;

/** One list's marks as the entries know them: by Custom ID, the numbers that have it. */
type Known = Map<string, { numbers: string[]; holds: boolean }>;

const markOf = ({ listId, customId }: Contact): string => placeKey(listId, idKey(customId));

function knownMarks(entries: DoNotTextList): Map<string, Known> {
  const byList = new Map<string, Known>();
  for (const [number, { marks }] of rowsWith(entries, /mark:/)) {
    for (const [key, holds] of marks) {
      const { listId, customId } = placeOf(key);
      const known: Known = byList.get(listId) ?? new Map();
      if (!known.get(customId)?.numbers.push(number))
        known.set(customId, { numbers: [number], holds });
      byList.set(listId, known);
    }
  }
  return byList;
}

export function noteMark({ marks }: Noes, contact: Contact, holds = true): void {
  if (contact.isUnsubscribed && !marks.has(markOf(contact))) marks.set(markOf(contact), holds);
}

/** Nobody can clear the mark of a contact that is gone. A new one with that ID is no new yes. */
function outlive(noes: Noes, key: string): void {
  noes.isForGood ||= noes.marks.get(key) === true;
  noes.marks.delete(key);
}

/** For a contact that is about to be deleted. A waived mark is kept, as it still shows until then. */
export function keepMark(noes: Noes, contact: Contact): void {
  noteMark(noes, contact);
  if (contact.isUnsubscribed && noes.marks.get(markOf(contact))) outlive(noes, markOf(contact));
}

async function areStillMarked(run: Run, { listId, columns }: List, known: Known): Promise<boolean> {
  const answers = await mapLimited([...known], run.concurrency, async ([customId, { numbers }]) => {
    const contact = await run.client.contacts
      .get(listId, customId, columns)
      .catch(onCode([NO_SUCH.contact, NO_SUCH.list], undefined));
    return contact?.isUnsubscribed && numbers.map(phoneKey).includes(phoneKey(contact.phoneNumber));
  });
  return answers.every(Boolean);
}

async function copyMarks(run: Run, edits: Edits, list: List, known: Known): Promise<void> {
  const { listId } = list;
  const { all } = await run.lookups
    .contacts(listId)
    .catch(onCode([NO_SUCH.list], { all: [] as Contact[] }))
    .catch(
      ifTooLong(
        run,
        list,
        `list ${listId.slice(0, 8)} for its unsubscribes`,
        'If this goes on, split that list, or use n8n.',
      ),
    );
  const gone = new Map(known);
  for (const contact of all) {
    const mark = known.size > 0 ? known.get(idKey(contact.customId)) : undefined;
    if (mark) gone.delete(idKey(contact.customId));
    if (contact.isUnsubscribed && hasCountryCode(contact.phoneNumber))
      edits.add(contact.phoneNumber, (noes) => noteMark(noes, contact, mark?.holds));
    for (const number of mark && !contact.isUnsubscribed ? mark.numbers : [])
      edits.add(number, ({ marks }) => marks.delete(markOf(contact)));
  }
  for (const [customId, { numbers }] of gone)
    for (const number of numbers)
      edits.add(number, (noes) => outlive(noes, placeKey(listId, customId)));
}

/** It takes no request of its own. */
export async function hasClearedMarks(run: Run, entries: DoNotTextList): Promise<boolean> {
  const byList = knownMarks(entries);
  return (await run.lookups.lists()).some(
    ({ listId, unsubscribedCount }) => unsubscribedCount < (byList.get(idKey(listId))?.size ?? 0),
  );
}

/** Once for each run. A list is read only if it counts other marks than the entries know. */
export function readMarks(run: Run, entries: DoNotTextList): Promise<void> {
  return run.lookups.answer('unsubscribed contacts', async () => {
    const byList = knownMarks(entries);
    const knownIn = ({ listId }: List): Known => byList.get(idKey(listId)) ?? new Map();
    const marked = (await run.lookups.lists()).filter(
      (list) => isListOfPeople(list.columns) && list.unsubscribedCount + knownIn(list).size > 0,
    );
    const lists = await run.lookups.maybeOwnAmong(marked);
    let toConfirm = MOST_MARKS_CONFIRMED;
    lists.sort((a, b) => a.unsubscribedCount - b.unsubscribedCount);
    const moved = await Promise.all(
      lists.map(async (list) => {
        const known = knownIn(list);
        if (known.size !== list.unsubscribedCount) return [list];
        toConfirm -= known.size;
        return toConfirm < 0 || (await areStillMarked(run, list, known)) ? [] : [list];
      }),
    );
    // Each list is saved by itself, so that a step that runs out of time gets further next time.
    let saving = Promise.resolve();
    await mapLimited(moved.flat(), LISTS_AT_ONCE, async (list) => {
      const edits = new Edits(run, entries);
      await copyMarks(run, edits, list, knownIn(list));
      await (saving = saving.then(() => edits.saveSome()));
    });
  });
}
