// The service shows opt-outs in its jobs and its lists. These bring them into the Do Not Text list.

import { StoppedError } from '../errors';
import { ranOutOfTime } from '../resources/contact-pages';
import type { Run } from '../run/run';
import { DoNotTextList } from './do-not-text-list';
import { jobsWithOptOuts } from './jobs';
import { Links } from './links';
import { readMarks } from './marks';
import { TooLongError } from './stored-rows';

/** Starts the reads that a send will need, so that they go side by side with its others. */
export function readAhead(run: Run, skipsOptedOut: boolean): void {
  void Promise.allSettled([DoNotTextList.of(run), skipsOptedOut && jobsWithOptOuts(run)]);
}

/** The list, with every new opt-out. The links of these numbers are checked for a new subscription. */
export async function withOptOuts(run: Run, phoneNumbers: string[] = []): Promise<DoNotTextList> {
  readAhead(run, true);
  const list = await DoNotTextList.of(run);
  try {
    const links = await Links.of(run, list);
    await readMarks(run, list);
    await links.recheck(phoneNumbers);
  } catch (error) {
    if (error instanceof TooLongError || !ranOutOfTime(error, run.client.api)) throw error;
    throw new StoppedError(
      `Time ran out while new opt-outs were copied to Do Not Text. ${list.hasWritten ? 'Those so far are saved: replay the step, and it gets further.' : 'None was saved, so a replay helps only if SentlyPlus was slow.'}`,
    );
  }
  return list;
}
