import { faultOf, StoppedError } from '../errors';
import type { Finding } from '../errors/findings';
import { MINUTE_MS } from '../model/time';
import type { Job } from '../resources/jobs';
import type { Identity } from './identity';

/** What a memory is asked about one text. */
export interface Reservation {
  /** Whose row of a memory list holds it. */
  phoneNumber: string;
  /** For a campaign. */
  listId?: string;
  identities: Identity[];
  /** Nothing rests on its record but a retry of this run, so no store waits to see it kept. */
  isUrgent?: boolean;
  /** It takes the place of a text that was cancelled, or has to go while the day's count is down. */
  goesUncounted?: boolean;
  /** It has to go while its memory is down, so no cap is looked up either. */
  goesUncapped?: boolean;
  /** Its Send At, as `timesOf` spells it. */
  times: string[];
}

/** The job in which the service took a text. */
export interface Receipt {
  jobId: number;
  /** Set when the job waits for a later time. */
  sendAt?: Date;
  /** The service deletes the job of a direct send at the end of the month. */
  isDirect: boolean;
}

/** What Redis and a list keep of a text, for each of its identities. */
export interface StoredText {
  /** When it expires, in epoch milliseconds. */
  until?: number;
  jobId?: number;
  /** The day on which the job is due, counted from 1970. */
  jobDay?: number;
  windowMs?: number;
  /** A job that is missing before this time was cancelled. */
  cancelledIfGoneBefore?: number;
  /** Short hashes of the text's Send At, if it was scheduled. */
  times?: string[];
}

/** An earlier text that holds a new one back. */
export interface Earlier {
  identity: Identity;
  /** False when it was reserved and never confirmed: nobody knows whether it went. */
  isConfirmed: boolean;
  /** True if no run will confirm it any more, so that waiting is of no use. */
  isAbandoned?: boolean;
  /** The host's store knows no job, and a time only roughly. */
  isFromHost?: boolean;
  jobId?: number;
  /** What a store that knows jobs keeps of it. */
  stored?: StoredText;
  /** What the service says about that job now, if it says anything. */
  job?: Job | 'cancelled' | 'gone' | 'unread';
  /** A warning for the row that it holds back. */
  caveat?: Finding;
}

/** Undefined means that the text may go. An error concerns this text alone. */
export type Answer = Earlier | Finding | Error | 'overLimit' | undefined;

export interface DailyLimit {
  most: number;
  /** How many texts each reservation counts for. */
  count: number;
}

export const isEarlier = (answer: Answer): answer is Earlier =>
  typeof answer === 'object' && 'identity' in answer;

/** A reservation that is older than this is no longer waited for. */
export const LONGEST_REQUEST_MS = MINUTE_MS;

/** For a store that knows a reservation's age: half a minute in all. */
export const LONG_WAITS_MS = [100, 200, 400, 800, 1_500, 3_000, 4_000, 5_000, 5_000, 10_000];

/** A text that can't be confirmed stays in doubt, so none is reserved without the time for that. */
export const noTimeToConfirm = (): StoppedError =>
  new StoppedError('The time allowed for this step ran out. Run it again for the rest.');

export const notShared = (error: unknown): Finding => ({
  code: 'not_remembered',
  message: `Share With All Steps: the earlier text could not be shared, so a copy of this step would send it again. Run this step again once Redis works. ${faultOf(error)}`,
});

/** A confirmed text outweighs one in doubt. */
export const strongest = (found: Earlier[]): Earlier | undefined =>
  found.find(({ isConfirmed }) => isConfirmed) ?? found[0];

/**
 * What earlier runs sent. A text is reserved just before its request, and confirmed or released
 * after it. So a crash can hide a text that was not sent, but never one that was.
 */
export interface Memory {
  /** Equal for memories that share their store. */
  scope: string;
  /** How many texts may be reserved and not yet confirmed at one time. */
  textsAtOnce: number;
  /** A text in doubt may be another process's request under way: ask again after each of these. */
  waitsMs: number[];
  /** Learns of a run's texts before it sends. Says so if it can't hold them all. */
  expect?(reservations: Reservation[]): string | undefined;
  /** What `reserve` would answer, with nothing recorded. What fits in a limit counts in the run's later looks. */
  look(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]>;
  /** Takes all of a text's identities and its place in the limit, or none. The people of one call differ. */
  reserve(reservations: Reservation[], limit?: DailyLimit): Promise<Answer[]>;
  confirm(reservations: Reservation[], receipt: Receipt): Promise<void>;
  /** For texts that certainly did not go, whether they were confirmed, or their reservation failed. */
  release(reservations: Reservation[]): Promise<void>;
  /** Learns what held these texts back in a store that the step has left, to share it with other steps. */
  share?(met: Map<Reservation, Answer>): Promise<void>;
  /** At the send's end: why a later run might send this text, or another, again. */
  warningFor?(reservation: Reservation): string | undefined;
}
