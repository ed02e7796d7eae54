import { LIMITS } from '../../limits';
import { RULES } from '../../safeguards';
import type { World } from '../../safeguards/rule';
import { chunk } from '../../model/batching';
import type { SendOnce } from '../../memory';
import { optedOutAmong } from '../opt-outs/opted-out-among';
import { storedIn } from '../opt-outs/stored';
import type { Run } from '../run';
import { toWaves } from './batches';
import type { SendPlan } from './read';
import type { Statuses } from './statuses';
import { TextSending } from './text-sending';
import type { PlannedText } from './types';

/** Step 2: the texts that every rule lets through, at the time that the rules allow. */
export async function applySafeguards(
  run: Run,
  plan: SendPlan,
  { statuses, once, mayRecord }: { statuses: Statuses; once: SendOnce; mayRecord: boolean },
): Promise<PlannedText[]> {
  const { texts, sentBefore } = plan;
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
    optedOutAmong: (numbers, listId) => {
      plan.hasReadOptOuts = true;
      return optedOutAmong(run, numbers, storedIn(run, once.memories, listId), mayRecord);
    },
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
  for (const { sendAt, result } of left) result.scheduledAt = sendAt?.toISOString() ?? null;
  return left;
}
