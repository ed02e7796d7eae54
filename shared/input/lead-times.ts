import { type Duration, readDuration } from './send-time/duration';
import { isBlank, show } from './values';

export interface LeadTime extends Duration {
  /** As the builder wrote it, in quotes. */
  shown: string;
  /** Written like a list, as in "1 day, 2 hours" or "48h 24h", though it is one sum. */
  looksLikeSeveral: boolean;
}

/** One length of time or a list of them. An entry that was added and left empty is passed over. */
export function readLeadTimes(value: unknown, label: string): LeadTime[] {
  const entries: unknown[] = [value].flat(2).filter((entry) => !isBlank(entry));
  return (entries.length > 0 ? entries : ['']).map((entry) => ({
    ...readDuration(entry, label),
    shown: show(entry),
    looksLikeSeveral: /,|and|\d\s*([a-z]+)\s+\d+\s*\1/i.test(String(entry)),
  }));
}
