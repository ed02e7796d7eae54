import { LIMITS } from '../../limits';
import { chunk, groupBy } from '../batching';
import type { PlannedText } from './types';

/** A person's first text goes in the first wave, the second in the next, which keeps their order. */
export function toWaves(texts: PlannedText[]): PlannedText[][] {
  const waves: PlannedText[][] = [];
  for (const text of texts) (waves[text.position] ??= []).push(text);
  return waves.filter(Boolean);
}

function requestKey({ settings, sendAt, phone }: PlannedText): string {
  if (settings.separateJobs) return phone.number;
  return sendAt ? `${settings.batchKey} ${sendAt.getTime()}` : settings.batchKey;
}

/** Each batch is one request. */
export const toBatches = (wave: PlannedText[]): PlannedText[][] =>
  [...groupBy(wave, requestKey).values()].flatMap((group) => chunk(group, LIMITS.batchSize));
