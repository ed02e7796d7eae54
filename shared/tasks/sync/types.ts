import type { ContactValues } from '../../input/record/contact-row';
import type { Fields } from '../../model/fields';
import type { Output } from '../../outputs/shape';
import type { syncedContact } from '../../outputs/sync';
import type { Contact } from '../../resources/contacts';

/** create refuses a contact that exists, update one that does not. */
export type SyncMode = 'create' | 'update' | 'upsert';

export type SyncResult = Output<typeof syncedContact>;

/** A row that could be read. */
export interface Entry {
  listId: string;
  values: ContactValues;
  result: SyncResult;
}

/** One contact as it is to end up, after every row that concerns it. */
export interface Draft {
  listId: string;
  customId: string;
  /** Absent for a new contact. */
  stored?: Contact;
  phoneNumber: string;
  mobileColumn: string;
  /** The values that rows changed, by column name, the mobile number included. */
  cells: Fields;
  results: SyncResult[];
  isRemoved?: boolean;
}
