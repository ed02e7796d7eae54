import { safeguardFields } from '../fields/safeguards';
import { Copies, type Likeness } from './copies';
import { type Rule, type SafeguardRow, withOption } from './rule';

const read = (row: SafeguardRow): { isAllowed: boolean; key?: string } => ({
  isAllowed: safeguardFields.allowDuplicates.read(row),
  key: safeguardFields.sendOnceKey.read(row),
});

/** Within one run. Across runs, the memory does this. */
export const duplicates: Rule = (texts, world) => {
  const copies = new Copies<Likeness & { row: number }>();
  for (const { row, phoneNumber, message, sendAt } of world.sentBefore)
    copies.add({ row, recipient: phoneNumber, message, sendAt: sendAt?.getTime() });

  for (const [text, { isAllowed, key }] of withOption(texts, world, read)) {
    const { row, phone, message, sendAt } = text;
    const send = { row, recipient: phone.number, message, sendAt: sendAt?.getTime(), key };
    const [sameKey, same] = [copies.withSameKey(send), copies.withSameWords(send)];
    if (sameKey) {
      world.skip(text, `Send Once Key: row ${sameKey.row} has the same key for this number.`);
    } else if (same[0] && !isAllowed) {
      const reason = `Row ${same[0].row} has the same text for this number. Turn on Allow Duplicates to send both.`;
      world.skip(text, reason);
    } else {
      text.copy = same.length;
      copies.add(send);
    }
  }
};
