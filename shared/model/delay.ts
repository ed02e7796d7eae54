import { InputError } from '../errors';
import { LIMITS } from '../limits';

/** The service takes a delay, not a time. */
export function delayUntil(sendAt: Date | undefined, now: number, field = 'Send At'): number {
  if (!sendAt) return 0;
  const delay = sendAt.getTime() - now;
  if (Number.isNaN(delay)) throw new InputError(field, 'this is not a valid date.');
  if (delay > LIMITS.sendDelayMs) {
    throw new InputError(
      field,
      `${sendAt.toISOString()} is too far ahead. SentlyPlus can wait 24 days at most; run this step closer to the time.`,
    );
  }
  return Math.max(0, Math.round(delay));
}
