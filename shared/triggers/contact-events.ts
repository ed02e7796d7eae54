import { InputError } from '../errors';
import { digest } from '../memory/identity';
import { idKey } from '../model/keys';
import type { newContactEvent } from '../outputs/events';
import type { Output } from '../outputs/shape';
import type { Contact } from '../resources/contacts';
import { collect } from '../resources/paging';
import { readListId } from '../run/lookups';
import type { Run } from '../run/run';
import type { Watcher } from './watcher';

export type ContactEvent = Output<typeof newContactEvent>;

/** Digests of the contacts that match, so it is as large as the list and no larger. */
type Cursor = string[];

/** A host without state is handed every match at each poll, and Zapier remembers 105,000 IDs. */
export const CONTACT_WINDOW = 100_000;

function watch(
  kind: string,
  list: unknown,
  matches: (contact: Contact) => boolean,
): Watcher<ContactEvent, Cursor> {
  const listId = readListId(list);

  async function scan({ client }: Run): Promise<{ events: ContactEvent[]; isWhole: boolean }> {
    const { columns, contactCount } = await client.lists.get(listId);
    const contacts = await collect(client.contacts.iterate(listId, { columns }));
    const events = contacts
      .filter(matches)
      .map((contact) => ({ eventId: `${kind}-${idKey(contact.customId)}`, ...contact }));
    return { events, isWhole: contacts.length === contactCount };
  }

  return {
    scope: `${kind} ${idKey(listId)}`,

    async poll(run, cursor) {
      const { events, isWhole } = await scan(run);
      const known = new Set(cursor);
      const keys = events.map(({ eventId }) => digest(eventId));
      return {
        events: cursor ? events.filter((_, index) => !known.has(keys[index] ?? '')) : [],
        // A delete during the scan makes paging skip a row. Forgetting it would fire it as new.
        memory: isWhole ? keys : [...new Set([...known, ...keys])],
      };
    },

    async recent(run, anyAge) {
      const { events } = await scan(run);
      // Contacts carry no date, so giving only some of them could hide new ones or replay old ones.
      if (events.length > CONTACT_WINDOW && !anyAge) {
        throw new InputError(
          'List',
          `this trigger can follow ${CONTACT_WINDOW} contacts, and ${events.length} match. Split the list.`,
        );
      }
      return events.reverse();
    },
  };
}

export const watchNewContacts = (input: { listId: unknown }): Watcher<ContactEvent, Cursor> =>
  watch('contact', input.listId, () => true);

export const watchUnsubscribes = (input: { listId: unknown }): Watcher<ContactEvent, Cursor> =>
  watch('unsubscribed', input.listId, ({ isUnsubscribed }) => isUnsubscribed);
