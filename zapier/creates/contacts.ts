import { actions, syncContacts, type SyncMode } from 'sentlyplus-core/hosted';
import { cellsOf, columnInputFields } from '../common/column-fields';
import { create, outputOf, type Perform } from '../common/define';
import { contact, defaultCountry, list, notice, optional } from '../common/fields';
import { settle } from '../common/output';
import * as samples from '../common/samples';
import { clearBlanks, customId, matching, newContactsNumber, phoneNumber } from './contact-fields';

const sync =
  (mode: SyncMode): Perform<object> =>
  async (run, values) => {
    const row = { ...values, listId: values.listId, fields: cellsOf(values) };
    return { ...settle(run, await syncContacts(run, [row], mode))[0] };
  };

export const contactCreates = [
  create({
    key: 'create_contact',
    noun: 'Contact',
    label: 'Create Contact',
    description: 'Adds a new contact to a list.',
    fields: [list, phoneNumber, defaultCountry, customId, columnInputFields],
    sample: samples.syncedContact,
    perform: sync('create'),
  }),
  create({
    key: 'upsert_contact',
    noun: 'Contact',
    label: 'Create or Update Contact',
    description: 'Adds a contact to a list, or updates it if it is there.',
    fields: [
      matching,
      list,
      newContactsNumber,
      defaultCountry,
      customId,
      columnInputFields,
      clearBlanks,
    ],
    sample: samples.syncedContact,
    perform: sync('upsert'),
  }),
  create({
    key: 'update_contact',
    noun: 'Contact',
    label: 'Update Contact',
    description: 'Changes a contact that is already in a list.',
    fields: [
      matching,
      list,
      optional(contact),
      optional(
        phoneNumber,
        'Finds the contact if none is chosen; otherwise it becomes its new number.',
      ),
      defaultCountry,
      columnInputFields,
      clearBlanks,
    ],
    sample: { ...samples.syncedContact, status: 'updated' },
    perform: sync('update'),
  }),
  create({
    key: 'delete_contact',
    noun: 'Contact',
    label: 'Delete Contact',
    description: 'Deletes a contact, and the record of its opt-out.',
    fields: [
      notice(
        'warning',
        "SentlyPlus deletes by Custom ID alone, so the contact may leave every list that holds it. This can't be undone.",
      ),
      list,
      contact,
    ],
    sample: {
      customId: samples.contact.customId,
      phoneNumber: samples.contact.phoneNumber,
      deleted: true,
    },
    perform: outputOf(actions.deleteContact),
  }),
];
