import { InputError } from '../errors';
import { LIMITS } from '../limits';
import { showTime } from './time';

/** The service takes a delay, not a time. A refusal shows the time in `timeZone`. */
export function delayUntil(
  sendAt: Date | undefined,
  now: number,
  field = 'Send At',
  timeZone?: string,
): number {
  if (!sendAt) return 0;
  const delay = sendAt.getTime() - now;
  if (Number.isNaN(delay)) throw new InputError(field, 'this is not a valid date.');
  if (delay > LIMITS.sendDelayMs) {
    throw new InputError(
      field,
      `${showTime(sendAt, timeZone)} is too far ahead. SentlyPlus can wait 24 days at most; run this step closer to the time.`,
    );
  }
  return Math.max(0, Math.round(delay));
}
