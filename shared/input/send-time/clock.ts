import { DAY_MS } from '../../model/time';

/**
 * A time of day, in its parts as they were written. `half` is the a of am, or the p of pm. A `unit`,
 * as in 7h30, belongs to the 24-hour clock.
 */
export type Clock = Partial<
  Record<'hour' | 'minute' | 'second' | 'fraction' | 'half' | 'unit', string>
>;

/** A time of day, and the text on either side of it. */
export interface FoundClock {
  clock: Clock;
  before: string;
  after: string;
}

export const HALF_DAY = ' ?(?<half>[ap])\\.? ?m\\b\\.?';

/** In order of certainty: 9:00, then 9 am and 9 Uhr, 9h00, and 9.00. */
const CLOCKS = [
  `(?<![\\d:+])(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?(?![\\d:])(?:${HALF_DAY}| ?(?<unit>uhr|hrs|h)\\b)?`,
  `(?<![\\d./-])(?<hour>\\d\\d?)(?:\\.(?<minute>\\d\\d))?(?:${HALF_DAY}| (?<unit>uhr)\\b)`,
  `(?<![\\d./-])(?<hour>\\d\\d?) ?(?<unit>h)(?: ?(?<minute>\\d\\d))?\\b`,
  `(?<=(?:\\d{4}|\\d[./-]\\d\\d?[./-]\\d\\d)\\D* )(?<hour>\\d\\d?)\\.(?<minute>\\d\\d)(?:\\.(?<second>\\d\\d))?(?= |$)`,
].map((source) => new RegExp(source, 'i'));

export const around = (match: RegExpExecArray): Omit<FoundClock, 'clock'> => ({
  before: match.input.slice(0, match.index),
  after: match.input.slice(match.index + match[0].length),
});

export function findClock(text: string): FoundClock | undefined {
  const match = CLOCKS.map((pattern) => pattern.exec(text)).find(Boolean);
  return match?.groups && { clock: match.groups, ...around(match) };
}

/** Milliseconds after midnight, or NaN if no clock shows this. */
export function timeOfDay(clock: Clock): number {
  const [hour = 0, minute = 0, second = 0] = [clock.hour, clock.minute, clock.second].map((part) =>
    Number(part ?? 0),
  );
  const half = clock.half?.toLowerCase();
  const hours = half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour;
  const millis =
    ((hours * 60 + minute) * 60 + second) * 1000 +
    Number((clock.fraction ?? '').padEnd(3, '0').slice(0, 3));
  const isSound = minute < 60 && second < 60 && (half ? hour >= 1 && hour <= 12 : millis <= DAY_MS);
  return isSound ? millis : NaN;
}
