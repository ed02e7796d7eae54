import type { ConsentRow } from './consent';

/** One row of a sync. */
export interface ContactInput {
  /** The ID of the list. */
  listId: string;
  /** Your CRM's ID. With it, a changed number still finds the contact. It names one person across all lists. */
  customId?: string | number;
  /** The mobile number. A new contact needs one, here or in `fields`. */
  phoneNumber?: string;
  /** Values by column name, loosely spelt; or, with `ignoreUnknownFields`, a CRM's whole record. */
  fields?: Readonly<Record<string, unknown>>;
  /** The country of numbers that have no + and country code, such as `AU`. */
  defaultCountry?: string;
  /** The name or path of the field in `fields` that holds the Custom ID, such as `id`. */
  customIdField?: string;
  /** The name or path of the field in `fields` that holds the number, such as `phone[0].value`. */
  phoneField?: string;
  /** Reports fields that match no column, instead of rejecting the row. Default: false. */
  ignoreUnknownFields?: boolean;
  /** Lets an empty value erase what is stored. Default: false. */
  clearBlanks?: boolean;
  /** The name or path of a field in `fields`. The row is skipped unless that is a yes. */
  consentField?: string;
  /** For a field such as "Do Not Text": the row is skipped unless that is a no or empty. */
  invertConsent?: boolean;
  /** Deletes a contact whose row has no consent. One who opted out stays, as the record of that. */
  removeWithoutConsent?: boolean;
}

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
