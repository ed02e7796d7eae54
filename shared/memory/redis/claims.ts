import { chunk } from '../../model/batching';
import type { Identity } from '../identity';
import type { Earlier, Reservation } from '../memory';
import type { Entry } from './entry';
import { MOST_KEYS } from './scripts';
import type { Write } from './writes';

/** The place of one identity in one space. */
export interface Slot {
  identity: Identity;
  key: string;
  /** An entry that is there, and that its job has freed. */
  freed?: string;
  /** What an earlier text left in another space, and is to be copied here. */
  copy?: Entry;
}

/** A text as the scripts know it. */
export interface Claim {
  reservation: Reservation;
  /** Shared by the texts that were reserved together. */
  owner: string;
  /** Its own name in the counters. */
  name: string;
  at: number;
  slots: Slot[];
  /** What holds it back. */
  met?: Earlier;
}

export function keysOf(claims: Claim[]): string[] {
  const keys: string[] = [];
  for (const { slots } of claims) for (const { key } of slots) keys.push(key);
  return keys;
}

/** As many texts as one script takes. */
export function inParts(claims: Claim[]): Claim[][] {
  const widest = claims.reduce((most, { slots }) => Math.max(most, slots.length), 1);
  return chunk(claims, Math.max(1, Math.floor(MOST_KEYS / widest)));
}

/** Most texts of a request have the same entries, so each is sent once, and named by its place. */
export function toWrite(claims: Claim[], entryOf: (claim: Claim, slot: Slot) => object): Write {
  const [entries, places] = [[] as object[], new Map<string, number>()];
  function placeOf(claim: Claim, slot: Slot): number {
    if (slot.copy) return entries.push(entryOf(claim, slot));
    const { kind, windowMs, startsAt, expiresAt, holdsBack } = slot.identity;
    const likeness = `${claim.owner} ${kind} ${windowMs} ${startsAt} ${expiresAt} ${holdsBack} ${slot.freed} ${claim.reservation.times.join()}`;
    const place = places.get(likeness) ?? entries.push(entryOf(claim, slot));
    places.set(likeness, place);
    return place;
  }
  const texts = claims.map((claim) => ({
    owner: claim.owner,
    name: claim.name,
    entries: claim.slots.map((slot) => placeOf(claim, slot)),
  }));
  return { keys: keysOf(claims), texts, entries };
}
