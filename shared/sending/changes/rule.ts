// Whether a person needs a text, given what they were told.

import type { Finding } from '../../errors/findings';
import type { Telling } from '../../memory/states/telling';
import { MINUTE_MS, showTime } from '../../model/time';
import type { Change } from './change';

/** A telling, with what its job shows now. */
export interface Heard extends Telling {
  /** Nobody knows whether it went. */
  isInDoubt?: boolean;
  /** Set if its job could not be read. */
  caveat?: Finding;
}

export interface Clock {
  now: number;
  timeZone?: string;
}

/** `last` is undefined for someone who was told nothing. */
function isNews(change: Change, last: Telling | undefined, now: number): boolean {
  if (change.isNormal) return last !== undefined && !last.isNormal && last.state !== change.state;
  return last?.state !== change.state || now >= last.at + change.repeatMs;
}

/** An app's clock and a run's are not compared, as an event is older than any run that sees it. */
export function isOutdated(change: Change, last?: Telling): boolean {
  if (!last || last.state === change.state) return false;
  return (change.isDated ? last.isDated : change.isRetry) && last.asOf > change.asOf;
}

function noNews(change: Change, last: Telling | undefined, { now, timeZone }: Clock): string {
  if (change.isNormal)
    return 'This is the Normal State. It is only texted to a person whose last text was about a state that is not normal.';
  const { at = now } = last ?? {};
  const told = `A text about this state ${at > now ? 'is scheduled for' : 'was sent on'} ${showTime(at, timeZone)}.`;
  if (change.repeatMs === Infinity) return told;
  return `${told} If it lasts, a run from ${showTime(at + change.repeatMs, timeZone)} on sends it again.`;
}

/** Why the text does not go, if it does not. `heard` is oldest first. */
export function whyNotToTell(change: Change, heard: Heard[], clock: Clock): Finding | undefined {
  const last = heard.at(-1);
  if (isOutdated(change, last)) {
    const message = 'This state is out of date: this person has been told of a newer one.';
    return { code: 'too_late', message };
  }
  // The last text that they got is the last certain one, or any in doubt after it.
  const certain = heard.findLastIndex(({ isInDoubt }) => !isInDoubt);
  const mayBeLast = [heard[certain], ...heard.slice(certain + 1)];
  const news = mayBeLast.filter((one) => isNews(change, one, clock.now)).length;
  if (news === 0)
    return { code: 'no_change', message: noNews(change, last, clock), caveat: last?.caveat };
  if (news === mayBeLast.length || change.tellsInDoubt) return undefined;
  return {
    code: 'outcome_unknown',
    message: `A text about this may or may not have gone on ${showTime(last?.at ?? clock.now, clock.timeZone)}, so it is not known whether this person needs this one. Look for its job in SentlyPlus, and if they do, use Send SMS.`,
  };
}

/** Whether it goes while the memory is down. An all-clear would go to everyone, at every run. */
export const goesBlindly = ({ tellsInDoubt, isNormal }: Change): boolean =>
  tellsInDoubt && !isNormal;

const BLIND_WINDOW_MINUTES = 10;

/** The same while the memory is down. `last` is what this process has sent since. */
export function whyNotBlindly(
  change: Change,
  last: Telling | undefined,
  now: number,
): Finding | undefined {
  if (last?.state !== change.state || now >= last.at + BLIND_WINDOW_MINUTES * MINUTE_MS)
    return undefined;
  const message = `A text about this state was sent within the last ${BLIND_WINDOW_MINUTES} minutes.`;
  return { code: 'no_change', message };
}
