import {
  type ContactRow,
  fields,
  InputError,
  isBlank,
  type SyncResult,
  syncContacts,
} from 'sentlyplus-core/hosted';
import { type Field, toInputField } from '../common/fields';
import type { Values } from '../common/input';
import { createMany } from '../common/line-items';
import { countOf, settleRepeatable, warningsOf } from '../common/output';
import * as samples from '../common/samples';
import { matching, withConsent } from './contacts';

/** Line items can't follow a list's columns, so each numbered value is given a column by the user. */
const SLOTS = Array.from({ length: 10 }, (_, index): { column: Field; value: Field } => ({
  column: {
    ...toInputField(fields.columnRef.column),
    key: `column_${index + 1}`,
    label: `Column ${index + 1}`,
    required: false,
    helpText: `Where Value ${index + 1} goes.`,
  },
  value: { key: `value_${index + 1}`, label: `Value ${index + 1}`, type: 'string' },
}));

function withCells(row: ContactRow, line: Values, inputData: Values): ContactRow | Error {
  const cells = new Map<string, unknown>();
  for (const slot of SLOTS) {
    const [name, value] = [inputData[slot.column.key], line[slot.value.key]];
    if (isBlank(name) && isBlank(value)) continue;
    if (isBlank(name) || cells.has(String(name))) {
      return new InputError(
        `${slot.value.label}`,
        `this has no column of its own. Choose one in ${slot.column.label}.`,
      );
    }
    cells.set(String(name), value);
  }
  return { ...row, fields: Object.fromEntries(cells) };
}

const summarise = (results: SyncResult[]): Record<string, unknown> => ({
  createdCount: countOf(results, 'created'),
  updatedCount: countOf(results, 'updated'),
  unchangedCount: countOf(results, 'unchanged'),
  skippedCount: countOf(results, 'skipped'),
  removedCount: countOf(results, 'removed'),
  rejectedCount: countOf(results, 'rejected'),
  ...warningsOf(results),
  results,
});

export const upsertContacts = createMany({
  key: 'upsert_contacts',
  noun: 'Contact',
  label: 'Create or Update Many Contacts',
  description: 'Adds or updates one contact for each line item.',
  notices: [matching],
  form: fields.upsertContactsForm,
  lineItems: {
    key: 'contacts',
    label: 'Contacts',
    fields: ['phoneNumber', 'customId', 'consentField'],
    more: SLOTS.map(({ value }) => value),
  },
  replace: { fields: SLOTS.map(({ column }) => column) },
  sample: summarise([samples.contact.upsert]),
  async perform(run, rows, { lines, bundle }) {
    const contacts = rows.map((row, index) =>
      withCells(withConsent(row), lines[index] ?? {}, bundle.inputData),
    );
    return summarise(settleRepeatable(run, await syncContacts(run, contacts)));
  },
});
