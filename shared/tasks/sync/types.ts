import type { ContactValues } from './record/contact-row';
import type { Fields } from '../../model/fields';
import type { Output } from '../../outputs/shape';
import type { syncedContact } from '../../outputs/sync';
import type { Contact } from '../../resources/contacts';

/** create refuses a contact that exists, update one that does not. */
export type SyncMode = 'create' | 'update' | 'upsert';

export type SyncResult = Output<typeof syncedContact>;

/** A row that could be read. */
export interface Entry {
  values: ContactValues;
  result: SyncResult;
}

/** A contact in the list whose rows were skipped for lack of consent. */
export interface Withdrawal {
  contact: Draft;
  results: SyncResult[];
  /** Why these rows don't remove the contact; empty if there is nothing to add. Undefined if they do. */
  whyKept?: string;
  /** The Max Removals of the row that asks for it. */
  maxRemovals?: number;
  /** A row whose answer may be a no in other words. */
  unread?: SyncResult;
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
  /** The values that rows gave, changed or not. Kept only in a run with several lists. */
  given?: Fields;
  results: SyncResult[];
  isRemoved?: boolean;
}
