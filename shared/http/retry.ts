import { LIMITS } from '../limits';
import { SentlyPlusError } from '../errors';
import { Throttle } from './throttle';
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
