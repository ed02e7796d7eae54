import { LIMITS } from '../../limits';
import { chunk, groupBy } from '../../model/batching';
import type { PlannedText } from './types';

type WithText = { text: PlannedText };

export const textsOf = (all: WithText[]): PlannedText[] => all.map(({ text }) => text);

/** A person's first text goes in the first wave, the second in the next, which keeps their order. */
export function toWaves<T extends WithText>(all: T[]): T[][] {
  const waves: T[][] = [];
  for (const one of all) (waves[one.text.position] ??= []).push(one);
  return waves.filter(Boolean);
}

/** Each batch is one request. `textCount` is that of the whole send. */
export function toBatches<T extends WithText>(wave: T[], textCount: number): T[][] {
  function requestKey({ text: { settings, sendAt, phone } }: T): string {
    // A job's counters name nobody, so one phone that is off would leave all of its people pending.
    const waitsForFew = settings.waitSeconds > 0 && textCount <= LIMITS.batchSize;
    if (settings.separateJobs ?? waitsForFew) return phone.number;
    return sendAt ? `${settings.batchKey} ${sendAt.getTime()}` : settings.batchKey;
  }
  return [...groupBy(wave, requestKey).values()].flatMap((group) => chunk(group, LIMITS.batchSize));
}
