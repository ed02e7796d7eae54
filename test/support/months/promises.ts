/** The figures and words that docs/internals/sending-once.md promises. */
export const PROMISES = {
  /** n8n's database remembers at least this many of a keyed step's last texts. */
  textsInDatabase: 15_000,
  /** And this many of a step with nothing that has to last. */
  unkeyedTextsInDatabase: 5_000,
  /** And this many, when a key is all that the step adds to the defaults. */
  keyedTextsInDatabase: 36_000,
  /** It drops its oldest entries when it holds this many, and a few more. */
  entriesInDatabase: 360_000,
  spareEntries: 2_000,
  /** Entries that describe the store itself. */
  markers: 3,
  /** A list remembers at least this many of a person's last keys. */
  keysInListRow: 40,
  /** A list knows a retry for this many days. */
  retryDays: 30,
  /** In n8n's database, a window may last this many times as long as set. */
  windowStretch: 1 + 1 / 8,
  /** The warning that the memory is full. */
  dropOut: /forg[eo]t|drop|too large to remember/i,
};
