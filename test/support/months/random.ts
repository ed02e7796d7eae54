import { createHash } from 'node:crypto';

/** Draws that depend only on the seed. */
export class Random {
  draws = 0;

  constructor(public seed) {}

  below(count) {
    const hash = createHash('md5').update(`${this.seed} ${this.draws++}`).digest();
    return hash.readUInt32BE() % count;
  }

  chance = (percent) => this.below(100) < percent;

  pick = (values) => values[this.below(values.length)];

  /** One of the values that often, and else nothing. */
  maybe = (percent, ...values) => (this.chance(percent) ? this.pick(values) : undefined);

  /** A key of the object, as likely as its value says. */
  weighted = (weights) =>
    this.pick(Object.entries(weights).flatMap(([key, weight]) => Array(weight).fill(key)));
}
