import type { Contact } from '../../resources/contacts';
import type { Fields } from '../../resources/rows';

/** create refuses a contact that exists, update one that does not. */
export type SyncMode = 'create' | 'update' | 'upsert';

export type SyncStatus = 'created' | 'updated' | 'unchanged' | 'rejected' | 'not_done' | 'unknown';

export interface SyncResult {
  row: number;
  status: SyncStatus;
  listId: string | null;
  customId: string | null;
  phoneNumber: string | null;
  isUnsubscribed: boolean;
  /** The columns that this row set. */
  changedFields: string[];
  /** Input fields with no column in the list. */
  ignoredFields: string[];
  reason: string | null;
  warning: string | null;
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
}
