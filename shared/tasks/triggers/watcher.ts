import { createHash } from 'node:crypto';
import type { Run } from '../run';

export interface TriggerEvent {
  /** The same for every sighting of one event, and for no other. */
  eventId: string;
}

/** One kind of polling trigger, for hosts with and without state of their own. */
export interface Watcher<Event extends TriggerEvent, Memory> {
  /** What is watched. Memory from another scope says nothing about this one. */
  scope: string;
  /** With no memory, takes the present as its baseline and gives no events. Changes nothing it is given. */
  poll(run: Run, memory?: Memory): Promise<{ events: Event[]; memory: Memory }>;
  /**
   * For a host that drops the IDs it has seen: the current events, newest first. `anyAge` is
   * for samples.
   */
  recent(run: Run, anyAge?: boolean): Promise<Event[]>;
  /**
   * Where `recent` stops at a count, older events move up when newer ones are removed. These are
   * the IDs of all that could, for such a host to note when the trigger is turned on.
   */
  pastEventIds?(run: Run): Promise<string[]>;
}

export const STATE_VERSION = 1;

/** What a host stores between polls: plain JSON. */
export interface PollState {
  version: number;
  scope: string;
  memory: unknown;
}

/** Keeps stored state small, and free of phone numbers. */
export const fingerprint = (text: string): string =>
  createHash('sha256').update(text).digest('base64url').slice(0, 12);

export const isWithinDays = (date: string | null, days: number, now: number): boolean =>
  date === null || now - Date.parse(date) <= days * 86_400_000;
