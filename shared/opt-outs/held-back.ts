import { ifReadable } from '../input/values';
import type { Memories } from '../memory';
import { idKey } from '../model/keys';
import { expectNotDoNotText } from '../model/list-kinds';
import type { Rows, Run } from '../run/run';
import type { HeldBack, OptOutCheck, SafeguardRow } from '../sending/safeguards/rule';
import { skipsOptedOut } from '../sending/safeguards/said-no';
import { DoNotTextList } from './do-not-text-list';
import { copyEarlierOptOuts, entryOf, listFault, withLinks } from './entries';
import { jobsWithOptOuts } from './jobs';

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

/** Those of the numbers whom a send must leave alone, and why. */
export function heldBack(
  run: Run,
  memories: Memories,
  phoneNumbers: string[],
  check: OptOutCheck,
): Promise<Map<string, HeldBack>> {
  async function find(): Promise<Map<string, HeldBack>> {
    const list = await open(run, check);
    const held = new Map<string, HeldBack>();
    if (check.skipsOptedOut) {
      const numbers = [...new Set(phoneNumbers)];
      const faults = await copyEarlierOptOuts(run, { memories, listId: check.listId }, numbers);
      for (const [number, fault] of faults) held.set(number, fault);
      await withLinks(run, numbers);
    }
    for (const number of phoneNumbers) {
      const entry = entryOf(list, number);
      if (entry && (entry.holdsAll || check.skipsOptedOut))
        held.set(number, entry.holdsAll ? 'asked' : 'optedOut');
    }
    return held;
  }
  return find().catch(listFault);
}

/** Why a sync must not put a number into a list, if it must not. `replaced` is the contact's number so far. */
export type WhyNotToAdd = (phoneNumber: string, replaced?: string) => string | undefined;

export async function notToAdd(run: Run): Promise<WhyNotToAdd> {
  const list = await DoNotTextList.of(run).catch(listFault);
  return (phoneNumber, replaced) => {
    // The person said no, and a new number would take them out of its reach.
    if (replaced && entryOf(list, replaced)?.holdsAll) return `${replaced} asked for no texts`;
    const entry = entryOf(list, phoneNumber);
    if (entry?.holdsAll) return `${phoneNumber} asked for no texts`;
    // Older steps have always added someone who opted out of another list, where their mark stays.
    const counts = entry && (run.strictChecks || entry.wasDeleted);
    return counts ? `${phoneNumber} opted out through an unsubscribe link` : undefined;
  };
}

/**
 * For a run that may have had nobody to check. The month's end clears the opt-outs of direct sends,
 * so they are copied now. A fault here fails no row, as the next run tries again.
 */
export async function noteOptOuts(run: Run, rows: Rows<SafeguardRow>): Promise<void> {
  const row = rows.find((one): one is SafeguardRow => !(one instanceof Error));
  if (run.dryRun || !row || !ifReadable(() => skipsOptedOut(row))) return;
  await Promise.allSettled([jobsWithOptOuts(run).then((jobs) => jobs[0] && withLinks(run, []))]);
}
