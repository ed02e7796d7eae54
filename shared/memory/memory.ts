import { createHash } from 'node:crypto';

/** One way in which a text can be the same as an earlier one. */
export interface Mark {
  /** key: its Send Once Key. window: its words. run: its place in a run that may be retried. */
  kind: 'key' | 'window' | 'run';
  id: string;
  /** For a window: how long a repeat is held back. */
  forMs?: number;
  /** Recorded for later runs, but no obstacle to this one. */
  isNoteOnly?: boolean;
}

export interface Claim {
  phoneNumber: string;
  marks: Mark[];
}

/** An earlier claim stands in the way. Unless it was settled as sent, nobody knows whether it went. */
export interface Earlier {
  mark: Mark;
  wasSent: boolean;
}

/** Nothing means that the claim is ours. An error concerns this claim alone. */
export type Answer = Earlier | Error | undefined;

/**
 * What was sent in earlier runs. A claim is made just before a request, and stays in doubt until it
 * is settled, so that a crash can hide a text that was not sent, but never one that was.
 */
export interface Memory {
  /** Equal for memories that share their store. Callers take turns for each number within it. */
  scope: string;
  /** How many texts may be between claim and settlement. */
  textsAtOnce: number;
  /** A claim in doubt may be another process's request under way: ask again after each of these. */
  waitsMs: number[];
  /** Takes all of a claim's marks, or none. The numbers of one call differ. */
  claim(claims: Claim[]): Promise<Answer[]>;
  /** What `claim` would answer, with nothing recorded. */
  peek(claims: Claim[]): Promise<Answer[]>;
  /** For claims that are ours. One that is in neither group stays in doubt. */
  settle(sent: Claim[], certainlyNotSent: Claim[]): Promise<void>;
  keepOptOuts(phoneNumbers: string[]): Promise<void>;
  findOptOuts(phoneNumbers: string[]): Promise<Set<string>>;
}

export const digest = (text: string): string =>
  createHash('sha256').update(text).digest('base64url').slice(0, 12);

/** A text that surely went outweighs one in doubt. */
export const strongest = (found: Earlier[]): Earlier | undefined =>
  found.find(({ wasSent }) => wasSent) ?? found[0];
