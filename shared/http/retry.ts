import { LIMITS } from '../limits';
import { SentlyPlusError } from '../errors';
import type { HttpResponse, Runtime } from './transport';

const FIRST_BACKOFF_MS = 300;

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
): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof SentlyPlusError) || !error.transient) throw error;
      if (kind === 'write' && error.maybeProcessed) throw error;

      const backoff = FIRST_BACKOFF_MS * 2 ** (tries - 1) * (0.5 + runtime.random());
      const wait = Math.max(backoff, error.retryAfterMs ?? 0);
      const outOfTime = runtime.now() + wait >= (runtime.deadline ?? Infinity);
      if (tries >= LIMITS.attempts || wait > LIMITS.retryAfterMs || outOfTime) throw error;
      await runtime.sleep(wait);
    }
  }
}
