import { SentlyPlusError } from '../errors';
import { LIMITS } from '../limits';
import type { HttpResponse, Runtime } from './transport';

const FIRST_BACKOFF_MS = 300;
/** Ends the retries of a request that is refused while others get through. */
const MOST_TRIES_IN_A_CROWD = 50;

/** Retry-After is a number of seconds or a date. */
export function retryAfterMs({ headers }: HttpResponse, now: number): number | undefined {
  const value = headers['retry-after']?.trim();
  if (!value) return undefined;
  const ms = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - now;
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** The one retry policy: a write is repeated only when it provably was not processed. */
export async function withRetries<T>(
  kind: 'read' | 'write',
  runtime: Runtime,
  attempt: () => Promise<T>,
  throttle = new Throttle(),
): Promise<T> {
  const pausesAtStart = throttle.pauses;
  let [failures, pausesSeen] = [0, pausesAtStart];
  for (let tries = 1; ; tries++) {
    let sleep: Promise<void>;
    try {
      return await throttle.run(() => {
        pausesSeen = throttle.pauses;
        return attempt();
      });
    } catch (error) {
      if (!(error instanceof SentlyPlusError) || !error.transient) throw error;
      if (kind === 'write' && error.maybeProcessed) throw error;

      // A rate limit is worth waiting for as long as some request gets through between the waits.
      const isRateLimit = error.httpStatus === 429;
      if (!isRateLimit) failures++;
      const idlePauses = pausesSeen - Math.max(pausesAtStart, throttle.pausesAtLastSuccess);
      const setbacks = failures + (isRateLimit ? Math.max(0, idlePauses) + 1 : 0);
      const backoff = FIRST_BACKOFF_MS * 2 ** (setbacks - 1) * (0.5 + runtime.random());
      const wait = Math.max(backoff, error.retryAfterMs ?? 0);
      const outOfTime = runtime.now() + wait >= (runtime.deadline ?? Infinity);
      const outOfTries = setbacks >= LIMITS.attempts || tries >= MOST_TRIES_IN_A_CROWD;
      if (outOfTries || wait > LIMITS.retryAfterMs || outOfTime) throw error;
      sleep = isRateLimit ? throttle.pause(runtime.sleep(wait)) : runtime.sleep(wait);
    } finally {
      throttle.startWaiting();
    }
    await sleep;
  }
}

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
