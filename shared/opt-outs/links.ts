import { chunk, mapLimited } from '../model/batching';
import { phoneKey } from '../model/keys';
import type { Job } from '../resources/jobs';
import type { Run } from '../run/run';
import { type Change, type DoNotTextList, linkKey, type Row } from './do-not-text-list';
import {
  hasOptedOut,
  holdsAllTexts,
  type LinkRecord,
  readRecord,
  showSince,
  SOME_TEXTS,
  writeRecord,
} from './format';
import { JobOptOuts, jobsWithOptOuts } from './jobs';

/** A step that runs out of time keeps the portions that it has finished. */
const JOBS_PER_PORTION = 64;
/** The service names no limit for a cell. */
const MOST_JOBS_READ_IN_A_ROW = 40;
/** With less time than this left, an opt-out holds without a check for a new subscription. */
const TIME_TO_SEND_MS = 18_000;

type Edit = (record: LinkRecord) => void;

/** Edits to the link records of several numbers, which are saved together. */
export class LinkEdits {
  private readonly byKey = new Map<string, { phoneNumber: string; edits: Edit[]; at: number }>();

  constructor(private readonly now: number) {}

  add(phoneNumber: string, edit: Edit, at?: string | null): void {
    const key = phoneKey(phoneNumber);
    const own = this.byKey.get(key) ?? {
      phoneNumber,
      edits: [],
      at: Date.parse(at ?? '') || this.now,
    };
    this.byKey.set(key, own);
    own.edits.push(edit);
  }

  /** Gives the numbers that the service refused. */
  saveIn(list: DoNotTextList): Promise<Set<string>> {
    const changes = [...this.byKey.values()].map(({ phoneNumber, edits, at }): [string, Change] => [
      phoneNumber,
      (row) => {
        const record = readRecord(row?.record ?? '');
        // A record that can't be read holds everything back already.
        if (!record || (row?.texts === SOME_TEXTS && holdsAllTexts(row))) return undefined;
        const held = hasOptedOut(record);
        for (const edit of edits) edit(record);
        const [cell, holds] = [writeRecord(record), hasOptedOut(record)];
        if (row && cell === (row.record || 'v1')) return undefined;
        // A link never weakens an entry for all texts, nor rewords it.
        if (row && (holdsAllTexts(row) || holds === held)) return { record: cell };
        const reason = holds ? 'Used an unsubscribe link' : 'Subscribed again';
        return { record: cell, since: showSince(at), reason, ...(!row && { texts: SOME_TEXTS }) };
      },
    ]);
    return list.change(new Map(changes));
  }
}

/** Keeps the list in step with the opt-outs that the account's jobs show. */
export class Links {
  private readonly service: JobOptOuts;

  private constructor(
    private readonly run: Run,
    private readonly list: DoNotTextList,
    private readonly jobs: Map<number, Job>,
  ) {
    this.service = new JobOptOuts(run);
  }

  /** Copies the new opt-outs, once for each run. */
  static of(run: Run, list: DoNotTextList): Promise<Links> {
    return run.lookups.answer('opt-outs by link', async () => {
      const jobs = await jobsWithOptOuts(run);
      const links = new Links(run, list, new Map(jobs.map((job) => [job.jobId, job])));
      const read = new Set(
        (jobs.length > 0 ? list.rows : []).flatMap(({ record }) =>
          [...(readRecord(record)?.jobsRead ?? [])].map(String),
        ),
      );
      const unread = jobs.filter((job) => !read.has(String([job.jobId, job.unsubscribedCount])));
      for (const portion of chunk(unread, JOBS_PER_PORTION)) await links.copy(portion);
      return links;
    });
  }

  /** Lifts the opt-outs of those whose contact is subscribed again, and restores those that came back. */
  async recheck(phoneNumbers: string[]): Promise<void> {
    const { now, deadline = Infinity } = this.run.client.api.runtime;
    const edits = new LinkEdits(this.run.now);
    const questions = phoneNumbers.flatMap((number) =>
      this.list.rowsOf(number).flatMap(({ record }) =>
        [...(readRecord(record)?.jobs ?? [])].flatMap(([jobId, held]) => {
          const job = this.jobs.get(jobId);
          return job ? { number, job, held } : [];
        }),
      ),
    );
    await mapLimited(questions, this.run.concurrency, async ({ number, job, held }) => {
      const unchecked = (): [] => (this.list.unchecked.add(linkKey(number, job.jobId)), []);
      const shown = this.run.lookups.isSurelyDirectSend(job).then((isDirect) => {
        if (held && isDirect) return [];
        const isLate = deadline - now() < TIME_TO_SEND_MS;
        return held && isLate ? unchecked() : this.service.of(job, number);
      });
      // An opt-out stands unless the service proves otherwise.
      const [optOut] = await (held ? shown.catch(unchecked) : shown);
      if (optOut?.isUnchecked) unchecked();
      if (optOut && optOut.holds !== held)
        edits.add(number, ({ jobs }) => jobs.set(job.jobId, optOut.holds));
    });
    await edits.saveIn(this.list);
  }

  /** A job is marked as read together with its last opt-out, once all its others are saved. */
  private async copy(jobs: Job[]): Promise<void> {
    const { list, run } = this;
    const shown = await mapLimited(jobs, run.concurrency, async (job) => ({
      job,
      optOuts: await this.service.of(job),
    }));
    const [first, last] = [new LinkEdits(run.now), new LinkEdits(run.now)];
    for (const { job, optOuts } of shown) {
      for (const [index, { phoneNumber, holds, at }] of optOuts.entries()) {
        const edits = index < optOuts.length - 1 ? first : last;
        edits.add(phoneNumber, ({ jobs }) => jobs.set(job.jobId, holds), at);
      }
    }
    const refused = await first.saveIn(list);
    for (const { job, optOuts } of shown) {
      if (optOuts.some(({ phoneNumber }) => refused.has(phoneNumber))) continue;
      // A job whose contacts were all deleted shows nobody, so any row carries its mark.
      const carrier = optOuts.at(-1) ?? this.anyRowFor(job);
      if (carrier) last.add(carrier.phoneNumber, (record) => this.markAsRead(record, job));
    }
    await last.saveIn(list);
  }

  private anyRowFor({ jobId }: Job): Row | undefined {
    const rows = this.list.rows.filter((row) => !holdsAllTexts(row));
    return rows[jobId % rows.length];
  }

  private markAsRead({ jobsRead }: LinkRecord, { jobId, unsubscribedCount }: Job): void {
    for (const known of jobsRead.keys()) if (!this.jobs.has(known)) jobsRead.delete(known);
    if (jobsRead.has(jobId) || jobsRead.size < MOST_JOBS_READ_IN_A_ROW)
      jobsRead.set(jobId, unsubscribedCount);
  }
}
