import type { Memories } from '../../memory';
import { idKey } from '../../model/keys';
import type { HeldBack, OptOutCheck } from '../../safeguards/rule';
import type { Run } from '../run';
import { DoNotTextList } from './do-not-text-list';
import { copyEarlierOptOuts, entryOf, listFault, withLinks } from './entries';
import { expectNotDoNotText } from './format';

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
