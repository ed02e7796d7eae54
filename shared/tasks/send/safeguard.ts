import { DateTime } from 'luxon';
import { RULES } from '../../safeguards';
import type { Candidate, World } from '../../safeguards/rule';
import type { Memories } from '../claims/memories';
import { optedOutAmong } from '../claims/opt-outs';
import type { Run } from '../run';
import type { Ledger } from './ledger';
import { addWarning } from '../report';
import type { SendPlan } from './read';
import type { PlannedText } from './types';

const PAST_MONTH_END =
  'SentlyPlus clears direct sends at the end of the month, so this text may be lost before it is due. Send it closer to the time, or put the people in a list and use Send to a List.';

/** The service's own zone is unknown, so the month ends with whichever of the two is first. */
function monthEnd({ now, timeZone = 'utc' }: Run): number {
  const ends = ['utc', timeZone].map((zone) => DateTime.fromMillis(now, { zone }).endOf('month'));
  return Math.min(...ends.filter(({ isValid }) => isValid).map(Number));
}

/** Step 2: the texts that every rule lets through, at the time that the rules allow. */
export async function applySafeguards(
  run: Run,
  { texts, sentBefore }: SendPlan,
  { ledger, memories, mayRecord }: { ledger: Ledger; memories: Memories; mayRecord: boolean },
): Promise<PlannedText[]> {
  const stopped = new Set<Candidate>();
  const stop = (text: Candidate, end: (text: PlannedText) => void): void => {
    if (!stopped.has(text)) end(text as PlannedText);
    stopped.add(text);
  };
  const world: World = {
    now: run.now,
    sentBefore,
    isUnsubscribedIn: (listId, number) => run.lookups.isUnsubscribedIn(listId, number),
    optedOutAmong: (numbers, listId) =>
      optedOutAmong(run, numbers, { memories, listId, mayRecord }),
    skip: (text, reason) => stop(text, (own) => ledger.end(own, 'skipped', reason)),
    reject: (text, error) => stop(text, (own) => ledger.refuse(own, error)),
  };

  let left = texts;
  for (const rule of RULES) {
    await rule(left, world);
    if (stopped.size > 0) left = left.filter((text) => !stopped.has(text));
    stopped.clear();
  }
  const lastDay = monthEnd(run);
  for (const { sendAt, result } of left) {
    if (!sendAt) continue;
    result.scheduledAt = sendAt.toISOString();
    if (sendAt.getTime() > lastDay) addWarning(result, PAST_MONTH_END);
  }
  return left;
}
