import { SentlyPlusError } from '../errors';
import type { Runtime } from '../resources';

const LONGEST_MS = 30_000;
const PAUSE_MS = 1_000;

/**
 * For a confirmation or a release, which are safe to repeat. One that is given up leaves its text
 * in doubt for good, so it outlasts the usual retries, for as long as the step has time.
 */
export async function keepTrying(runtime: Runtime, work: () => Promise<void>): Promise<void> {
  const end = Math.min(runtime.deadline ?? Infinity, runtime.now() + LONGEST_MS);
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      const mayPass = error instanceof SentlyPlusError && (error.transient || error.maybeProcessed);
      const wait = mayPass ? Math.max(PAUSE_MS, error.retryAfterMs ?? 0) : Infinity;
      if (runtime.now() + wait >= end || tries >= LONGEST_MS / PAUSE_MS) throw error;
      await runtime.sleep(wait);
    }
  }
}
