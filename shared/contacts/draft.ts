import { spellingKey } from '../model/keys';
import type { syncedContact } from '../outputs/contacts';
import type { CellValue, Fields, Output } from '../outputs/shape';
import type { Contact } from '../resources/contacts';
import { type Ledger, NONE } from '../run/ledger';
import type { ContactValues } from './record/contact-row';

/** create refuses a contact that exists, update one that does not. */
export type SyncMode = 'create' | 'update' | 'upsert';

export type SyncResult = Output<typeof syncedContact>;

export const NO_CHANGES = { changedFields: NONE, changes: NONE };

export type SyncLedger = Ledger<SyncResult>;

/** A row that could be read. */
export interface Entry {
  values: ContactValues;
  result: SyncResult;
}

/** Whom a row is about, as far as that is certain. */
export interface Respondent {
  listId: string;
  result: SyncResult;
  /** The row's ID, unless other people have it too. */
  customId?: string;
  /** The row's number, unless it may be someone else's. */
  phoneNumber?: string;
  /** Their contact in the list. */
  stored?: Contact;
}

/** A contact in the list whose rows were skipped for lack of consent. */
export interface Withdrawal {
  contact: Draft;
  results: SyncResult[];
  /** Why these rows don't remove the contact; empty if there is nothing to add. Undefined if they do. */
  whyKept?: string;
  /** The Max Removals of the row that asks for it. */
  maxRemovals?: number;
  /** A row that may be this contact's no, and can't be acted on: its answer or its person is in doubt. */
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

export const sameValue = (a: CellValue | undefined, b: CellValue | undefined): boolean =>
  String(a ?? '').trim() === String(b ?? '').trim();

export function storedValue(
  { stored, mobileColumn }: Pick<Draft, 'stored' | 'mobileColumn'>,
  name: string,
): CellValue | undefined {
  if (name === mobileColumn) return stored && `+${spellingKey(stored.phoneNumber)}`;
  return stored && Object.hasOwn(stored.fields, name) ? stored.fields[name] : undefined;
}

/** Whether a cell's value is the one that is held. A number has several spellings in some countries. */
export const holds = (
  draft: Pick<Draft, 'mobileColumn'>,
  [name, value]: [string, CellValue],
  held: CellValue | undefined,
): boolean =>
  name === draft.mobileColumn
    ? spellingKey(String(value)) === spellingKey(String(held ?? ''))
    : sameValue(value, held);

/** What has to be written for this contact. */
export const changesOf = (draft: Draft): [string, CellValue][] =>
  Object.entries(draft.cells).filter((cell) => !holds(draft, cell, storedValue(draft, cell[0])));

export const isRenumbered = ({ stored, phoneNumber }: Draft): boolean =>
  stored !== undefined && spellingKey(stored.phoneNumber) !== spellingKey(phoneNumber);

export const describe = ({
  customId,
  phoneNumber,
}: Pick<Draft, 'customId' | 'phoneNumber'>): string => `"${customId}" (${phoneNumber})`;

export const firstRow = (draft: Draft): number => draft.results[0]?.row ?? 0;
