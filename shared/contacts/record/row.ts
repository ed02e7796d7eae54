import { InputError } from '../../errors';
import type { contactFields } from '../../fields/contacts';
import type { Row } from '../../fields/define';
import { isBlank } from '../../input/values';
import { asGroup, type SourceRecord } from './fields';

/** The fields of `ContactInput`, with values as a form, a sheet or a CRM delivers them. */
export interface ContactRow extends Row<typeof contactFields> {
  /** Where `consentField` is looked up, when that is not `fields`. */
  record?: unknown;
  ignoreUnknownFields?: unknown;
  /** Set by a host that maps `fields` from a record: whether that has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
}

const ROW_NUMBER = /^_*(sheet[ _]?)?row[ _]?(number|num|no|index)?_*$/i;

export const isRowNumber = (key: string): boolean => ROW_NUMBER.test(key);

/** Every value is blank, apart from a sheet's own row number. */
export const isBlankRecord = (record: object): boolean =>
  Object.entries(record).every(([key, value]) => isBlank(value) || isRowNumber(key));

const MOST_VALUES = 100_000;
const DEEPEST = 50;
const LONGEST_NAME = 5_000;

const refusal = (problem: string): InputError =>
  new InputError(
    'Fields',
    `this row ${problem}. Give each person a row of their own (in n8n, with Split Out), with only the fields that the list needs.`,
  );

/** Refuses a record that is far larger than one person's, before any time is spent on it. */
export function expectOnePersonsSize(record: SourceRecord): void {
  let count = 0;
  function visit(group: object, depth: number): void {
    if (depth > DEEPEST) throw refusal(`has groups more than ${DEEPEST} deep`);
    const names = Object.keys(group);
    count += names.length;
    if (count > MOST_VALUES)
      throw refusal(`holds more than ${MOST_VALUES.toLocaleString('en')} values`);
    for (const name of names) {
      if (name.length > LONGEST_NAME)
        throw refusal(`has a field name of more than ${LONGEST_NAME.toLocaleString('en')} letters`);
      const inner = asGroup((group as SourceRecord)[name]);
      // A date or a file is one value.
      if (typeof inner !== 'object' || inner === null) continue;
      if (typeof (inner as SourceRecord).toJSON !== 'function') visit(inner, depth + 1);
    }
  }
  visit(record, 1);
}
