import { HOUR_MS } from '../../model/time';
import { type Identity, isCap } from '../identity';
import type { Reservation } from '../memory';

// The entries of a host's store. It keeps no values and no times, and removing is slow, so an
// ordinary send only adds. docs/internals/other-stores.md lists both formats.

/** The words that start a text's entries in one format. */
export interface Format {
  reserved: string;
  confirmed: string;
  voided: string;
  /** Followed by 1, 2, 4 and so on. */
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

/** Entries that say something about the store itself. */
export const MARKERS = {
  format2: 'v2 in use',
  /** Newer than every entry of format 1, so it is dropped only after the last of them. */
  endOfFormat1: 'v2 format 1 ends here',
  lasting: 'v2 holds lasting entries',
};

/** A period has eight parts. A cap may last a year, so it has as many as make each an hour at most. */
function bitsOf(identity: Identity): number[] {
  const { windowMs } = identity;
  if (!windowMs) return [];
  const length = isCap(identity) ? Math.max(3, Math.ceil(Math.log2(windowMs / HOUR_MS))) : 3;
  return Array.from({ length }, (_, place) => 2 ** place);
}

/** A window's time is counted in periods as long as the window. A key has the one period 0. */
export const periodAt = ({ windowMs, startsAt }: Identity, now: number): number =>
  windowMs ? Math.floor((startsAt ?? now) / windowMs) : 0;

/** In which part of its period a window begins. It is stored as one entry for each bit that is set. */
export function partAt(identity: Identity, now: number): number {
  const { windowMs = 1, startsAt = now } = identity;
  return Math.floor(((startsAt % windowMs) / windowMs) * 2 ** bitsOf(identity).length);
}

/** The entries of one identity that was reserved in one period. */
export class Entries {
  constructor(
    private readonly format: Format,
    readonly identity: Identity,
    readonly period: number,
  ) {}

  /** A window's text also takes the next period, so that a repeat then meets it. */
  get reserved(): string[] {
    const { reserved } = this.format;
    return this.identity.windowMs
      ? [this.spell(reserved), this.spell(reserved, this.period + 1)]
      : [this.spell(reserved)];
  }

  get confirmed(): string {
    return this.spell(this.format.confirmed);
  }

  /** With no argument, all of them. */
  timeBits(part = ~0): string[] {
    return bitsOf(this.identity)
      .filter((bit) => part & bit)
      .map((bit) => this.spell(this.format.timeBit + bit));
  }

  storedPart(stored: Set<string>): number {
    return bitsOf(this.identity)
      .filter((bit) => stored.has(this.spell(this.format.timeBit + bit)))
      .reduce((sum, bit) => sum + bit, 0);
  }

  /** The earlier reservation that this one met, told by which of its entries were there already. */
  met(wasThere: (entry: string) => boolean): Entries | undefined {
    const [present, next = present] = this.reserved.map(wasThere);
    if (!present && !next) return undefined;
    return new Entries(this.format, this.identity, this.period + Number(next) - Number(present));
  }

  /** A look adds this together with `confirmed`. If it is cut off, what it left then counts for nothing. */
  get voided(): string {
    return this.spell(this.format.voided);
  }

  private spell(word: string, period = this.period): string {
    return `${word} ${this.format.idOf(this.identity)} ${this.identity.windowMs ?? 0} ${period}`;
  }
}

/** A new text's entries, and those of the earlier text that it met. */
export interface Meeting {
  reservation: Reservation;
  ours: Entries;
  theirs: Entries;
}

/** The most entries that a text can take for one identity. */
export const sizeOf = (identity: Identity): number =>
  identity.windowMs ? 3 + bitsOf(identity).length : 2;
