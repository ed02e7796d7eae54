import { actions, type Contact, emptySyncResult, fields } from 'sentlyplus-core/hosted';
import { columnOutputFields } from '../common/column-fields';
import { outputsOf, search } from '../common/define';
import * as samples from '../common/samples';

const common = {
  noun: 'Contact',
  sample: samples.contact.get,
  moreOutputFields: columnOutputFields,
  idOf: ({ customId }: Contact): string => customId,
};

/** With the fields of a contact that was just made, as Find or Create gives either. */
export const asFound = (contact: Contact): Contact & { found: boolean; status: string } => ({
  ...emptySyncResult(1),
  status: 'unchanged',
  found: true,
  ...contact,
});

export const findContactByPhone = search<
  typeof fields.findContactForm,
  Contact & { found: boolean; status: string }
>({
  ...common,
  key: 'find_contact_by_phone',
  label: 'Find Contact by Phone',
  description: 'Finds the contact with a phone number in a list.',
  form: fields.findContactForm,
  sample: { ...samples.foundOrCreatedContact, status: 'unchanged' },
  find: async (run, values) =>
    (await outputsOf(actions.findContact)(run, values)).filter((match) => match.found).map(asFound),
});

export const contactSearches = [
  findContactByPhone,
  search({
    ...common,
    key: 'find_contact',
    label: 'Find Contact by Custom ID',
    description: "Finds a contact in a list by your CRM's ID.",
    form: fields.contactRef,
    seeks: 'contact',
    find: outputsOf(actions.getContact),
  }),
  search({
    ...common,
    key: 'find_contacts',
    label: 'Find Many Contacts',
    description: 'Finds the contacts of a list.',
    form: fields.getContactsForm,
    find: outputsOf(actions.getContacts),
  }),
];
