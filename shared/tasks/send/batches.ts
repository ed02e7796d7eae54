import { LIMITS } from '../../limits';
import { chunk, groupBy } from '../../model/batching';
import type { Text } from './text';

/** Each batch is one request. `textCount` is that of the whole send. */
export function toBatches(wave: Text[], textCount: number): Text[][] {
  function requestKey({ settings, sendAt, phone }: Text): string {
    // A job's counters name nobody, so one phone that is off would leave all of its people pending.
    const waitsForFew = settings.waitSeconds > 0 && textCount <= LIMITS.batchSize;
    if (settings.separateJobs ?? waitsForFew) return phone.number;
    return sendAt ? `${settings.batchKey} ${sendAt.getTime()}` : settings.batchKey;
  }
  return [...groupBy(wave, requestKey).values()].flatMap((group) => chunk(group, LIMITS.batchSize));
}

/** A request takes a number once, so a new wave starts where a recipient comes again. */
export function toWavesInOrder(texts: Text[]): Text[][] {
  const waves: Map<string, Text>[] = [];
  for (const text of texts) {
    const wave = waves.at(-1);
    if (wave && !wave.has(text.recipient)) wave.set(text.recipient, text);
    else waves.push(new Map([[text.recipient, text]]));
  }
  return waves.map((wave) => [...wave.values()]);
}
