import { actions, type Contact, emptySyncResult } from 'sentlyplus-core/hosted';
import { columnOutputFields } from '../common/column-fields';
import { outputsOf, search } from '../common/define';
import { contact, defaultCountry, limit, list, text, toggle } from '../common/fields';
import * as samples from '../common/samples';

const common = {
  noun: 'Contact',
  sample: samples.contact,
  moreOutputFields: columnOutputFields,
  idOf: ({ customId }: Contact): string => customId,
};

export const findContactByPhone = search<Contact & { found: boolean; status: string }>({
  ...common,
  key: 'find_contact_by_phone',
  label: 'Find Contact by Phone',
  description: 'Finds the contact with a phone number in a list.',
  fields: [list, text('phone_number', 'Phone Number'), defaultCountry],
  sample: { ...samples.foundOrCreatedContact, status: 'unchanged' },
  find: async (run, values) =>
    (await outputsOf(actions.findContact)(run, values))
      .filter((match) => match.found)
      // With the fields of Create Contact, as Find or Create gives either.
      .map((match) => ({ ...emptySyncResult(1), status: 'unchanged', ...match })),
});

export const contactSearches = [
  findContactByPhone,
  search<Contact>({
    ...common,
    key: 'find_contact',
    label: 'Find Contact by Custom ID',
    description: "Finds a contact in a list by your CRM's ID.",
    fields: [list, contact],
    seeks: 'contact',
    find: outputsOf(actions.getContact),
  }),
  search<Contact>({
    ...common,
    key: 'find_contacts',
    label: 'Find Many Contacts',
    description: 'Finds the contacts of a list.',
    fields: [
      list,
      toggle(
        'is_unsubscribed',
        'Unsubscribed',
        'Yes: only those who opted out. No: only the others.',
      ),
      toggle('is_bouncing', 'Bouncing', 'Yes: only those whose texts fail. No: only the others.'),
      limit,
    ],
    find: outputsOf(actions.getContacts),
  }),
];
