import { hasCode, InputError, UnknownOutcomeError } from '../../errors';
import { NO_SUCH } from '../../errors/codes';
import { idKey } from '../../model/keys';
import { AUTOMATIC_COLUMN, isMemoryList, MEMORY_COLUMN } from '../../model/list-kinds';
import type { Resources } from '../../resources';
import type { List } from '../../resources/lists';

/** Stands for the automatic list where a list's ID is expected. */
export const AUTOMATIC_LIST = '(automatic)';

const AUTOMATIC_NAME = 'Connector memory - do not send or delete';
const NAME_TAKEN = 5002;

/** Where a memory finds its list. */
export interface ListSource {
  name: string;
  /** Undefined if it has yet to be made. It writes nothing. */
  find(): Promise<List | undefined>;
  make(): Promise<List>;
}

export const holdsContacts = (): InputError =>
  new InputError(
    'Remember In',
    'this list holds contacts, and everyone who is texted would be added to it. Create an empty list for the memory, and choose that.',
  );

/** The list in Remember In. */
export function chosenList(client: Resources, listId: string): ListSource {
  async function find(): Promise<List> {
    const list = await client.lists.get(listId).catch((error: unknown) => {
      if (!hasCode(error, NO_SUCH.list)) throw error;
      throw new InputError('Remember In', 'this list does not exist. Choose the list again.');
    });
    if (list.contactCount > 0 && !isMemoryList(list.columns)) throw holdsContacts();
    return { ...list, listId };
  }
  return { name: idKey(listId), find, make: find };
}

/** The service gives no list's name, so a column tells this one. Of several, every run takes the same. */
const automaticAmong = (lists: List[]): List | undefined =>
  lists
    .filter(({ columns }) => columns.some(({ name }) => name === AUTOMATIC_COLUMN))
    .sort((a, b) => (idKey(a.listId) < idKey(b.listId) ? -1 : 1))[0];

/** The account's one list for steps that have no other memory. */
export function automaticList(
  client: Resources,
  lookups: { lists(): Promise<List[]> },
): ListSource {
  // The service refuses a name twice, so of two runs that start at once, one makes the list.
  async function make(): Promise<List> {
    const columns = [MEMORY_COLUMN, AUTOMATIC_COLUMN].map((name) => ({
      name,
      type: 'text' as const,
    }));
    try {
      return await client.lists.get(await client.lists.create(AUTOMATIC_NAME, columns));
    } catch (error) {
      const isTaken = hasCode(error, NAME_TAKEN);
      if (!isTaken && !(error instanceof UnknownOutcomeError)) throw error;
      const made = automaticAmong(await client.lists.getAll());
      if (made) return made;
      if (!isTaken) throw error;
      throw new InputError(
        'Remember In',
        `the list "${AUTOMATIC_NAME}" has lost its column "${AUTOMATIC_COLUMN}". Add that column again, or choose a list here.`,
      );
    }
  }
  async function makeKnown(): Promise<List> {
    const list = await make();
    // A list that the next run can't find would forget every key.
    if (automaticAmong([list])) return list;
    await client.columns.add(list.listId, { name: AUTOMATIC_COLUMN, type: 'text' });
    return list;
  }
  return {
    name: `${client.account} ${AUTOMATIC_LIST}`,
    find: async () => automaticAmong(await lookups.lists()),
    make: makeKnown,
  };
}
