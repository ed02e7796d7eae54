import { WITH_LINK } from '../fields/safeguards';
import { sendFields } from '../fields/send';
import { aboutPeople } from './about-people';
import type { SafeguardRow } from './rule';

/** Where the row's opt-outs are remembered, or false if it does not skip them. */
export function readOptOutCheck(row: SafeguardRow): { listId?: string } | false {
  const choice = sendFields.skipOptedOut.read(row);
  const isOn = choice === WITH_LINK ? sendFields.unsubscribeLink.read(row) : choice;
  return isOn && { listId: sendFields.rememberIn.read(row) };
}

export const checksOptOuts = (row: SafeguardRow): boolean =>
  readOptOutCheck(row) !== false || sendFields.skipUnsubscribedIn.read(row) !== undefined;

export const optedOut = aboutPeople({
  label: sendFields.skipOptedOut.label,
  read: readOptOutCheck,
  async judge(people, { listId }, world) {
    const numbers = people.map(({ recipient }) => recipient);
    const out = await world.optedOutAmong([...new Set(numbers)], listId);
    const reason = 'Skip Opted Out: this person opted out through an earlier text.';
    return numbers.map((number) => (out.has(number) ? reason : undefined));
  },
  inCampaign: () => ({ who: 'who opted out', wayOn: 'Remove these contacts.' }),
});
