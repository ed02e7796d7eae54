import { safeguardFields } from '../fields/safeguards';
import { type Rule, withOption } from './rule';

const { read } = safeguardFields.skipUnsubscribedIn;

export const unsubscribedInList: Rule = async (texts, world) => {
  for (const [text, listId] of withOption(texts, world, read)) {
    try {
      if (await world.isUnsubscribedIn(listId, text.phone.number))
        world.skip(text, 'Skip Unsubscribed In: this person is unsubscribed in the chosen list.');
    } catch (error) {
      world.reject(text, error);
    }
  }
};
