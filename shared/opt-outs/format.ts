// How the Do Not Text list is stored. docs/internals/do-not-text.md describes it.

import { ENTRY_COLUMNS } from '../model/list-kinds';
import type { Fields } from '../outputs/shape';

export const LIST_NAME = 'DO NOT TEXT - never send to this list';
export const ID_PREFIX = 'sently-stop-';

export const ALL_TEXTS = 'All texts';
export const SOME_TEXTS = 'Texts with Skip Opted Out on';

/** What the connector knows of a number's unsubscribe links. */
export interface LinkRecord {
  /** The jobs that they opted out through. False once that contact is subscribed again. */
  jobs: Map<number, boolean>;
  /** They opted out through no known job, so nothing can lift it. */
  isForGood: boolean;
  /** The connector deleted their contact, and with it the service's own mark. */
  wasDeleted: boolean;
  /** Jobs whose opt-outs are all in the list, each with how many it counted then. */
  jobsRead: Map<number, number>;
}

export const hasOptedOut = ({ jobs, isForGood }: LinkRecord): boolean =>
  isForGood || [...jobs.values()].includes(true);

/** Undefined for a cell that was edited, or written by a newer version. */
export function readRecord(cell: string): LinkRecord | undefined {
  const record = { jobs: new Map(), isForGood: false, wasDeleted: false, jobsRead: new Map() };
  const [format, ...words] = (cell || 'v1').split(' ');
  if (format !== 'v1') return undefined;
  for (const word of words) {
    const [, kind, jobId, count] = /^(job|lifted|read):(\d+)(?::(\d+))?$/.exec(word) ?? [];
    if (word === 'link') record.isForGood = true;
    else if (word === 'deleted') record.wasDeleted = true;
    else if (kind === 'read') record.jobsRead.set(Number(jobId), Number(count));
    else if (kind) record.jobs.set(Number(jobId), kind === 'job');
    else return undefined;
  }
  return record;
}

export const writeRecord = ({ jobs, isForGood, wasDeleted, jobsRead }: LinkRecord): string =>
  [
    'v1',
    ...(isForGood ? ['link'] : []),
    ...(wasDeleted ? ['deleted'] : []),
    ...[...jobs].map(([jobId, holds]) => `${holds ? 'job' : 'lifted'}:${jobId}`),
    ...[...jobsRead].map(([jobId, count]) => `read:${jobId}:${count}`),
  ].join(' ');

export type Cells = Record<keyof typeof ENTRY_COLUMNS, string>;

export const NO_CELLS: Cells = { since: '', reason: '', texts: '', record: '' };

export function cellsOf(fields: Fields): Cells {
  const cell = (name: string): string => {
    const key = name in fields ? name : Object.keys(fields).find((one) => isNamed(one, name));
    return String(fields[key ?? name] ?? '').trim();
  };
  const { since, reason, texts, record } = ENTRY_COLUMNS;
  return { since: cell(since), reason: cell(reason), texts: cell(texts), record: cell(record) };
}

export const isNamed = (given: string, name: string): boolean =>
  given.trim().toLowerCase() === name.toLowerCase();

/** Only a row that is wholly as the connector wrote it holds back less than everything. */
export const holdsAllTexts = ({ texts, record }: Cells): boolean =>
  texts !== SOME_TEXTS || record === '' || readRecord(record) === undefined;

export const showSince = (time: number): string =>
  `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
