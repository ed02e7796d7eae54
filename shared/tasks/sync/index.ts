export { emptySyncResult, syncContacts } from './sync-contacts';
export type { SyncMode, SyncResult } from './types';
export { isBlankRecord } from './record/blank';
export type { ContactRow } from './record/types';
