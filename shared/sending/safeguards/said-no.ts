import { scheduleFields } from '../../fields/campaigns';
import { safeguardFields, WITH_LINK } from '../../fields/safeguards';
import { sendFields } from '../../fields/send';
import { aboutPeople, type Objection } from './about-people';
import type { OptOutCheck, SafeguardRow } from './rule';

const REASONS = {
  asked:
    'Do Not Text: this person asked for no texts. If they want texts again, use Remove from Do Not Text.',
  optedOut: 'Skip Opted Out: this person opted out through an earlier text.',
};

export function skipsOptedOut(row: SafeguardRow): boolean {
  const choice = sendFields.skipOptedOut.read(row);
  return choice === WITH_LINK ? sendFields.unsubscribeLink.read(row) : choice;
}

export const checksOptOuts = (row: SafeguardRow): boolean =>
  skipsOptedOut(row) || sendFields.skipUnsubscribedIn.read(row) !== undefined;

/** Always on. Skip Opted Out only says whether an unsubscribe link counts too. */
export const doNotText = aboutPeople<OptOutCheck>({
  label: 'Do Not Text',
  read: (row) => ({ skipsOptedOut: skipsOptedOut(row), listId: sendFields.rememberIn.read(row) }),
  mayObject: (check, world) => world.mayHoldBack(check),
  async judge(people, check, world) {
    const held = await world.heldBack(
      people.map(({ recipient }) => recipient),
      check,
    );
    return people.map(({ recipient }) => {
      const why = held.get(recipient);
      return typeof why === 'string' ? REASONS[why] : why;
    });
  },
  removes: scheduleFields.removeOptedOut.read,
  inCampaign: () => ({
    who: 'who said no to texts',
    wayOn: `Turn on ${scheduleFields.removeOptedOut.label} to delete them first.`,
  }),
});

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
