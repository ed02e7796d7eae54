import { safeguardFields } from '../fields/safeguards';
import { personKey } from '../model/keys';
import { Copies } from './copies';
import {
  type Candidate,
  type EarlierSend,
  isText,
  type Rule,
  type SafeguardRow,
  withOption,
} from './rule';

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
