import { HOUR_MS } from '../../model/time';
import { type Identity, isCap } from '../identity';
import type { Reservation } from '../memory';

// How a text is spelt as entries of the host's store. An entry is a bare string, so each fact about
// a text is an entry of its own: one for "reserved", another for "confirmed". Removing entries is
// slow, so a text that goes only ever adds them. docs/internals/other-stores.md lists both formats.
//
// The store keeps no times either, so a window's time is spelt into its entries. Time is cut into
// periods as long as the window, and each period into eight parts. With a window of 80 minutes, a
// text that goes 25 minutes into period 7 is in part 2. It reserves periods 7 and 8. A repeat in
// period 7 is held back, and so is a repeat in period 8 until part 2 of that period is over.

/** The words with which each kind of entry starts, in one version of the stored format. */
export interface Format {
  reserved: string;
  confirmed: string;
  voided: string;
  /**
   * Starts the entries that say in which part of its period a text went. A bit follows: 1, 2, 4 and
   * so on.
   */
  timeBit: string;
  idOf(identity: Identity): string | undefined;
}

export const format2 = (account: string): Format => ({
  reserved: `v2 ${account} reserved`,
  confirmed: `v2 ${account} confirmed`,
  voided: `v2 ${account} void`,
  timeBit: `v2 ${account} time`,
  idOf: ({ id }) => id,
});

/** Markers are entries that describe the store itself, and belong to no text. */
export const MARKERS = {
  format2: 'v2 in use',
  /**
   * Added after every entry of format 1. The oldest entries are dropped first, so once this marker
   * is gone, format 1 is gone too.
   */
  endOfFormat1: 'v2 format 1 ends here',
  lasting: 'v2 holds lasting entries',
};

/**
 * The bits that number the parts of a period: 1, 2 and 4 for the usual eight parts. A cap (At Most
 * Once Every) can last a year, so it gets enough bits to make each part an hour at most.
 */
function bitsOf(identity: Identity): number[] {
  const { windowMs } = identity;
  if (!windowMs) return [];
  const length = isCap(identity) ? Math.max(3, Math.ceil(Math.log2(windowMs / HOUR_MS))) : 3;
  return Array.from({ length }, (_, place) => 2 ** place);
}

/**
 * The number of the period in which a window begins. An identity with no window is always in period
 * 0.
 */
export const periodAt = ({ windowMs, startsAt }: Identity, now: number): number =>
  windowMs ? Math.floor((startsAt ?? now) / windowMs) : 0;

/**
 * The part of its period in which a window begins. Part 5 is stored as the entries for the bits 1
 * and 4.
 */
export function partAt(identity: Identity, now: number): number {
  const { windowMs = 1, startsAt = now } = identity;
  return Math.floor(((startsAt % windowMs) / windowMs) * 2 ** bitsOf(identity).length);
}

/** The entries of one identity of a text, for the period in which the text was reserved. */
export class Entries {
  constructor(
    private readonly format: Format,
    readonly identity: Identity,
    readonly period: number,
  ) {}

  /**
   * A window reaches into the next period, so it reserves that too. A repeat in either period then
   * finds an entry.
   */
  get reserved(): string[] {
    const { reserved } = this.format;
    return this.identity.windowMs
      ? [this.spell(reserved), this.spell(reserved, this.period + 1)]
      : [this.spell(reserved)];
  }

  get confirmed(): string {
    return this.spell(this.format.confirmed);
  }

  /** The entries that spell this part of the period. With no argument, the entries of all bits. */
  timeBits(part = ~0): string[] {
    return bitsOf(this.identity)
      .filter((bit) => part & bit)
      .map((bit) => this.spell(this.format.timeBit + bit));
  }

  /** Reads the part of the period back from the time entries that were found in the store. */
  storedPart(stored: Set<string>): number {
    return bitsOf(this.identity)
      .filter((bit) => stored.has(this.spell(this.format.timeBit + bit)))
      .reduce((sum, bit) => sum + bit, 0);
  }

  /**
   * Finds the earlier text that already had some of our `reserved` entries. If it had only our
   * present period, it was reserved one period before us. If it had both, it was reserved in our
   * period, and if only the next, one period after. Undefined if it had none.
   */
  met(wasThere: (entry: string) => boolean): Entries | undefined {
    const [present, next = present] = this.reserved.map(wasThere);
    if (!present && !next) return undefined;
    return new Entries(this.format, this.identity, this.period + Number(next) - Number(present));
  }

  /**
   * Cancels `confirmed`. Looking for `confirmed` adds that entry for a moment, and a crash could
   * leave it there. So a look adds `voided` in the same call, and `confirmed` only counts while
   * `voided` is absent.
   */
  get voided(): string {
    return this.spell(this.format.voided);
  }

  private spell(word: string, period = this.period): string {
    return `${word} ${this.format.idOf(this.identity)} ${this.identity.windowMs ?? 0} ${period}`;
  }
}

/**
 * A new text has met an earlier one with the same identity. `ours` are the new text's entries, and
 * `theirs` the earlier text's.
 */
export interface Meeting {
  reservation: Reservation;
  ours: Entries;
  theirs: Entries;
}

/** The most entries that a text can take for one identity. */
export const sizeOf = (identity: Identity): number =>
  identity.windowMs ? 3 + bitsOf(identity).length : 2;
