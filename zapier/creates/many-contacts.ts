import {
  type ContactRow,
  InputError,
  isBlank,
  isRecord,
  type RowResult,
  syncContacts,
} from 'sentlyplus-core/hosted';
import { create } from '../common/define';
import { column, defaultCountry, list, optional, skipBadRows, text } from '../common/fields';
import { expectFewEnough, type Values } from '../common/input';
import { countOf, settle } from '../common/output';
import * as samples from '../common/samples';
import { clearBlanks, customId, matching, newContactsNumber } from './contact-fields';

/** Line items can't follow a list's columns, so each numbered value is given a column by the user. */
const SLOTS = Array.from({ length: 10 }, (_, index) => index + 1);

function toRow(values: Values, line: unknown): ContactRow | Error {
  if (!isRecord(line))
    return new InputError('Contacts', 'this line is empty. Map line items here.');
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
  };
}

const summarise = (results: RowResult[]): Record<string, unknown> => ({
  createdCount: countOf(results, 'created'),
  updatedCount: countOf(results, 'updated'),
  unchangedCount: countOf(results, 'unchanged'),
  rejectedCount: countOf(results, 'rejected'),
  results,
});

export const upsertContacts = create({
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
  ],
  sample: summarise([samples.syncedContact]),
  async perform(run, values) {
    const lines = [values.contacts].flat();
    expectFewEnough(lines.length, 'Contacts');
    const rows = lines.map((line) => toRow(values, line));
    return summarise(settle(run, await syncContacts(run, rows)));
  },
});
