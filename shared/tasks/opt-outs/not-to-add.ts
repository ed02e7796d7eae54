import type { Run } from '../run';
import { DoNotTextList } from './do-not-text-list';
import { entryOf, listFault } from './entries';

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
