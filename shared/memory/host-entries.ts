import type { Mark } from './memory';

// Format version 1 of the entries in a host's store. The store keeps no values and no times, and
// removing is slow, so an ordinary send only ever adds:
//
//   claimed  while a claim stands. A window's claim names its period and the next, each as long as
//            the window, so that a claim of the last period is met by looking at the present one.
//   sent     once the claim was settled as sent.
//   doubt    goes in with `sent` when someone only looks, as looking adds. With it, `sent` is void.
//   tick     the set bits of the part of its period in which a window's text went.

const TICK_BITS = [1, 2, 4];
const TICKS = 8;

/** One claim of a mark. */
export interface Stake {
  mark: Mark;
  /** Counted in windows since 1970; 0 for a mark that never expires. */
  period: number;
}

export const stakeAt = (mark: Mark, now: number): Stake => ({
  mark,
  period: mark.forMs ? Math.floor(now / mark.forMs) : 0,
});

export const tickAt = ({ forMs = 1 }: Mark, now: number): number =>
  Math.floor(((now % forMs) / forMs) * TICKS);

const entry = (what: string, { mark, period }: Stake, later = 0): string =>
  `${what} ${mark.id} ${mark.forMs ?? 0} ${period + later}`;

export const claimedEntries = (stake: Stake): string[] =>
  stake.mark.forMs
    ? [entry('claimed', stake), entry('claimed', stake, 1)]
    : [entry('claimed', stake)];

export const sentEntry = (stake: Stake): string => entry('sent', stake);

export const doubtEntry = (stake: Stake): string => entry('doubt', stake);

export const tickEntries = (stake: Stake, tick = TICKS - 1): string[] =>
  TICK_BITS.filter((bit) => tick & bit).map((bit) => entry(`tick${bit}`, stake));

export const storedTick = (stake: Stake, isStored: (entry: string) => boolean): number =>
  TICK_BITS.filter((bit) => tickEntries(stake, bit).every(isStored)).reduce((a, b) => a + b, 0);

/** The earlier claim that a new one met, told by which of its entries were there already. */
export function stakeMet(stake: Stake, isStored: (entry: string) => boolean): Stake | undefined {
  const [present, next = present] = claimedEntries(stake).map(isStored);
  if (!present && !next) return undefined;
  return { ...stake, period: stake.period + Number(next) - Number(present) };
}

/** Two copies: one that a look left behind, when it was cut off, is no opt-out. */
export const optOutEntry = (phoneNumber: string, copy: 1 | 2): string =>
  `opted out ${phoneNumber} ${copy}`;

export const allowanceEntry = (day: string, place: number): string => `allowance ${day} ${place}`;
