import { safeguardFields } from '../fields/safeguards';
import { type Rule, type SafeguardRow, type SentText, withOption } from './rule';

/** A time worked out from the present differs a little from row to row, and is still one time. */
export const isSameTime = (a: number | undefined, b: number | undefined): boolean =>
  Math.abs((a ?? 0) - (b ?? 0)) < 60_000;

const read = (row: SafeguardRow): { isAllowed: boolean; key?: string } => ({
  isAllowed: safeguardFields.allowDuplicates.read(row),
  key: safeguardFields.sendOnceKey.read(row),
});

type Earlier = Omit<SentText, 'phoneNumber'> & { options?: SafeguardRow };

/** Within one run. Across runs, the memory does this. */
export const duplicates: Rule = (texts, world) => {
  const byNumber = new Map<string, Earlier[]>();
  const note = (number: string, text: Earlier): void => {
    if (!byNumber.get(number)?.push(text)) byNumber.set(number, [text]);
  };
  for (const text of world.sentBefore) note(text.phoneNumber, text);

  for (const [text, { isAllowed, key }] of withOption(texts, world, read)) {
    const earlier = byNumber.get(text.phone.number) ?? [];
    const sameKey = key && earlier.find(({ options }) => options && read(options).key === key);
    const same = earlier.filter(
      ({ message, sendAt }) =>
        message === text.message && isSameTime(sendAt?.getTime(), text.sendAt?.getTime()),
    );
    if (sameKey) {
      world.skip(text, `Send Once Key: row ${sameKey.row} has the same key for this number.`);
    } else if (same[0] && !isAllowed) {
      const reason = `Row ${same[0].row} has the same text for this number. Turn on Allow Duplicates to send both.`;
      world.skip(text, reason);
    } else {
      text.copy = same.length;
      note(text.phone.number, text);
    }
  }
};
