import {
  actions,
  type ContactRow,
  EMPTY_MAPPING,
  fields,
  isBlank,
  type Run,
  syncContacts,
  type SyncMode,
  type SyncResult,
  warn,
} from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';
import { cellsOf, columnInputFields, columnOutputFields } from '../common/column-fields';
import { create, outputOf, type Perform } from '../common/define';
import { HaltError } from '../common/errors';
import { notice } from '../common/fields';
import { settleRepeatable } from '../common/output';
import * as samples from '../common/samples';
import { asFound } from '../searches/contacts';

const NAME = 'Consent';

/** A Zap has no record to look a field up in: the user maps its value. */
export const withConsent = (row: ContactRow): ContactRow => ({
  ...row,
  consentField: isBlank(row.consentField) ? undefined : NAME,
  record: { [NAME]: row.consentField === EMPTY_MAPPING ? null : row.consentField },
});

export const matching = notice(
  'matching',
  'Contacts are matched by Custom ID, then by phone number. A Custom ID names one person across all lists, and a change shows in each of them. Opt-outs stay.',
);

const toContactRow = (row: ContactRow, { inputData }: Bundle): ContactRow =>
  withConsent({ ...row, fields: cellsOf(inputData), isBlankRecord: false });

const sync =
  (mode: SyncMode): Perform<ContactRow, SyncResult> =>
  async (run, row, bundle) => {
    const report = await syncContacts(run, [toContactRow(row, bundle)], mode);
    return settleRepeatable(run, report)[0] as SyncResult;
  };

/** With the fields that Find Contact by Phone gives. */
async function withRecord(run: Run, result: SyncResult): Promise<object> {
  const { status, listId, customId } = result;
  const output = { id: customId, found: false, ...result, isBouncing: false, fields: {} };
  if (status !== 'created' || listId === null || customId === null) return output;
  // The contact is saved: an error now would only invite a replay that fails.
  await run.client.contacts.get(listId, customId, await run.lookups.columns(listId)).then(
    ({ fields }) => (output.fields = fields),
    () =>
      warn(output, 'not_checked', 'The contact was saved, but its columns could not be read back.'),
  );
  return output;
}

const creating = {
  noun: 'Contact',
  form: fields.createContactForm,
  replace: { fields: [columnInputFields] },
  sample: { id: samples.contact.get.customId, ...samples.foundOrCreatedContact, found: false },
  moreOutputFields: columnOutputFields,
};

export const contactCreates = [
  create({
    ...creating,
    key: 'create_contact',
    label: 'Create Contact',
    description: 'Adds a new contact to a list.',
    perform: async (run, row, bundle) => withRecord(run, await sync('create')(run, row, bundle)),
  }),
  create({
    key: 'upsert_contact',
    noun: 'Contact',
    label: 'Create or Update Contact',
    description: 'Adds a contact to a list, or updates it if it is there.',
    notices: [matching],
    form: fields.upsertContactForm,
    replace: { fields: [columnInputFields] },
    sample: samples.contact.upsert,
    perform: sync('upsert'),
  }),
  create({
    key: 'update_contact',
    noun: 'Contact',
    label: 'Update Contact',
    description: 'Changes a contact that is already in a list.',
    notices: [matching],
    form: fields.updateContactForm,
    replace: { fields: [columnInputFields] },
    sample: { ...samples.contact.upsert, status: 'updated' },
    perform: sync('update'),
  }),
  create({
    key: 'delete_contact',
    noun: 'Contact',
    label: 'Delete Contact',
    description: 'Deletes a contact. To stop texts to someone, use Add to Do Not Text.',
    notices: [
      notice(
        'warning',
        "SentlyPlus deletes by Custom ID alone, so the contact may leave every list that holds it. This can't be undone.",
      ),
    ],
    form: fields.deleteContactForm,
    sample: samples.contact.delete,
    perform: outputOf(actions.deleteContact),
  }),
];

/** The second half of Find or Create, whose later steps count on getting a contact. */
export const createContactIfNew = create({
  ...creating,
  key: 'create_contact_if_new',
  label: 'Create Contact If New',
  description: 'Adds a contact to a list, or gives the one that already has the phone number.',
  async perform(run, row, bundle) {
    const report = await syncContacts(run, [toContactRow(row, bundle)], 'create');
    const { status, listId, phoneNumber } = report.results[0] as SyncResult;
    // Another run may have added the number since the search found nothing.
    const contact =
      status === 'rejected' &&
      listId !== null &&
      phoneNumber !== null &&
      (await run.lookups.contactByPhone(listId, phoneNumber));
    if (contact) return { id: contact.customId, ...asFound(contact) };

    const result = settleRepeatable(run, report)[0] as SyncResult;
    if (status === 'skipped' || status === 'removed') {
      const outcome = status === 'removed' ? 'The contact was removed.' : result.warning;
      throw new HaltError(`${result.reason} ${outcome ?? ''}`.trim(), {
        reasonCode: result.reasonCode ?? undefined,
      });
    }
    return withRecord(run, result);
  },
});
