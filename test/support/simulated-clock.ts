import { setImmediate as settled } from 'node:timers/promises';

/** A clock that jumps to the next sleeper's time once all work waits, so that sleeps overlap as real ones do. */
export class SimulatedClock {
  sleepers = [];

  constructor(public now) {}

  sleep = (ms) =>
    new Promise((wake) => this.sleepers.push({ until: this.now + Math.ceil(ms), wake }));

  /** Lets time pass until the work is over. */
  async through(work) {
    let isOver = false;
    const end = () => (isOver = true);
    work.then(end, end);
    for (await settled(); !isOver; await settled()) {
      if (this.sleepers.length === 0) throw new Error('The work waits for nothing that will come.');
      const next = this.sleepers.reduce((first, { until }) => Math.min(first, until), Infinity);
      this.now = Math.max(this.now, next);
      const due = this.sleepers.filter(({ until }) => until <= this.now);
      this.sleepers = this.sleepers.filter(({ until }) => until > this.now);
      for (const { wake } of due) wake();
    }
    return work;
  }
}
