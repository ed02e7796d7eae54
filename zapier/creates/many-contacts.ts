import {
  type ContactRow,
  InputError,
  isBlank,
  isBlankRecord,
  type RowResult,
  syncContacts,
} from 'sentlyplus-core/hosted';
import { create } from '../common/define';
import { column, defaultCountry, list, optional, skipBadRows, text } from '../common/fields';
import { expectFewEnough, linesOf, type Values } from '../common/input';
import { countOf, settleRepeatable } from '../common/output';
import * as samples from '../common/samples';
import { consentOf } from './consent';
import { clearBlanks, customId, dryRun, matching, newContactsNumber } from './contact-fields';
import { consentField, consentSwitches, withSafeguards } from './safeguards';

/** Line items can't follow a list's columns, so each numbered value is given a column by the user. */
const SLOTS = Array.from({ length: 10 }, (_, index) => index + 1);

function toRow(values: Values, line: Values): ContactRow | Error {
  const cells = new Map<string, unknown>();
  for (const slot of SLOTS) {
    const [name, value] = [values[`column_${slot}`], line[`value_${slot}`]];
    if (isBlank(name) && isBlank(value)) continue;
    if (isBlank(name) || cells.has(String(name))) {
      return new InputError(
        `Value ${slot}`,
        `this has no column of its own. Choose one in Column ${slot}.`,
      );
    }
    cells.set(String(name), value);
  }
  return {
    listId: values.listId,
    defaultCountry: values.defaultCountry,
    clearBlanks: values.clearBlanks,
    customId: line.custom_id,
    phoneNumber: line.phone_number,
    fields: Object.fromEntries(cells),
    ...consentOf(values, line.consent_field),
  };
}

const summarise = (results: RowResult[]): Record<string, unknown> => ({
  createdCount: countOf(results, 'created'),
  updatedCount: countOf(results, 'updated'),
  unchangedCount: countOf(results, 'unchanged'),
  skippedCount: countOf(results, 'skipped'),
  removedCount: countOf(results, 'removed'),
  rejectedCount: countOf(results, 'rejected'),
  results,
});

const step = create({
  key: 'upsert_contacts',
  noun: 'Contact',
  label: 'Create or Update Many Contacts',
  description: 'Adds or updates one contact for each line item.',
  fields: [
    matching,
    list,
    defaultCountry,
    {
      key: 'contacts',
      label: 'Contacts',
      children: [
        newContactsNumber,
        customId,
        consentField,
        ...SLOTS.map((slot) => optional(text(`value_${slot}`, `Value ${slot}`))),
      ],
    },
    ...SLOTS.map((slot) =>
      optional(
        { ...column, key: `column_${slot}`, label: `Column ${slot}` },
        `Where Value ${slot} goes.`,
      ),
    ),
    clearBlanks,
    skipBadRows,
    dryRun,
    ...consentSwitches,
  ],
  sample: summarise([samples.syncedContact]),
  async perform(run, values) {
    const lines = linesOf(values.contacts);
    expectFewEnough(lines.length, 'Contacts');
    if (lines.every(isBlankRecord))
      throw new InputError('Contacts', 'this is empty. Map line items here.');
    const rows = lines.map((line) => toRow(values, line));
    return summarise(settleRepeatable(run, await syncContacts(run, rows)));
  },
});

export const upsertContacts = withSafeguards(step);
