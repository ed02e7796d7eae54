import type { Finding } from '../errors/findings';
import { waysOut } from '../errors/ways-out';
import type { SafeguardRow } from '../fields/campaigns';
import { WITH_LINK } from '../fields/purpose';
import { sendFields } from '../fields/send';
import { ifReadable } from '../input/values';
import type { Memories } from '../memory';
import { idKey } from '../model/keys';
import { expectNotDoNotText } from '../model/list-kinds';
import type { Obstacle } from '../run/ledger';
import type { Rows, Run } from '../run/run';
import { DoNotTextList } from './do-not-text-list';
import {
  copyEarlierOptOuts,
  type Entry,
  entryOf,
  listFault,
  readAhead,
  UNCHECKED,
  withLinks,
} from './entries';
import { jobsWithOptOuts } from './jobs';

export interface OptOutCheck {
  skipsOptedOut: boolean;
  /** The purpose asked for it, so a reason has no Skip Opted Out to name. */
  isByPurpose?: boolean;
  /** The step's Remember In list, in which an earlier release may have stored opt-outs. */
  listId?: string;
}

const ASKED: Finding = {
  code: 'do_not_text',
  message: `Do Not Text: this person asked for no texts.${waysOut.lift}`,
};

const optedOut = ({ isByPurpose }: OptOutCheck, { isUnchecked }: Entry): Finding => ({
  code: 'opted_out',
  message: `${isByPurpose ? 'Unsubscribed' : 'Skip Opted Out'}: this person opted out through an earlier text.`,
  ...(isUnchecked && { caveat: UNCHECKED }),
});

export function skipsOptedOut(row: SafeguardRow): boolean {
  const choice = sendFields.skipOptedOut.read(row);
  return choice === WITH_LINK ? sendFields.unsubscribeLink.read(row) : choice;
}

const readsOptOuts = ({ policy }: Run, row: SafeguardRow): boolean =>
  policy.for(row).has('copiesOptOuts') || ifReadable(() => skipsOptedOut(row)) === true;

export const readAheadFor = (run: Run, row: SafeguardRow): void =>
  readAhead(run, readsOptOuts(run, row));

async function open(run: Run, { skipsOptedOut, listId }: OptOutCheck): Promise<DoNotTextList> {
  const lists = await run.lookups.lists();
  const memory = lists.find((list) => idKey(list.listId) === idKey(listId ?? ''));
  if (memory) expectNotDoNotText(memory.columns, 'Remember In');
  return skipsOptedOut ? withLinks(run, []) : DoNotTextList.of(run);
}

/** False when the check can hold back nobody, which saves a campaign from reading its list. */
export async function mayHoldBack(run: Run, check: OptOutCheck): Promise<boolean> {
  const list = await open(run, check).catch(listFault);
  if (check.skipsOptedOut) return list.rows.length > 0 || check.listId !== undefined;
  return list.rows.some(({ phoneNumber }) => entryOf(list, phoneNumber)?.holdsAll);
}

/** Those of the numbers whom a send must leave alone, and why. An error means that nobody can tell. */
export function heldBack(
  run: Run,
  memories: Memories,
  phoneNumbers: string[],
  check: OptOutCheck,
): Promise<Map<string, Obstacle>> {
  async function find(): Promise<Map<string, Obstacle>> {
    const list = await open(run, check);
    const held = new Map<string, Obstacle>();
    if (check.skipsOptedOut) {
      const numbers = [...new Set(phoneNumbers)];
      const faults = await copyEarlierOptOuts(run, { memories, listId: check.listId }, numbers);
      for (const [number, fault] of faults) held.set(number, fault);
      await withLinks(run, numbers);
    }
    for (const number of phoneNumbers) {
      const entry = entryOf(list, number);
      if (entry && (entry.holdsAll || check.skipsOptedOut))
        held.set(number, entry.holdsAll ? ASKED : optedOut(check, entry));
    }
    return held;
  }
  return find().catch(listFault);
}

/** Why a sync must not put a number into a list, if it must not. `replaced` is the contact's number so far. */
export type WhyNotToAdd = (phoneNumber: string, replaced?: string) => Finding | undefined;

export async function notToAdd(run: Run): Promise<WhyNotToAdd> {
  const list = await DoNotTextList.of(run).catch(listFault);
  return (phoneNumber, replaced = phoneNumber) => {
    // A new number would take someone who said no out of that no's reach.
    const asked = [replaced, phoneNumber].find((number) => entryOf(list, number)?.holdsAll);
    if (asked) return { code: 'do_not_text', message: `${asked} asked for no texts` };
    const entry = entryOf(list, phoneNumber);
    if (!entry || (run.policy.has('addsOptedOut') && !entry.wasDeleted)) return undefined;
    return { code: 'opted_out', message: `${phoneNumber} opted out through an unsubscribe link` };
  };
}

/**
 * For a run that may have had nobody to check. The month's end clears the opt-outs of direct sends,
 * so they are copied now. A fault here fails no row, as the next run tries again.
 */
export async function noteOptOuts(run: Run, rows: Rows<SafeguardRow>): Promise<void> {
  const row = rows.find((one): one is SafeguardRow => !(one instanceof Error));
  if (run.dryRun || !row || !readsOptOuts(run, row)) return;
  await Promise.allSettled([jobsWithOptOuts(run).then((jobs) => jobs[0] && withLinks(run, []))]);
}
