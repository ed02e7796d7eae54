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
  values: ContactValues;
  result: SyncResult;
}

/** What has to be known of all of a list's rows before the first is applied. */
export interface Survey {
  objecting: Entry[];
  /** The IDs that look generated, but that rows name. */
  namedIds: Set<string>;
  /** Some apps leave an unticked box out. If no row has the Consent Field, its name may be mistyped. */
  hasConsentField: boolean;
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
