// What became of earlier tellings, as their jobs show it.

import { hasStarted } from '../../delivery/judge';
import { ApiError, faultOf, SentlyPlusError } from '../../errors';
import { Memories } from '../../memory';
import { EarlierJobs } from '../../memory/earlier-jobs';
import type { Telling } from '../../memory/states/telling';
import { PromiseCache } from '../../model/cache';
import { DAY_MS } from '../../model/time';
import { heldBack } from '../../opt-outs/held-back';
import { whyNothingWasSent } from '../../resources/jobs';
import type { Run } from '../../run/run';
import type { Change } from './change';
import { type Heard, isOutdated } from './rule';

export class Hearing {
  readonly jobs: EarlierJobs;
  private readonly cancels = new PromiseCache<number, boolean>();

  constructor(private readonly run: Run) {
    this.jobs = new EarlierJobs(run.client);
  }

  /** Those that provably did not go come back as void. It throws if the change has to wait for a later run. */
  async of(change: Change, tellings: Telling[]): Promise<Heard[]> {
    const heard: Heard[] = [];
    // Nothing before a text that went can be the last.
    for (const telling of tellings.toReversed()) {
      const mayCancel = !isOutdated(change, tellings.at(-1));
      const one = await this.check(change, telling, mayCancel);
      heard.unshift(one);
      if (one.fate === 'went') break;
    }
    return heard;
  }

  private async check(change: Change, telling: Telling, mayCancel: boolean): Promise<Heard> {
    const { fate, jobId, at, cancelledIfGoneBefore } = telling;
    if (fate !== 'taken' || jobId === undefined) return { ...telling, isInDoubt: fate !== 'went' };
    const jobDay = Math.floor(at / DAY_MS);
    const job = await this.jobs.stateOf({ jobId, jobDay, cancelledIfGoneBefore });
    const seen = typeof job === 'object' ? job : undefined;
    if (job === 'cancelled' || (seen && whyNothingWasSent(seen)))
      return { ...telling, fate: 'void' };
    if (seen?.status === 'failed') return { ...telling, isInDoubt: true };
    if (seen && hasStarted(seen)) return { ...telling, fate: 'went' };

    const isWaiting = at > this.run.client.api.runtime.now();
    const isOld = mayCancel && telling.state !== change.state;
    if (isWaiting && (isOld || (await this.saidNo(change))))
      return (await this.cancel(change, jobId)) ? { ...telling, fate: 'void' } : telling;
    if (job !== 'unread') return telling;
    const message = `Job ${jobId} could not be read, so it is not known whether it sent the last text about this.`;
    // An alert in doubt would go at every run until the job can be read.
    return {
      ...telling,
      isInDoubt: !change.tellsInDoubt,
      caveat: { code: 'not_checked', message },
    };
  }

  private async saidNo({ phoneNumber, skipsOptedOut }: Change): Promise<boolean> {
    const { run } = this;
    return (await heldBack(run, new Memories(run, 0), [phoneNumber], { skipsOptedOut })).size > 0;
  }

  /** A text that waits for Sending Hours would bring old news, perhaps after the new, or reach someone who said no. */
  private cancel(change: Change, jobId: number): Promise<boolean> {
    const { client, dryRun } = this.run;
    const waited = `Job ${jobId} was waiting to send an earlier text about this, and`;
    const note = (what: string): unknown =>
      change.warnings.push({ code: 'scheduled', message: `${waited} ${what}.` });
    return this.cancels.get(jobId, async () => {
      try {
        if (!dryRun) await client.jobs.cancel(jobId);
        note(dryRun ? 'would be cancelled' : 'was cancelled');
        // The new text takes its place in the Daily Limit.
        change.goesUncounted = true;
        return true;
      } catch (error) {
        if (!(error instanceof ApiError) || error.transient)
          throw new SentlyPlusError(
            `${waited} could not be cancelled, so this was not sent. ${faultOf(error)}`,
          );
        note('could not be cancelled, so it still goes, perhaps after a newer one');
        return false;
      }
    });
  }
}
