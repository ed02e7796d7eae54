import type { Doubt, Finding } from '../errors/findings';
import { type contactRef, type findContactForm, getContactsForm } from '../fields/contacts';
import type { Row } from '../fields/define';
import { readCustomId } from '../input/custom-id';
import { normalizePhone } from '../input/phone';
import { LIMITS } from '../limits';
import { idKey } from '../model/keys';
import { expectNotDoNotText } from '../model/list-kinds';
import { expectNoEntryWithId, isStranger, keepNoes, withSameId } from '../opt-outs/removal';
import type { Contact } from '../resources/contacts';
import { collect } from '../resources/paging';
import { labelledLists } from '../run/choices';
import { remarksOf } from '../run/ledger';
import { readListId } from '../run/lookups';
import type { Remarks } from '../run/report';
import type { Run } from '../run/run';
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

/** The service deletes an ID from every list, also where it is someone else's. */
async function doubtAbout(run: Run, strangers: Contact[], customId: string): Promise<Doubt> {
  const lists = await labelledLists(run);
  const names = strangers.map(({ phoneNumber, listId }) => {
    const list = lists.find((one) => idKey(one.listId) === idKey(listId));
    return `${phoneNumber} in ${list?.name ?? list?.label}`;
  });
  const who = names.join(', and ');
  return {
    check: 'shared_id.delete',
    field: 'Contact',
    message: `no contact was deleted. SentlyPlus deletes an ID from every list, and "${customId}" is also ${who}. Take the contact out of its list on the SentlyPlus website.`,
    warning: () =>
      `Someone else was deleted too. SentlyPlus deletes an ID from every list, and "${customId}" was also ${who}. If they should get texts, add them again with an ID of their own.`,
  };
}

export const deleteContact: Action<
  ContactRef,
  Deleted<Pick<Contact, 'customId' | 'phoneNumber'>> & Remarks
> = async (context, input) => {
  expectNotDoNotText(await context.lookups.columns(readListId(input.listId)));
  const contact = await getContact(context, input);
  const { customId, phoneNumber } = contact;
  await expectNoEntryWithId(context, [customId], 'Contact');
  const copies = await withSameId(context, contact);
  const strangers = copies.filter((copy) => isStranger(copy, [phoneNumber]));
  const warnings: Finding[] = [];
  const onDoubt = context.policy.weighing((finding) => warnings.push(finding));
  if (strangers.length > 0) onDoubt(await doubtAbout(context, strangers, customId));
  context.claim('Contact', idKey(customId));
  return {
    async commit() {
      await keepNoes(context, [contact, ...copies]);
      await context.client.contacts.delete(customId);
      return { customId, phoneNumber, deleted: true, ...remarksOf(warnings) };
    },
  };
};
