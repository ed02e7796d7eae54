import type { Reservation } from '../memory';
import { Entries, type Format, type Meeting, periodAt } from './entries';
import type { EntrySet } from './entry-set';

// Format 1 is how release 0.2 spelt its entries. It is still read, but never written. Its entries
// name no account, so they hold texts back in every account.

const FORMAT_1: Format = {
  reserved: 'v1 claimed',
  confirmed: 'v1 sent',
  voided: 'v1 doubt',
  timeBit: 'v1 tick',
  idOf: ({ formerId }) => formerId,
};

export const placeInFormat1 = (day: string, place: number): string =>
  `v1 allowance ${day} ${place}`;

/** Finds the texts in format 1 that share an identity with these reservations. */
export async function meetInFormat1(
  set: EntrySet,
  reservations: Reservation[],
  at: number,
): Promise<Meeting[]> {
  const asked = reservations.flatMap((reservation) =>
    reservation.identities
      .filter(({ holdsBack, formerId }) => holdsBack && formerId)
      .map((one) => ({ reservation, ours: new Entries(FORMAT_1, one, periodAt(one, at)) })),
  );
  // An earlier text that can still hold ours back has reserved the present period. So the next
  // period is looked up only for the identities that were found in the present one.
  const present = await set.find(asked.flatMap(({ ours }) => ours.reserved.slice(0, 1)));
  const met = asked.filter(({ ours }) => ours.reserved.some((entry) => present.has(entry)));
  const next = await set.find(met.flatMap(({ ours }) => ours.reserved.slice(1)));
  return met.flatMap(({ reservation, ours }) => {
    const theirs = ours.met((entry) => present.has(entry) || next.has(entry));
    return theirs ? { reservation, ours, theirs } : [];
  });
}
