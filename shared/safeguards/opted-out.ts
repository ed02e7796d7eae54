import { WITH_LINK } from '../fields/safeguards';
import { sendFields } from '../fields/send';
import { type Candidate, type Rule, type SafeguardRow, withOption } from './rule';

/** Where the row's opt-outs are remembered, or false if it does not skip them. */
export function readOptOutCheck(row: SafeguardRow): { listId?: string } | false {
  const choice = sendFields.skipOptedOut.read(row);
  const isOn = choice === WITH_LINK ? sendFields.unsubscribeLink.read(row) : choice;
  return isOn && { listId: sendFields.rememberIn.read(row) };
}

export const checksOptOuts = (row: SafeguardRow): boolean =>
  readOptOutCheck(row) !== false || sendFields.skipUnsubscribedIn.read(row) !== undefined;

export const optedOut: Rule = async (texts, world) => {
  const byMemory = new Map<string | undefined, Candidate[]>();
  for (const [text, { listId }] of withOption(texts, world, readOptOutCheck)) {
    const group = byMemory.get(listId) ?? [];
    byMemory.set(listId, group);
    group.push(text);
  }
  for (const [listId, group] of byMemory) {
    try {
      const numbers = [...new Set(group.map(({ phone }) => phone.number))];
      const out = await world.optedOutAmong(numbers, listId);
      for (const text of group.filter(({ phone }) => out.has(phone.number)))
        world.skip(text, 'Skip Opted Out: this person opted out through an earlier text.');
    } catch (error) {
      for (const text of group) world.reject(text, error);
    }
  }
};
