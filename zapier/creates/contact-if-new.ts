import { fields, syncContacts, type SyncResult } from 'sentlyplus-core/hosted';
import { columnInputFields, columnOutputFields } from '../common/column-fields';
import { create } from '../common/define';
import { HaltError } from '../common/errors';
import { settleRepeatable } from '../common/output';
import * as samples from '../common/samples';
import { asFound } from '../searches/contacts';
import { toContactRow, withRecord } from './contacts';

/** The second half of Find or Create, whose later steps count on getting a contact. */
export const createContactIfNew = create({
  key: 'create_contact_if_new',
  noun: 'Contact',
  label: 'Create Contact If New',
  description: 'Adds a contact to a list, or gives the one that already has the phone number.',
  form: fields.createContactForm,
  replace: { fields: [columnInputFields] },
  sample: { id: samples.contact.get.customId, ...samples.foundOrCreatedContact, found: false },
  moreOutputFields: columnOutputFields,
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
      throw new HaltError(`${result.reason} ${outcome ?? ''}`.trim());
    }
    return withRecord(run, result);
  },
});
