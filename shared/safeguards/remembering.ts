import { InputError } from '../errors';
import { plainId, readRowId } from '../input/custom-id';
import { isBlank, optional, readName, readNumber, readWholeNumber, show } from '../input/values';
import type { SafeguardRow } from './rule';

/** The safeguards that need a memory of earlier runs. They act when a text is claimed. */
export interface Remembering {
  windowMs?: number;
  key?: string;
  /** The list that holds the memory. Without it, the host's own store does. */
  listId?: string;
  dailyLimit?: number;
}

const USUAL_WINDOW_MINUTES = 10;
const LONGEST_WINDOW_MINUTES = 30 * 24 * 60;
/** A day's texts have to fit in the host's store, or the count would lose some. */
const HIGHEST_DAILY_LIMIT = 10_000;

export const readMemoryList = (row: SafeguardRow): string | undefined =>
  optional(row.rememberIn, 'Remember In', readName);

/** Like a Custom ID: a stand-in such as #N/A, which many rows share, would hold real texts back. */
export const readSendOnceKey = (row: SafeguardRow): string | undefined =>
  optional(row.sendOnceKey, 'Send Once Key', (value, field) => plainId(readRowId(value, field)));

function readWindow(value: unknown, field: string): number | undefined {
  const minutes = readNumber(value, field);
  if (minutes >= 0 && minutes <= LONGEST_WINDOW_MINUTES)
    return Math.round(minutes * 60_000) || undefined;
  throw new InputError(
    field,
    `${show(value)} is out of range. Use 0 to ${LONGEST_WINDOW_MINUTES} minutes; 0 turns it off.`,
  );
}

/** A safeguard that has no memory to work with is refused, never ignored. */
export function readRemembering(row: SafeguardRow, hostHasStore: boolean): Remembering {
  const [key, listId] = [readSendOnceKey(row), readMemoryList(row)];
  // A list that was chosen has to do something.
  const usual = listId && !key ? USUAL_WINDOW_MINUTES : undefined;
  const minutes = isBlank(row.repeatWindowMinutes) ? usual : row.repeatWindowMinutes;
  const remembering = {
    windowMs: optional(minutes, 'Repeat Window', readWindow),
    key,
    listId,
    dailyLimit: optional(row.dailyLimit, 'Daily Limit', (value, field) =>
      readWholeNumber(value, field, HIGHEST_DAILY_LIMIT),
    ),
  };
  if (hostHasStore) return remembering;
  if (remembering.dailyLimit) {
    throw new InputError(
      'Daily Limit',
      "this works in n8n only, as a list can't count runs that overlap. Use Max Recipients.",
    );
  }
  if ((remembering.key ?? remembering.windowMs) && !remembering.listId) {
    throw new InputError(
      'Remember In',
      `${remembering.key ? 'Send Once Key' : 'Repeat Window'} needs a list to remember texts in. Create an empty list, and choose it here.`,
    );
  }
  return remembering;
}
