import { digest, type Earlier, type Mark } from '../../memory/memory';
import type { Remembering } from '../../safeguards/remembering';
import type { Run } from '../run';

/** A text as the memory tells it from others. */
export interface Sameness {
  /** A phone number, or a list's ID. */
  to: string;
  message: string;
  /** As the row asked for it. */
  sendAt?: Date;
  /** How many copies of this text, and how many texts in all, the run has for them before this one. */
  copy: number;
  position: number;
}

/** A time with seconds may have been worked out from the present, so a repeat would have its delay. */
function timesOf(sendAt: Date | undefined, now: number): string[] {
  if (!sendAt) return ['now'];
  const time = sendAt.getTime();
  return time % 60_000 === 0
    ? [`at ${time}`]
    : [`at ${time}`, `in ${Math.round((time - now) / 60_000)}`];
}

let last = { message: '', digest: digest('') };
const digestOf = (message: string): string =>
  (last.message === message ? last : (last = { message, digest: digest(message) })).digest;

/** These spellings are part of both stored formats. */
export function marksOf(
  { now, lineage }: Run,
  { windowMs, key }: Remembering,
  text: Sameness,
): Mark[] {
  const marks: Mark[] = [];
  if (key) marks.push({ kind: 'key', id: `key ${text.to} ${key}` });
  for (const time of windowMs ? timesOf(text.sendAt, now) : []) {
    const id = `text ${text.to} ${digestOf(text.message)} ${time} ${text.copy}`;
    marks.push({ kind: 'window', id, forMs: windowMs });
  }
  // By position, not by words: a text with the time or a random code in it changes in a retry.
  if (lineage && !key) {
    const id = `run ${lineage.id} ${text.to} ${text.position}`;
    marks.push({ kind: 'run', id, isNoteOnly: !lineage.isRetry });
  }
  return marks;
}

function minutes(ms = 0): string {
  const count = Number((ms / 60_000).toFixed(2));
  return count === 1 ? 'minute' : `${count} minutes`;
}

/** Why a text is held back, and how to send it anyway. `whom` is "number" or "list". */
export function explain({ mark, wasSent }: Earlier, whom: string): string {
  const [what, wayOut] = {
    key: [`Send Once Key: a text with this key`, 'use another key'],
    window: [
      `Repeat Window: within the last ${minutes(mark.forMs)}, the same text`,
      'set Repeat Window to 0',
    ],
    run: ['Retry: in an earlier try of this execution, a text', 'start a new execution'],
  }[mark.kind];
  return wasSent
    ? `${what} already went to this ${whom}. To send anyway, ${wayOut}.`
    : `${what} may have gone to this ${whom}: its request was cut off, or is still under way. Look for its job in SentlyPlus. To send anyway, ${wayOut}.`;
}
