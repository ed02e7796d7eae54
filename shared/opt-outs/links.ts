import { chunk, mapLimited } from '../model/batching';
import type { Job } from '../resources/jobs';
import type { Run } from '../run/run';
import type { DoNotTextList } from './do-not-text-list';
import { Edits, isLate } from './edits';
import { linkKey, noesOf, rowsWith } from './entries';
import { showSince } from './format';
import { jobsWithOptOuts, optOutsOf } from './jobs';
import { type Noes, noteLink } from './noes';

/** A step that runs out of time keeps the portions that it has finished. */
const JOBS_PER_PORTION = 64;
/** The service names no limit for a cell. */
const MOST_JOBS_READ_IN_A_ROW = 40;

const countOf = ({ jobId, unsubscribedCount }: Job): string => String([jobId, unsubscribedCount]);

/** By account: the jobs whose opt-outs this process has seen in the list, each with its count. */
class CopiedJobs extends Map<string, Set<string>> {}

/** Answers without the list's rows, which an idle run would otherwise read every few minutes. */
export async function mayHaveNewLinks(run: Run): Promise<boolean> {
  const copied = run.store && run.process.kept(CopiedJobs).get(run.client.account);
  return (await jobsWithOptOuts(run)).some((job) => !copied?.has(countOf(job)));
}

/** Keeps the list in step with the opt-outs that the account's jobs show. */
export class Links {
  private constructor(
    private readonly run: Run,
    private readonly list: DoNotTextList,
    private readonly jobs: Map<number, Job>,
  ) {}

  /** Copies the new opt-outs, once for each run. */
  static of(run: Run, list: DoNotTextList): Promise<Links> {
    return run.lookups.answer('opt-outs by link', async () => {
      const jobs = await jobsWithOptOuts(run);
      const links = new Links(run, list, new Map(jobs.map((job) => [job.jobId, job])));
      const stamped = jobs.length > 0 ? rowsWith(list, / read:/) : [];
      const read = new Set(stamped.flatMap(([, { jobsRead }]) => [...jobsRead].map(String)));
      const unread = jobs.filter((job) => !read.has(countOf(job)));
      for (const portion of chunk(unread, JOBS_PER_PORTION)) await links.copy(portion);
      if (run.store && !run.dryRun)
        run.process.kept(CopiedJobs).set(run.client.account, new Set(jobs.map(countOf)));
      return links;
    });
  }

  /** Lifts the opt-outs of those whose contact is subscribed again, and restores those that came back. */
  async recheck(phoneNumbers: string[]): Promise<void> {
    const { list, run } = this;
    const edits = new Edits(run, list);
    const questions = phoneNumbers.flatMap((number) => {
      const rows = list.rowsOf(number);
      return (rows.length > 0 ? [...noesOf(rows).jobs] : []).flatMap(([jobId, state]) => {
        const job = this.jobs.get(jobId);
        return job ? { number, job, isShown: state !== 'lifted' } : [];
      });
    });
    await mapLimited(questions, run.concurrency, async ({ number, job, isShown }) => {
      const unchecked = (): [] => (list.unchecked.add(linkKey(number, job.jobId)), []);
      const shown = run.lookups.isSurelyDirectSend(job).then((isDirect) => {
        if (isShown && isDirect) return [];
        return isShown && isLate(run) ? unchecked() : optOutsOf(run, job, number);
      });
      // An opt-out stands unless the service proves otherwise.
      const [optOut] = await (isShown ? shown.catch(unchecked) : shown);
      if (optOut?.isUnchecked) unchecked();
      if (optOut && optOut.holds !== isShown)
        edits.add(number, (noes) => noteLink(noes, job.jobId, optOut.holds));
    });
    await edits.save();
  }

  /** A job is marked as read together with its last opt-out, once all its others are saved. */
  private async copy(jobs: Job[]): Promise<void> {
    const { list, run } = this;
    const shown = await mapLimited(jobs, run.concurrency, async (job) => ({
      job,
      optOuts: await optOutsOf(run, job),
    }));
    const [first, last] = [new Edits(run, list), new Edits(run, list)];
    for (const { job, optOuts } of shown) {
      for (const [index, { phoneNumber, holds, at }] of optOuts.entries()) {
        const edits = index < optOuts.length - 1 ? first : last;
        const since = at && showSince(Date.parse(at));
        edits.add(phoneNumber, (noes) => noteLink(noes, job.jobId, holds), { since });
      }
    }
    const refused = await first.save();
    let linked: [string, Noes][] | undefined;
    for (const { job, optOuts } of shown) {
      if (optOuts.some(({ phoneNumber }) => refused.has(phoneNumber))) continue;
      let carrier = optOuts.at(-1)?.phoneNumber;
      if (!carrier) {
        // A job whose contacts were all deleted shows nobody, so any row of a link carries its mark.
        linked ??= rowsWith(list, / (link|(job|lifted):[1-9])/);
        carrier = linked[job.jobId % linked.length]?.[0];
      }
      if (carrier) last.add(carrier, (noes) => this.markAsRead(noes, job));
    }
    await last.save();
  }

  private markAsRead({ jobsRead }: Noes, { jobId, unsubscribedCount }: Job): void {
    for (const known of jobsRead.keys()) if (!this.jobs.has(known)) jobsRead.delete(known);
    if (jobsRead.has(jobId) || jobsRead.size < MOST_JOBS_READ_IN_A_ROW)
      jobsRead.set(jobId, unsubscribedCount);
  }
}
