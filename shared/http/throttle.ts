/**
 * Makes the requests of one client slow down together. While one waits out a 429, none starts;
 * after it, half as many run at once, and each success raises that number a little.
 */
export class Throttle {
  /** How often everything has had to wait. */
  pauses = 0;
  pausesAtLastSuccess = 0;
  private limit = Infinity;
  private running = 0;
  private sleepers = 0;
  private readonly queue: (() => void)[] = [];

  async run<T>(request: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.queue.push(start);
      this.startWaiting();
    });
    try {
      const result = await request();
      this.pausesAtLastSuccess = this.pauses;
      this.limit += 1 / this.limit;
      return result;
    } finally {
      this.running--;
    }
  }

  /** Holds every request back until the sleep is over. */
  async pause(sleep: Promise<void>): Promise<void> {
    if (this.sleepers++ === 0) {
      this.pauses++;
      this.limit = Math.max(1, Math.min(this.limit, this.running + 1) / 2);
    }
    await sleep.finally(() => {
      this.sleepers--;
      this.startWaiting();
    });
  }

  /** Call it once a request's outcome is dealt with, so that none slips out just before a pause. */
  startWaiting(): void {
    while (this.sleepers === 0 && this.running + 1 <= this.limit && this.queue.length > 0) {
      this.running++;
      this.queue.shift()?.();
    }
  }
}
