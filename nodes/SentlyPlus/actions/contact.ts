import {
  actions,
  addAllToDoNotText,
  type ContactRow,
  fields,
  syncContacts,
  type SyncMode,
} from '../../../shared/hosted';
import { eachRow, operation, type Resource, type Task } from '../operation';
import { contactParameters } from './contact-fields';

const sync =
  (mode: SyncMode): Task<ContactRow> =>
  (run, rows) =>
    syncContacts(run, rows, mode);

const MATCHING =
  'Contacts are matched by Custom ID, then by mobile number. A Custom ID names one person across all lists, and a change shows in each of them. Opt-outs stay.';

export const contact: Resource = {
  option: { name: 'Contact', value: 'contact' },
  defaultOperation: 'upsert',
  operations: [
    operation({
      name: 'Add to Do Not Text',
      value: 'addToDoNotText',
      action: 'Add number to Do Not Text',
      description: 'Stop all texts, or just offers, to people who asked for that',
      form: fields.addToDoNotTextForm,
      takesFailedFields: true,
      execute: addAllToDoNotText,
    }),
    operation({
      name: 'Create',
      value: 'create',
      action: 'Create contact',
      description: 'Add a new contact to a list',
      form: fields.createContactForm,
      adjust: contactParameters,
      hasOlderForm: true,
      execute: sync('create'),
    }),
    operation({
      name: 'Create or Update',
      value: 'upsert',
      action: 'Create or update contact',
      description: 'Create a new contact, or update the current one if it already exists (upsert)',
      notice: MATCHING,
      form: fields.upsertContactForm,
      adjust: contactParameters,
      hasOlderForm: true,
      execute: sync('upsert'),
    }),
    operation({
      name: 'Delete',
      value: 'delete',
      action: 'Delete contact',
      description: 'Delete a contact. To stop texts to someone, use Add to Do Not Text.',
      notice:
        'SentlyPlus deletes by Custom ID alone, so the contact may leave every list that holds it. An opt-out moves to the Do Not Text list.',
      form: fields.contactRef,
      execute: eachRow(actions.deleteContact),
    }),
    operation({
      name: 'Find by Phone',
      value: 'findByPhone',
      action: 'Find contact by phone number',
      description: 'Look a number up in a list; the output says whether it was found',
      form: fields.findContactForm,
      execute: eachRow(actions.findContact),
    }),
    operation({
      name: 'Get',
      value: 'get',
      action: 'Get contact',
      description: 'Get a contact by its Custom ID',
      form: fields.contactRef,
      execute: eachRow(actions.getContact),
    }),
    operation({
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many contacts',
      description: 'Get the contacts of a list',
      form: fields.getContactsForm,
      execute: eachRow(actions.getContacts),
    }),
    operation({
      name: 'Look Up Do Not Text',
      value: 'getDoNotText',
      action: 'Look up Do Not Text',
      description: 'Find out whether a number said no to texts, or list all that did',
      form: fields.getDoNotTextForm,
      execute: eachRow(actions.getDoNotText),
    }),
    operation({
      name: 'Remove from Do Not Text',
      value: 'removeFromDoNotText',
      action: 'Remove number from Do Not Text',
      description: 'Let someone get texts again, once they have asked for that',
      form: fields.removeFromDoNotTextForm,
      execute: eachRow(actions.removeFromDoNotText),
    }),
    operation({
      name: 'Update',
      value: 'update',
      action: 'Update contact',
      description: 'Change a contact that is already in a list',
      notice: MATCHING,
      form: fields.updateContactForm,
      adjust: contactParameters,
      hasOlderForm: true,
      execute: sync('update'),
    }),
  ],
};
