import { waysOut } from '../../errors/ways-out';
import type { SafeguardRow } from '../../fields/campaigns';
import { safeguardFields } from '../../fields/safeguards';
import { cached } from '../../model/cache';
import { personKey } from '../../model/keys';
import { MINUTE_MS } from '../../model/time';
import type { EarlierSend } from '../../run/run-rows';
import type { Send } from '../send';
import { type Rule, withOption } from './rule';

/** A time worked out from the present differs a little from row to row, and is still one time. */
export const isSameTime = (a = 0, b = 0): boolean => Math.abs(a - b) < MINUTE_MS;

/** The sends of one run so far, in which a later one finds those that it repeats. */
class Copies {
  // The recipient comes second, as most sends of a run share their words and their key.
  readonly #byMessage = new Map<string, Map<string, EarlierSend[]>>();
  readonly #byKey = new Map<string, Map<string, EarlierSend>>();
  readonly #latest = new Map<string, EarlierSend>();

  add(send: EarlierSend): void {
    const { recipient, message, key } = send;
    this.#latest.set(recipient, send);
    const sameWords = cached(this.#byMessage, message, () => new Map<string, EarlierSend[]>());
    if (!sameWords.get(recipient)?.push(send)) sameWords.set(recipient, [send]);
    if (key && !this.withSameKey(send))
      cached(this.#byKey, key, () => new Map<string, EarlierSend>()).set(recipient, send);
  }

  withSameKey({ recipient, key }: EarlierSend): EarlierSend | undefined {
    return key ? this.#byKey.get(key)?.get(recipient) : undefined;
  }

  isLatest(send: EarlierSend): boolean {
    return this.#latest.get(send.recipient) === send;
  }

  withSameWords({ recipient, message, sendAt }: EarlierSend): EarlierSend[] {
    const sameWords = this.#byMessage.get(message)?.get(recipient) ?? [];
    return sameWords.filter((other) => isSameTime(other.sendAt, sendAt));
  }
}

export const asEarlier = (send: Send): EarlierSend => ({
  row: send.row,
  recipient: personKey(send.recipient),
  message: send.message,
  sendAt: send.sendAt?.getTime(),
  key: send.settings.remembering.key,
  // Max Recipients counts each campaign alone.
  count: send.phone ? 1 : 0,
});

const read = (row: SafeguardRow): { isAllowed: boolean } => ({
  isAllowed: safeguardFields.allowDuplicates.read(row),
});

/** Within one run. Across runs, the memory does this. */
export const duplicates: Rule = (sends, { sentBefore }) => {
  const copies = new Copies();
  for (const earlier of sentBefore) copies.add(earlier);
  // Most people come once, and a record of each would weigh on a run of 100,000.
  const returning = new Set(
    [...sentBefore, ...sends.filter(({ position }) => position > 0)].map(({ recipient }) =>
      personKey(recipient),
    ),
  );

  for (const [send, { isAllowed }] of withOption(sends, read)) {
    if (!returning.has(personKey(send.recipient))) continue;
    const own = asEarlier(send);
    const [sameKey, same] = [copies.withSameKey(own), copies.withSameWords(own)];
    const { policy, fault } = send.settings;
    // A list gets one campaign, whatever keys its rows have.
    const goesByKey = own.key && send.phone && policy.has('keyOutranksWindow');
    // The words and the time of a faulty row may be only half read.
    const repeated = isAllowed || fault || goesByKey ? [] : same;
    const first =
      sameKey ?? repeated.find((one) => !policy.has('tellsEachChange') || copies.isLatest(one));
    if (!first) {
      // In a retry, a later row's copy may have gone already.
      send.copy = same.filter(({ row }) => row <= send.row).length;
      if (!send.fault) copies.add(own);
      continue;
    }
    send.duplicateOf = first.row;
    // After a sync, that would send the list one campaign for each of its people.
    const wayOut = send.phone ? waysOut.allowDuplicates : '';
    const message = sameKey
      ? `Send Once Key: row ${first.row} has the same key for ${send.whom}.`
      : `Row ${first.row} has the same text for ${send.whom}.${wayOut}`;
    send.hold({ code: 'repeat', message });
  }
};
