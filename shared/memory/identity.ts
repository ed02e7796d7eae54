import { createHash } from 'node:crypto';
import { DAY_MS, MINUTE_MS } from '../model/time';

/** The safeguards that need a memory of earlier runs. */
export interface Remembering {
  windowMs?: number;
  /** At Most Once Every. */
  capMs?: number;
  key?: string;
  /** When the keys are of no more use, in epoch milliseconds. Default: never. */
  keyExpiresAt?: number;
  /** More keys that the text uses up. One that does not hold it back is only recorded. */
  otherKeys?: { key: string; holdsBack: boolean }[];
  /** The list that holds the memory. Without it, Redis or the host's own store does. */
  listId?: string;
  /** In Redis, with all steps of the connection. A run with no host store always shares. */
  isShared?: boolean;
  dailyLimit?: number;
}

/** One node's part in one execution of a workflow. */
export interface Execution {
  /** The same in every retry of the execution, and different for each node. */
  id: string;
  isRetry: boolean;
  /** When its first try began. */
  beganAt?: number;
  /** The ID under which format 1 of the memories knew this run. */
  formerId?: string;
  /** How many texts each recipient had in the earlier rounds of a loop. */
  textsBefore?: Readonly<Record<string, number>>;
  /** The run writes the same counts here, with its own texts added, for the loop's next round. */
  textsAfter?: Record<string, number>;
}

/** One way in which a text can be the same as an earlier one. */
export interface Identity {
  /** key: its Send Once Key. window: its words and time. retry: its place in an execution. */
  kind: 'key' | 'window' | 'retry';
  /** cap: a window for the person, whatever the words. wait: a key for words that wait for one opening. */
  use?: 'cap' | 'wait';
  id: string;
  /** Its ID in format 1, if that format can hold it. */
  formerId?: string;
  windowMs?: number;
  /** When the window begins, if that is later than now. */
  startsAt?: number;
  /** When a key is of no more use. */
  expiresAt?: number;
  /** False if it only leaves a record, as an execution's first try does for its retries. */
  holdsBack: boolean;
}

const RETRY_KEPT_MS = 30 * DAY_MS;

/** When the entry of a text that is reserved now may go, in a store that knows times. */
export function expiryOf(identity: Identity, now: number): number | undefined {
  const { kind, windowMs, startsAt = now, expiresAt } = identity;
  if (kind !== 'key') return startsAt + (windowMs ?? RETRY_KEPT_MS);
  return expiresAt === undefined ? undefined : Math.max(expiresAt, now + DAY_MS);
}

export const isCap = ({ use }: Identity): boolean => use === 'cap';

/** Keeps what is stored small, and free of phone numbers. */
export const digest = (text: string): string =>
  createHash('sha256').update(text).digest('base64url').slice(0, 12);

/**
 * The ways to say when a text goes. Two texts that share one have the same Send At. A time with
 * seconds may have been worked out from the present, so its delay counts too.
 */
export function timesOf(sendAt: Date | undefined, now: number): string[] {
  if (!sendAt) return ['now'];
  const time = sendAt.getTime();
  if (time <= now) return [`at ${time}`, 'now'];
  if (time % MINUTE_MS === 0) return [`at ${time}`];
  return [`at ${time}`, `in ${Math.round((time - now) / MINUTE_MS)}`];
}
