import { safeguardFields } from '../fields/safeguards';
import { aboutPeople, type Objection } from './about-people';

const { label, read } = safeguardFields.skipUnsubscribedIn;

export const unsubscribedInList = aboutPeople({
  label,
  read,
  async judge(people, listId, world) {
    const objections: Objection[] = [];
    for (const { recipient } of people) {
      const isOut = await world.isUnsubscribedIn(listId, recipient);
      objections.push(
        isOut ? `${label}: this person is unsubscribed in the chosen list.` : undefined,
      );
    }
    return objections;
  },
  inCampaign: () => ({ who: 'who unsubscribed there', wayOn: 'Remove these contacts.' }),
});
