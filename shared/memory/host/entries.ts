import type { Identity } from '../identity';
import type { Reservation } from '../memory';

// The entries of a host's store. It keeps no values and no times, and removing is slow, so an
// ordinary send only adds. docs/internals/other-stores.md lists both formats.

/** The words that start a text's entries in one format. */
export interface Format {
  reserved: string;
  confirmed: string;
  voided: string;
  /** Followed by 1, 2 or 4. */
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

const TIME_BITS = [1, 2, 4];

/** A window's time is counted in periods as long as the window. A key has the one period 0. */
export const periodAt = ({ windowMs }: Identity, time: number): number =>
  windowMs ? Math.floor(time / windowMs) : 0;

/** Which eighth of its period a time is in. Three entries store that, one for each bit. */
export const eighthAt = ({ windowMs = 1 }: Identity, time: number): number =>
  Math.floor(((time % windowMs) / windowMs) * 8);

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

  /** With no argument, all three. */
  timeBits(eighth = 7): string[] {
    if (!this.identity.windowMs) return [];
    return TIME_BITS.filter((bit) => eighth & bit).map((bit) =>
      this.spell(this.format.timeBit + bit),
    );
  }

  storedEighth(stored: Set<string>): number {
    const isSet = (bit: number): boolean => this.timeBits(bit).every((entry) => stored.has(entry));
    return TIME_BITS.filter(isSet).reduce((sum, bit) => sum + bit, 0);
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
export const sizeOf = ({ windowMs }: Identity): number => (windowMs ? 6 : 2);
