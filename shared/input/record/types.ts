import type { ConsentRow } from './consent';

/** The fields of `ContactInput`, with values as a form, a sheet or a CRM delivers them. */
export interface ContactRow extends ConsentRow {
  listId: unknown;
  fields?: unknown;
  customId?: unknown;
  phoneNumber?: unknown;
  defaultCountry?: unknown;
  customIdField?: unknown;
  phoneField?: unknown;
  ignoreUnknownFields?: unknown;
  clearBlanks?: unknown;
  /** Set by a host that maps `fields` from a record: whether that has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
}
