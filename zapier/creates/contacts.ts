import {
  actions,
  type Run,
  syncContacts,
  type SyncMode,
  type SyncResult,
} from 'sentlyplus-core/hosted';
import type { Create } from 'zapier-platform-core';
import { cellsOf, columnInputFields, columnOutputFields } from '../common/column-fields';
import { create, outputOf, type Perform, type Step } from '../common/define';
import { contact, defaultCountry, list, notice, optional } from '../common/fields';
import { settleRepeatable } from '../common/output';
import * as samples from '../common/samples';
import { consentOf } from './consent';
import {
  clearBlanks,
  customId,
  dryRun,
  matching,
  newContactsNumber,
  phoneNumber,
} from './contact-fields';
import { contactSafeguards, withSafeguards } from './safeguards';

const sync =
  (mode: SyncMode): Perform<SyncResult> =>
  async (run, values) => {
    const row = {
      ...values,
      ...consentOf(values, values.consentField),
      listId: values.listId,
      fields: cellsOf(values),
      isBlankRecord: false,
    };
    return settleRepeatable(run, await syncContacts(run, [row], mode))[0] as SyncResult;
  };

/** Find or Create gives this step's output or the search's, so the two have the same fields. */
async function withRecord(run: Run, result: SyncResult): Promise<object> {
  const { status, listId, customId } = result;
  const output = { id: customId, found: false, ...result, isBouncing: false, fields: {} };
  if (status !== 'created' || listId === null || customId === null) return output;
  // The contact is saved: an error now would only invite a replay that fails.
  return run.client.contacts.get(listId, customId, await run.lookups.columns(listId)).then(
    ({ fields }) => ({ ...output, fields }),
    () => ({
      ...output,
      warning: 'The contact was saved, but its columns could not be read back.',
    }),
  );
}

const syncStep = (step: Omit<Step, 'noun'> & { perform: Perform<object> }): Create =>
  withSafeguards(
    create({ ...step, noun: 'Contact', fields: [...step.fields, dryRun, ...contactSafeguards] }),
  );

export const contactCreates = [
  syncStep({
    key: 'create_contact',
    label: 'Create Contact',
    description: 'Adds a new contact to a list.',
    fields: [list, phoneNumber, defaultCountry, customId, columnInputFields],
    sample: { id: samples.contact.customId, ...samples.foundOrCreatedContact, found: false },
    moreOutputFields: columnOutputFields,
    perform: async (run, values) => withRecord(run, await sync('create')(run, values)),
  }),
  syncStep({
    key: 'upsert_contact',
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
  syncStep({
    key: 'update_contact',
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
    sample: samples.deletedContact,
    perform: outputOf(actions.deleteContact),
  }),
];
