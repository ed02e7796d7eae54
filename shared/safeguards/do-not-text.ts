import { WITH_LINK } from '../fields/safeguards';
import { scheduleFields } from '../fields/campaigns';
import { sendFields } from '../fields/send';
import { aboutPeople } from './about-people';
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
