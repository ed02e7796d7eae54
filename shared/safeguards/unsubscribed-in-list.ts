import { optional, readName } from '../input/values';
import { type Rule, type SafeguardRow, withOption } from './rule';

const readList = (row: SafeguardRow): string | undefined =>
  optional(row.skipUnsubscribedIn, 'Skip Unsubscribed In', readName);

export const unsubscribedInList: Rule = async (texts, world) => {
  for (const [text, listId] of withOption(texts, world, readList)) {
    try {
      if (await world.isUnsubscribedIn(listId, text.phone.number))
        world.skip(text, 'Skip Unsubscribed In: this person is unsubscribed in the chosen list.');
    } catch (error) {
      world.reject(text, error);
    }
  }
};
