import { type contactRef, type findContactForm, getContactsForm } from '../fields/contacts';
import type { Row } from '../fields/define';
import { readCustomId } from '../input/custom-id';
import { normalizePhone } from '../input/phone';
import { LIMITS } from '../limits';
import { idKey } from '../model/keys';
import { expectNotDoNotText, isListOfPeople } from '../model/list-kinds';
import { expectNoEntryWithId, keepOptOuts } from '../opt-outs/removal';
import type { Contact } from '../resources/contacts';
import { collect } from '../resources/paging';
import { remarksOf } from '../run/ledger';
import { readListId } from '../run/lookups';
import type { Remarks } from '../run/report';
import type { Action, RowContext } from '../run/run-rows';
import { type Deleted, readLimit } from './common';

type ContactRef = Row<typeof contactRef>;

export const getContact = async ({ lookups }: RowContext, input: ContactRef): Promise<Contact> =>
  lookups.contactByAnySpelling(readListId(input.listId), readCustomId(input.customId));

/** No match is an answer too, so that the row does not vanish from a workflow. */
export type FoundContact =
  (Contact & { found: true }) | { found: false; listId: string; phoneNumber: string };

export const findContact: Action<Row<typeof findContactForm>, FoundContact> = async (
  { lookups },
  input,
) => {
  const listId = readListId(input.listId);
  const phoneNumber = normalizePhone(input.phoneNumber, { defaultCountry: input.defaultCountry });
  const contact = await lookups.contactByPhone(listId, phoneNumber);
  return contact ? { found: true, ...contact } : { found: false, listId, phoneNumber };
};

export const getContacts: Action<Row<typeof getContactsForm>, Contact> = async (
  { client, lookups },
  input,
) => {
  const listId = readListId(input.listId);
  const limit = readLimit(input);
  const unsubscribed = getContactsForm.isUnsubscribed.read(input);
  const bouncing = getContactsForm.isBouncing.read(input);
  const isFiltered = unsubscribed !== undefined || bouncing !== undefined;
  const contacts = client.contacts.iterate(listId, {
    columns: await lookups.columns(listId),
    pageSize: isFiltered ? undefined : Math.min(limit, LIMITS.pageSize),
  });
  return collect(
    contacts,
    limit,
    ({ isUnsubscribed, isBouncing }) =>
      isUnsubscribed === (unsubscribed ?? isUnsubscribed) &&
      isBouncing === (bouncing ?? isBouncing),
  );
};

/** The service deletes the ID from every list, also from one in which it is marked as opted out. */
async function sameIdWithOptOuts({ lookups }: RowContext, contact: Contact): Promise<Contact[]> {
  const lists = (await lookups.lists()).filter(
    ({ listId, columns, unsubscribedCount }) =>
      unsubscribedCount > 0 && isListOfPeople(columns) && idKey(listId) !== idKey(contact.listId),
  );
  const others = await Promise.all(
    lists.map(({ listId }) => lookups.contactIfAny(listId, contact.customId)),
  );
  return [contact, ...others.flatMap((other) => other ?? [])].filter(
    ({ isUnsubscribed }) => isUnsubscribed,
  );
}

export const deleteContact: Action<
  ContactRef,
  Deleted<Pick<Contact, 'customId' | 'phoneNumber'>> & Remarks
> = async (context, input) => {
  expectNotDoNotText(await context.lookups.columns(readListId(input.listId)));
  const contact = await getContact(context, input);
  const { customId, phoneNumber } = contact;
  await expectNoEntryWithId(context, [customId], 'Contact');
  context.claim('Contact', idKey(customId));
  return {
    async commit() {
      await keepOptOuts(context, await sameIdWithOptOuts(context, contact));
      await context.client.contacts.delete(customId);
      return { customId, phoneNumber, deleted: true, ...remarksOf() };
    },
  };
};
