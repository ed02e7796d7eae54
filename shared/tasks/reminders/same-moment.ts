import type { Run } from '../run';
import { sendBulk } from '../send/send-bulk';
import type { Reminder } from './read';
import { toSendRow } from './send-row';

/**
 * Sending Hours can move several times of a booking to one moment, and they are then one reminder.
 * It may have gone under any of their keys, before the others were added. Gives each reminder the
 * key that the memory holds, if there is one, and leaves out those for which it gave no answer.
 */
export async function withKeysThatWent(run: Run, due: Reminder[]): Promise<Reminder[]> {
  const others = due.flatMap((reminder) =>
    reminder.otherTimingTexts.map((timingText) => ({ reminder, timingText })),
  );
  if (others.length === 0) return due;
  const { results } = await sendBulk(
    // A list counts the keys that a run brings for one number, and these are not to be sent.
    { ...run, dryRun: true, memoryLists: new Map() },
    others.map(({ reminder, timingText }) => ({
      ...toSendRow({ ...reminder, timingText }),
      maxRecipients: undefined,
      dailyLimit: undefined,
    })),
  );
  for (const [index, { reminder, timingText }] of others.entries()) {
    const outcome = results[index];
    if (outcome?.status === 'not_sent') reminder.result.reason = outcome.reason;
    if (outcome?.status === 'skipped' || outcome?.status === 'unknown')
      reminder.timingText = timingText;
  }
  return due.filter(({ result }) => result.reason === null);
}
