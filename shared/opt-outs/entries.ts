import { notDone } from '../errors';
import type { Finding } from '../errors/findings';
import type { Memories } from '../memory';
import { DO_NOT_TEXT } from '../model/list-kinds';
import type { Run } from '../run/run';
import { DoNotTextList, linkKey } from './do-not-text-list';
import { earlierOptOuts } from './earlier-releases';
import { hasOptedOut, holdsAllTexts, type LinkRecord, readRecord } from './format';
import { jobsWithOptOuts } from './jobs';
import { LinkEdits, Links } from './links';

/** What a number's rows say, taken together. */
export interface Entry {
  phoneNumber: string;
  /** The person asked for no texts, and did not just use a link. */
  holdsAll: boolean;
  hasOptedOut: boolean;
  /** They may have subscribed again: no opt-out of theirs could be checked. */
  isUnchecked: boolean;
  wasDeleted: boolean;
  since: string | null;
  reason: string | null;
}

export const UNCHECKED: Finding = {
  code: 'not_checked',
  message:
    'The step could not find out whether this person has subscribed again, so their opt-out still holds.',
};

export function entryOf(list: DoNotTextList, phoneNumber: string): Entry | undefined {
  const rows = list.rowsOf(phoneNumber);
  if (rows.length === 0) return undefined;
  const linked = rows.flatMap((row) => {
    const record = readRecord(row.record);
    return record && hasOptedOut(record) ? { row, record } : [];
  });
  const asked = rows.find(holdsAllTexts);
  const row = asked ?? linked[0]?.row;
  if (!row) return undefined;
  const isCertain = ({ isForGood, jobs }: LinkRecord): boolean =>
    isForGood ||
    [...jobs].some(([jobId, holds]) => holds && !list.unchecked.has(linkKey(phoneNumber, jobId)));
  return {
    phoneNumber,
    holdsAll: asked !== undefined,
    hasOptedOut: linked.length > 0,
    isUnchecked: !asked && !linked.some(({ record }) => isCertain(record)),
    wasDeleted: linked.some(({ record }) => record.wasDeleted),
    since: row.since || null,
    reason: row.reason || null,
  };
}

export function listFault(thrown: unknown): never {
  throw notDone(
    `The ${DO_NOT_TEXT} list could not be read or written, so the step stopped.`,
    thrown,
  );
}

/** Starts the reads that a send will need, so that they go side by side with its others. */
export function readAhead(run: Run, skipsOptedOut: boolean): void {
  void Promise.allSettled([DoNotTextList.of(run), skipsOptedOut && jobsWithOptOuts(run)]);
}

/** The list, with the opt-outs by link of these numbers as the service shows them now. */
export async function withLinks(run: Run, phoneNumbers: string[]): Promise<DoNotTextList> {
  readAhead(run, true);
  const list = await DoNotTextList.of(run);
  await (await Links.of(run, list)).recheck(phoneNumbers);
  return list;
}

/** Copies what the step's memory holds for these numbers. Gives those whose row there can't be read. */
export async function copyEarlierOptOuts(
  run: Run,
  memory: { memories: Memories; listId?: string },
  phoneNumbers: string[],
): Promise<Map<string, Error>> {
  const list = await withLinks(run, []);
  const jobsOf = (number: string): number[] =>
    list.rowsOf(number).flatMap(({ record }) => [...(readRecord(record)?.jobs.keys() ?? [])]);
  const [edits, faults] = [new LinkEdits(run.now), new Map<string, Error>()];
  for (const [number, found] of await earlierOptOuts(run, memory, phoneNumbers, jobsOf)) {
    if (found instanceof Error) faults.set(number, found);
    else
      edits.add(number, (record) => {
        record.isForGood ||= found.length === 0;
        for (const jobId of found) if (!record.jobs.has(jobId)) record.jobs.set(jobId, true);
      });
  }
  await edits.saveIn(list);
  return faults;
}
