// Draws values for the readers: good ones with slips in them, and ones that can be made any size.

import fc from 'fast-check';

const SIGNS = [...' \t\n,;|/&-–+.:()[]{}<>"\'=#*%@_\\', '\r\n', ', ', ' - ', ':::', '{{', '*|'];
const ODD = ['\u00a0', '\u200b', '\u202a', '\0', '\ud83d', '😀', '\u0301\u0323', '٣', '９', 'Ã©'];
const WORDS =
  `0 1 9 00 12 61 2027 a e E x T Z am pm h to and or ext mobile fax phone name no yes null
  #N/A UTC EST Jan Fri noon day hours before __proto__ constructor TZID=`.split(/\s+/);
const PIECES = [...SIGNS, ...SIGNS, ...ODD, ...WORDS];

export class Draw {
  constructor(seed) {
    this.state = seed;
  }

  /** A whole number from 0 to just under `limit`. */
  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  one(values) {
    return values[this.below(values.length)];
  }

  pieces() {
    return Array.from({ length: this.one([1, 1, 1, 2, 3]) }, () => this.one(PIECES)).join('');
  }

  anything() {
    const all = { withBigInt: true, withDate: true, withNullPrototype: true, maxDepth: 2 };
    return fc.sample(fc.anything(all), { seed: this.below(2 ** 31), numRuns: 1 })[0];
  }

  /** A function that gives the value with one of its parts, drawn here, changed by `change`. */
  placeIn(value) {
    const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
    if (keys.length === 0 || this.below(8) === 0) return (change) => change(value);
    const key = this.one(keys);
    const inner = this.placeIn(value[key]);
    if (Array.isArray(value)) return (change) => value.with(Number(key), inner(change));
    const { [key]: held, ...others } = value;
    if (this.below(4) > 0) return (change) => ({ ...others, [key]: inner(change) });
    return (change) => {
      const name = change(key);
      return typeof name === 'string' ? { ...others, [name]: held } : { ...others, [key]: name };
    };
  }

  /** The value with a few slips. */
  spoilt(value) {
    const slipped = this.placeIn(value)((part) => {
      if (typeof part !== 'string' || this.below(10) === 0) return this.anything();
      const at = this.below(part.length + 1);
      return part.slice(0, at) + this.pieces() + part.slice(at + this.below(3));
    });
    return this.below(2) ? slipped : this.spoilt(slipped);
  }

  /** The value with one part that grows: `at(size)` gives it, up to the size `largest`. */
  growing(value, names) {
    const place = this.placeIn(value);
    const [run, share, tail] = [this.pieces(), this.below(5) / 4, this.one(['', this.pieces()])];
    const [name, filler] = [this.one(names), this.one(['+61491570158', 'Wren', 'yes', ''])];
    const textOf = (part) => (typeof part === 'string' ? part : JSON.stringify(part));
    const many = (size, make) => Array.from({ length: size }, (_, index) => make(index));
    const nest = (part, size, wrap) => many(size, () => 0).reduce((inner) => wrap(inner), part);
    const numbered = (size, held) =>
      Object.fromEntries(many(size, (index) => [name.replaceAll('#', index), held]));
    function withRun(part, size) {
      const text = textOf(part);
      const at = Math.round(text.length * share);
      return text.slice(0, at) + run.repeat(size / run.length) + tail + text.slice(at);
    }
    function withCopies(part, size) {
      const copy = textOf(part) + run;
      return copy.repeat(size / copy.length);
    }
    const [largest, grow] = this.one([
      ...many(5, () => [64_000, withRun]),
      [64_000, withCopies],
      [3_200, (part, size) => many(size, () => part)],
      [
        3_200,
        (part, size) => ({ ...(typeof part === 'object' && part), ...numbered(size, filler) }),
      ],
      [3_200, (part, size) => numbered(size, part)],
      [
        12_800,
        (part, size) => nest(part, size, (inner) => (share < 0.5 ? [inner] : { data: inner })),
      ],
    ]);
    return { largest, at: (size) => place((part) => grow(part, size)) };
  }
}
