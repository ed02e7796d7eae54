import { faultOf } from '../errors';
import type { Finding } from '../errors/findings';
import { waysOut } from '../errors/ways-out';
import type { SafeguardRow } from '../fields/campaigns';
import { WITH_LINK } from '../fields/purpose';
import { sendFields } from '../fields/send';
import { ifReadable } from '../input/values';
import type { Memories } from '../memory';
import { idKey } from '../model/keys';
import { DO_NOT_TEXT, expectNotDoNotText } from '../model/list-kinds';
import type { Obstacle } from '../run/ledger';
import type { Rows, Run } from '../run/run';
import { DoNotTextList, listFault } from './do-not-text-list';
import { copyEarlierOptOuts } from './earlier-releases';
import { type Entry, entryOf, UNCHECKED } from './entries';
import { Links, mayHaveNewLinks } from './links';
import { type Hold, textsOf } from './noes';
import { readAhead, withOptOuts } from './refresh';

export interface OptOutCheck {
  skipsOptedOut: boolean;
  /** The purpose asked for it, so a reason has no Skip Opted Out to name. */
  isByPurpose?: boolean;
  /** The step's Remember In list, in which an earlier release may have stored opt-outs. */
  listId?: string;
}

/** What the person did, as in "this person …". */
export function whatTheyDid({ source, stops }: Hold): string {
  if (source === 'request') return `asked for no ${textsOf(stops)}`;
  if (source === 'consent') return `said no to ${textsOf(stops)} in a record that was synced`;
  return source === 'link' ? 'opted out through an earlier text' : 'is unsubscribed in a list';
}

function whyHeld(entry: Entry, { isByPurpose }: OptOutCheck): Finding {
  const [hold] = entry.holds;
  const label = entry.holdsAll ? DO_NOT_TEXT : isByPurpose ? 'Unsubscribed' : 'Skip Opted Out';
  return {
    code: entry.code,
    message: `${label}: this person ${whatTheyDid(hold)}.${hold.source === 'request' ? waysOut.lift : ''}`,
    ...(entry.isUnchecked && { caveat: UNCHECKED }),
  };
}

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
  return skipsOptedOut ? withOptOuts(run) : DoNotTextList.of(run);
}

/** False when the check can hold back nobody, which saves a campaign from reading its list. */
export async function mayHoldBack(run: Run, check: OptOutCheck): Promise<boolean> {
  const list = await open(run, check).catch(listFault);
  if (check.skipsOptedOut) return !list.isEmpty || check.listId !== undefined;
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
      await withOptOuts(run, numbers);
    }
    for (const number of phoneNumbers) {
      const entry = entryOf(list, number);
      if (entry && (entry.holdsAll || check.skipsOptedOut)) held.set(number, whyHeld(entry, check));
    }
    return held;
  }
  return find().catch(listFault);
}

/**
 * For a run that may have had nobody to check. The month's end clears the opt-outs of direct sends,
 * so they are copied now. A fault here fails no row, as the next run tries again: it gives a warning.
 */
export async function noteOptOuts(
  run: Run,
  rows: Rows<SafeguardRow>,
): Promise<Finding | undefined> {
  const row = rows.find((one): one is SafeguardRow => !(one instanceof Error));
  if (run.dryRun || !row || !readsOptOuts(run, row)) return undefined;
  try {
    if (await mayHaveNewLinks(run)) await Links.of(run, await DoNotTextList.of(run));
    return undefined;
  } catch (error) {
    const message = `New opt-outs could not be copied to the ${DO_NOT_TEXT} list, and the month's end may clear them. The next run tries again. ${faultOf(error)}`;
    return { code: 'not_checked', message };
  }
}
