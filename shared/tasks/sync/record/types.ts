import type { contactFields } from '../../../fields/contacts';
import type { Row } from '../../../fields/define';
import type { ConsentRow } from './consent';

/** The fields of `ContactInput`, with values as a form, a sheet or a CRM delivers them. */
export interface ContactRow
  extends Omit<ConsentRow, keyof typeof contactFields>, Row<typeof contactFields> {
  ignoreUnknownFields?: unknown;
  /** Set by a host that maps `fields` from a record: whether that has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
}
