import { isWrongCredential, RunError, SentlyPlusError } from 'sentlyplus-core/hosted';
import type { ZObject } from 'zapier-platform-core';

const DEFAULT_WAIT_MS = 60_000;

/** Zapier may run a step again after any error but a halt, so a halt is all that may follow a write. */
export function toZapierError(z: ZObject, error: unknown): unknown {
  if (!(error instanceof SentlyPlusError)) return error;
  const message = [error.message, error instanceof RunError && error.details]
    .filter(Boolean)
    .join('\n');
  if (error instanceof RunError && error.partlyDone) {
    return new z.errors.HaltedError(
      `${message}\nZapier will not try again. A replay by hand would run the whole step, and repeat any text that was sent.`,
    );
  }
  if (error.httpStatus === 429) {
    return new z.errors.ThrottledError(
      message,
      Math.ceil((error.retryAfterMs ?? DEFAULT_WAIT_MS) / 1000),
    );
  }
  if (isWrongCredential(error)) return new z.errors.ExpiredAuthError(message);
  return new z.errors.Error(message, error.name, 400);
}
