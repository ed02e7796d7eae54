import { actions, type ContactRow, syncContacts, type SyncMode } from '../../../shared/hosted';
import { contactLocator, listLocator } from '../../common/locators';
import { allRows, eachRow, type Operation, type Resource } from '../operation';
import { contactWriteFields } from './contact-fields';
import { defaultCountry, filters, limitFields, notice, requiredText } from './fields';

const sync = (mode: SyncMode): Operation['execute'] =>
  allRows<ContactRow>((run, rows) => syncContacts(run, rows, mode));

const changeFields = [
  notice(
    'matchNotice',
    'Contacts are matched by Custom ID, then by mobile number. A Custom ID names one person across all lists, and a change shows in each of them. Opt-outs stay.',
  ),
  ...contactWriteFields({ mayUpdate: true }),
];

export const contact: Resource = {
  option: { name: 'Contact', value: 'contact' },
  defaultOperation: 'upsert',
  operations: [
    {
      name: 'Create',
      value: 'create',
      action: 'Create a contact',
      description: 'Add a new contact to a list',
      fields: contactWriteFields({ mayUpdate: false }),
      execute: sync('create'),
    },
    {
      name: 'Create or Update',
      value: 'upsert',
      action: 'Create or update a contact',
      description: 'Create a new contact, or update the current one if it already exists (upsert)',
      fields: changeFields,
      execute: sync('upsert'),
    },
    {
      name: 'Delete',
      value: 'delete',
      action: 'Delete a contact',
      description: 'Delete a contact, and the record of its opt-out',
      fields: [
        notice(
          'deleteNotice',
          'SentlyPlus deletes by Custom ID alone, so the contact may leave every list that holds it. Its opt-out goes with it.',
        ),
        listLocator,
        contactLocator,
      ],
      execute: eachRow(actions.deleteContact),
    },
    {
      name: 'Find by Phone',
      value: 'findByPhone',
      action: 'Find a contact by phone number',
      description: 'Look a number up in a list; the output says whether it was found',
      fields: [
        listLocator,
        requiredText('Phone Number', 'phoneNumber', '+61 491 570 156'),
        defaultCountry,
      ],
      execute: eachRow(actions.findContact),
    },
    {
      name: 'Get',
      value: 'get',
      action: 'Get a contact',
      description: 'Get a contact by its Custom ID',
      fields: [listLocator, contactLocator],
      execute: eachRow(actions.getContact),
    },
    {
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many contacts',
      description: 'Get the contacts of a list',
      fields: [
        listLocator,
        ...limitFields,
        filters(
          {
            displayName: 'Bouncing',
            name: 'isBouncing',
            type: 'boolean',
            default: true,
            description:
              'Whether to get only contacts whose texts fail (on), or only the others (off)',
          },
          {
            displayName: 'Unsubscribed',
            name: 'isUnsubscribed',
            type: 'boolean',
            default: true,
            description:
              'Whether to get only contacts who opted out (on), or only the others (off)',
          },
        ),
      ],
      execute: eachRow(actions.getContacts),
    },
    {
      name: 'Update',
      value: 'update',
      action: 'Update a contact',
      description: 'Change a contact that is already in a list',
      fields: changeFields,
      execute: sync('update'),
    },
  ],
};
