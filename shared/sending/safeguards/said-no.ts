import type { Finding } from '../../errors/findings';
import { waysOut } from '../../errors/ways-out';
import { type SafeguardRow, scheduleFields } from '../../fields/campaigns';
import { WITH_LINK } from '../../fields/purpose';
import { safeguardFields } from '../../fields/safeguards';
import { ifReadable } from '../../input/values';
import { DO_NOT_TEXT } from '../../model/list-kinds';
import { heldBack, mayHoldBack, type OptOutCheck, skipsOptedOut } from '../../opt-outs/held-back';
import { aboutPeople } from './rule';

const { skipUnsubscribedIn, rememberIn } = safeguardFields;

/** A no holds even in a row whose options can't be read. */
export const heedsOptOuts = (row: SafeguardRow): boolean =>
  ifReadable(() => skipsOptedOut(row)) ?? true;

/** Always on. The purpose, or Skip Opted Out, only says whether an unsubscribe link counts too. */
export const doNotText = aboutPeople<OptOutCheck>({
  label: DO_NOT_TEXT,
  read: (row) => ({
    skipsOptedOut: heedsOptOuts(row),
    isByPurpose:
      row.purpose === 'offer' || (row.purpose === 'notice' && row.skipOptedOut === WITH_LINK),
    listId: ifReadable(() => rememberIn.read(row)),
  }),
  mayObject: mayHoldBack,
  async judge(people, check, { run, memories }) {
    const numbers = people.map(({ recipient }) => recipient);
    const held = await heldBack(run, memories, numbers, check);
    return numbers.map((number) => held.get(number));
  },
  removes: scheduleFields.removeOptedOut.read,
  inCampaign: () => ({
    who: 'who said no to such texts',
    wayOn: waysOut.removeOptedOut,
  }),
});

const UNSUBSCRIBED: Finding = {
  code: 'opted_out',
  message: `${skipUnsubscribedIn.label}: this person is unsubscribed in the chosen list.`,
};

export const unsubscribedInList = aboutPeople({
  ...skipUnsubscribedIn,
  async judge(people, listId, { run: { lookups } }) {
    const objections: (Finding | undefined)[] = [];
    for (const { recipient } of people)
      objections.push(
        (await lookups.isUnsubscribedIn(listId, recipient)) ? UNSUBSCRIBED : undefined,
      );
    return objections;
  },
  inCampaign: () => ({ who: 'who unsubscribed there', wayOn: 'Remove these contacts.' }),
});
