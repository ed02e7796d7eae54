import { InputError, onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { customIdKey } from '../input/custom-id';
import { groupBy, mapLimited } from '../model/batching';
import { idKey, phoneKey } from '../model/keys';
import { DO_NOT_TEXT, isListOfPeople } from '../model/list-kinds';
import type { Contact } from '../resources/contacts';
import type { List } from '../resources/lists';
import { type LabelledList, labelledLists } from '../run/choices';
import type { Run } from '../run/run';
import { DoNotTextList, listFault } from './do-not-text-list';
import { Edits } from './edits';
import { keepMark } from './marks';
import { holdsOf, placeKey } from './noes';
import { withOptOuts } from './refresh';

const LISTS_AT_ONCE = 4;

/** A contact, in one of the lists that hold it. */
export interface Place {
  list: LabelledList;
  contact: Contact;
}

/** The service may take two IDs that differ only in case for one. */
const idOf = ({ contact }: Place): string => contact.customId.toLowerCase();

const numberOf = ({ contact }: Place): string => phoneKey(contact.phoneNumber);

/** Every contact of the lists that may be the account's own, by ID and by number. Memory lists hold no contacts. */
function everyone(run: Run): Promise<Record<'byId' | 'byNumber', Map<string, Place[]>>> {
  return run.lookups.answer('every contact', async () => {
    const lists = await run.lookups.maybeOwnAmong(await labelledLists(run));
    const places = await mapLimited(
      lists.filter(({ columns }) => isListOfPeople(columns)),
      LISTS_AT_ONCE,
      async (list) =>
        (await run.lookups.contacts(list.listId)).all.map((contact) => ({ list, contact })),
    );
    return { byId: groupBy(places.flat(), idOf), byNumber: groupBy(places.flat(), numberOf) };
  });
}

export const placesOfNumber = async (run: Run, phoneNumber: string): Promise<Place[]> =>
  (await everyone(run)).byNumber.get(phoneKey(phoneNumber)) ?? [];

export const placesOfId = async (run: Run, customId: string): Promise<Place[]> =>
  (await everyone(run)).byId.get(customId.toLowerCase()) ?? [];

/** The other lists that a change or a delete by ID may reach. */
export const otherLists = async ({ lookups }: Run, listId: string): Promise<List[]> =>
  (await lookups.maybeOwnAmong(await lookups.lists())).filter(
    (list) => idKey(list.listId) !== idKey(listId) && list.contactCount > 0,
  );

/** The contacts that other lists have under this one's ID. It reads no whole list. */
export async function withSameId(
  run: Run,
  { listId, customId }: Pick<Contact, 'listId' | 'customId'>,
): Promise<Contact[]> {
  const found = await mapLimited(await otherLists(run, listId), LISTS_AT_ONCE, (list) =>
    run.lookups.contactIfAny(list.listId, customId),
  );
  return found.filter((copy) => copy !== undefined);
}

/** A contact that has a person's ID, and none of their numbers, is someone else. */
export const isStranger = (copy: Pick<Contact, 'phoneNumber'>, numbers: string[]): boolean =>
  !numbers.map(phoneKey).includes(phoneKey(copy.phoneNumber));

export async function expectNoEntryWithId(
  run: Run,
  customIds: string[],
  field: string,
): Promise<void> {
  const list = await DoNotTextList.of(run).catch(listFault);
  const shared = customIds.find((id) => list.hasId(id));
  if (shared === undefined) return;
  throw new InputError(
    field,
    `no contact was deleted. SentlyPlus deletes an ID from every list, and "${shared}" is also on the ${DO_NOT_TEXT} list. Take the contact out of its list on the SentlyPlus website.`,
    'shared_id',
  );
}

/** All that deleting these contacts would reach, as the service deletes an ID from every list. */
export async function reachOfRemoval(
  run: Run,
  contacts: Contact[],
  field: string,
): Promise<Place[]> {
  const { byId } = await everyone(run);
  await expectNoEntryWithId(
    run,
    contacts.map(({ customId }) => customId),
    field,
  );
  const places = contacts.flatMap(({ listId, customId, phoneNumber }) => {
    const sameId = byId.get(customId.toLowerCase()) ?? [];
    if (!sameId.some(({ list }) => idKey(list.listId) === idKey(listId))) {
      throw new InputError(
        field,
        `no contact was deleted, as the list of ${phoneNumber} is not among the account's own lists. Remove that contact on the SentlyPlus website.`,
        'not_found',
      );
    }
    const other = sameId.find(({ contact }) => isStranger(contact, [phoneNumber]));
    if (!other) return sameId;
    throw new InputError(
      field,
      `no contact was deleted. SentlyPlus deletes an ID from every list, and "${customId}" is ${phoneNumber} in one and ${other.contact.phoneNumber} in ${other.list.label}. Correct or remove that contact on the SentlyPlus website.`,
      'shared_id',
    );
  });
  return [...new Set(places)];
}

/**
 * Call it before contacts are deleted. The service's marks go with them, and so does all that tells
 * whose number an entry is, which a sync needs when that person gets a new one.
 */
export async function keepNoes(run: Run, contacts: Contact[]): Promise<void> {
  const list = await withOptOuts(run).catch(listFault);
  const edits = new Edits(run, list);
  for (const contact of contacts) {
    if (!contact.isUnsubscribed && list.rowsOf(contact.phoneNumber).length === 0) continue;
    edits.add(contact.phoneNumber, (noes) => {
      keepMark(noes, contact);
      if (holdsOf(noes).length === 0) return;
      noes.wasDeleted ||= holdsOf(noes).some(({ stops }) => stops === 'offers');
      const id = customIdKey(contact.customId);
      noes.ids.set(id, true);
      noes.keptOutOf.add(placeKey(contact.listId, id));
    });
  }
  await edits.save().catch(listFault);
}

/** Writes their entries, and then deletes them. `gone` tells how far it got, should it throw. */
export async function removeContacts(run: Run, places: Place[], gone?: Set<Place>): Promise<void> {
  if (places.length === 0) return;
  await keepNoes(
    run,
    places.map(({ contact }) => contact),
  );
  const byId = groupBy(places, ({ contact }) => contact.customId);
  await mapLimited([...byId], run.concurrency, async ([customId, own]) => {
    await run.client.contacts.delete(customId).catch(onCode([NO_SUCH.contact], undefined));
    for (const place of own) gone?.add(place);
  });
}

/** Each list once, by its name if a campaign gives one. */
export const listsOf = (places: Place[]): string[] =>
  [...new Set(places.map(({ list }) => list))].map(({ name, label }) => name ?? label);
