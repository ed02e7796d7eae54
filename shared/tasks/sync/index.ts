export { emptySyncResult, syncContacts } from './sync-contacts';
export type { SyncMode, SyncResult } from './types';
