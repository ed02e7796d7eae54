import { safeguardFields } from '../../fields/safeguards';
import { personKey } from '../../model/keys';
import { MINUTE_MS } from '../../model/time';
import {
  type Candidate,
  type EarlierSend,
  isText,
  type Rule,
  type SafeguardRow,
  withOption,
} from './rule';

/** What makes two sends of one run the same. */
export interface Likeness {
  /** A phone number, or a list's ID. */
  recipient: string;
  message: string;
  /** Epoch milliseconds. Default: now. */
  sendAt?: number;
  key?: string;
}

/** A time worked out from the present differs a little from row to row, and is still one time. */
const isSameTime = (a = 0, b = 0): boolean => Math.abs(a - b) < MINUTE_MS;

function innerOf<T>(outer: Map<string, Map<string, T>>, name: string): Map<string, T> {
  const inner = outer.get(name) ?? new Map<string, T>();
  outer.set(name, inner);
  return inner;
}

/** The sends of one run so far, in which a later one finds those that it repeats. */
export class Copies<Send extends Likeness> {
  // The recipient comes second, as most sends of a run share their words and their key.
  readonly #byMessage = new Map<string, Map<string, Send[]>>();
  readonly #byKey = new Map<string, Map<string, Send>>();

  add(send: Send): void {
    const { recipient, message, key } = send;
    const sameWords = innerOf(this.#byMessage, message);
    if (!sameWords.get(recipient)?.push(send)) sameWords.set(recipient, [send]);
    if (key && !this.withSameKey(send)) innerOf(this.#byKey, key).set(recipient, send);
  }

  withSameKey({ recipient, key }: Likeness): Send | undefined {
    return key ? this.#byKey.get(key)?.get(recipient) : undefined;
  }

  withSameWords({ recipient, message, sendAt }: Likeness): Send[] {
    const sameWords = this.#byMessage.get(message)?.get(recipient) ?? [];
    return sameWords.filter((other) => isSameTime(other.sendAt, sendAt));
  }
}

const read = (row: SafeguardRow): { isAllowed: boolean; key?: string } => ({
  isAllowed: safeguardFields.allowDuplicates.read(row),
  key: safeguardFields.sendOnceKey.read(row),
});

export const likenessOf = (send: Candidate, key: string | undefined): EarlierSend => ({
  row: send.row,
  recipient: personKey(send.recipient),
  message: send.message,
  sendAt: send.sendAt?.getTime(),
  key,
  // Max Recipients counts each campaign alone.
  count: isText(send) ? 1 : 0,
});

/** Within one run. Across runs, the memory does this. */
export const duplicates: Rule = (sends, world) => {
  const copies = new Copies<EarlierSend>();
  for (const earlier of world.sentBefore) copies.add(earlier);

  for (const [send, { isAllowed, key }] of withOption(sends, world, read)) {
    const likeness = likenessOf(send, key);
    const [sameKey, same] = [copies.withSameKey(likeness), copies.withSameWords(likeness)];
    const first = sameKey ?? (isAllowed ? undefined : same[0]);
    if (!first) {
      // In a retry, a later row's copy may have gone already.
      send.copy = same.filter(({ row }) => row <= send.row).length;
      copies.add(likeness);
      continue;
    }
    const whom = isText(send) ? 'this number' : 'this list';
    send.duplicateOf = first.row;
    world.skip(
      send,
      sameKey
        ? `Send Once Key: row ${first.row} has the same key for ${whom}.`
        : `Row ${first.row} has the same text for ${whom}. Turn on Allow Duplicates to send both.`,
    );
  }
};
