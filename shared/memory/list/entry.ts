import type { StoredText } from '../earlier-jobs';
import type { Identity } from '../identity';

/** One entry of a row's cell, in either format. */
export interface CellEntry extends StoredText {
  kind: Identity['kind'] | 'optOut' | 'jobsRead';
  id: string;
  /** Names the reservation until it is confirmed. */
  owner?: string;
}
