import { DateTime } from 'luxon';
import { LIMITS } from '../../limits';
import { showTime } from '../../model/time';
import { RULES } from '../../safeguards';
import { checksOptOuts } from '../../safeguards/opted-out';
import type { World } from '../../safeguards/rule';
import { chunk } from '../batching';
import type { SendOnce } from '../once';
import { addWarning } from '../report';
import type { Run } from '../run';
import { toWaves } from './batches';
import type { SendPlan } from './read';
import type { Statuses } from './statuses';
import { TextSending } from './text-sending';
import type { PlannedText } from './types';

const PAST_MONTH_END =
  'SentlyPlus clears direct sends at the end of the month, so this text may be lost before it is due. Send it closer to the time, or put the people in a list and use Send to a List.';

const LATER_OPT_OUTS =
  'This text is scheduled, and will go even if the person opts out before then.';

/** The service's own zone is unknown, so the month ends with whichever of the two is first. */
function monthEnd({ now, timeZone = 'utc' }: Run): number {
  const ends = ['utc', timeZone].map((zone) => DateTime.fromMillis(now, { zone }).endOf('month'));
  return Math.min(...ends.filter(({ isValid }) => isValid).map(Number));
}

export const movedByHours = (asked: Date, moved: Date, zone?: string): string =>
  `Sending Hours moved this from ${showTime(asked, zone)} to ${showTime(moved, zone)}. Check that its words still fit.`;

function noteSchedule(run: Run, texts: PlannedText[]): void {
  const lastDay = monthEnd(run);
  for (const { sendAt, settings, options, result } of texts) {
    if (!sendAt) continue;
    const asked = settings.sms.sendAt;
    result.scheduledAt = sendAt.toISOString();
    if (asked && asked.getTime() !== sendAt.getTime())
      addWarning(result, movedByHours(asked, sendAt, run.timeZone));
    if (sendAt.getTime() > lastDay) addWarning(result, PAST_MONTH_END);
    if (checksOptOuts(options)) addWarning(result, LATER_OPT_OUTS);
  }
}

/** Step 2: the texts that every rule lets through, at the time that the rules allow. */
export async function applySafeguards(
  run: Run,
  { texts, sentBefore }: SendPlan,
  { statuses, once, mayRecord }: { statuses: Statuses; once: SendOnce; mayRecord: boolean },
): Promise<PlannedText[]> {
  const stopped = new Set<PlannedText>();
  const isFirstStop = (text: PlannedText): boolean => stopped.size < stopped.add(text).size;

  async function skipRepeats(asked: PlannedText[]): ReturnType<World<PlannedText>['skipRepeats']> {
    const sendings = asked.map((text) => new TextSending(text, once, statuses));
    const free = new Set<PlannedText>();
    for (const part of toWaves(sendings).flatMap((wave) => chunk(wave, LIMITS.textsAtOnce)))
      for (const { text } of await once.look(part)) free.add(text);
    for (const text of asked) if (!free.has(text)) stopped.add(text);
    const triedBefore = sendings.filter(({ wasTriedBefore }) => wasTriedBefore).length;
    return { free: asked.filter((text) => free.has(text)), triedBefore };
  }

  const world: World<PlannedText> = {
    now: run.now,
    timeZone: run.timeZone,
    sentBefore,
    isUnsubscribedIn: (listId, number) => run.lookups.isUnsubscribedIn(listId, number),
    optedOutAmong: (numbers, listId) => once.optedOutAmong(numbers, listId, mayRecord),
    skipRepeats,
    skip: (text, reason) => void (isFirstStop(text) && statuses.end(text, 'skipped', reason)),
    reject: (text, error) => void (isFirstStop(text) && statuses.refuse(text, error)),
  };

  let left = texts;
  for (const rule of RULES) {
    await rule(left, world);
    if (stopped.size > 0) left = left.filter((text) => !stopped.has(text));
    stopped.clear();
  }
  noteSchedule(run, left);
  return left;
}
