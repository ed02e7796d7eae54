// How the Do Not Text list is stored. docs/internals/do-not-text.md describes it.

import { ENTRY_COLUMNS } from '../model/list-kinds';
import type { Fields } from '../outputs/shape';
import { holdsOf, NO_PLACE, type Noes, noNoes } from './noes';

export const LIST_NAME = 'DO NOT TEXT - never send to this list';
export const ID_PREFIX = 'sently-stop-';

const ALL_TEXTS = 'All texts';
const ALL_BY_CONSENT = 'All texts, until a sync has their yes';
const SOME_TEXTS = 'Texts with Skip Opted Out on';

/** Version 0.4 reads no Sources. It takes this for an opt-out whose job is gone, and so holds back offers. */
const SEE_SOURCES = 0;

export type Cells = Record<keyof typeof ENTRY_COLUMNS, string>;

/** A row that holds nobody back. */
export const BLANK_ROW: Cells = {
  since: '',
  reason: '',
  texts: SOME_TEXTS,
  record: 'v1',
  sources: '',
};

function readRecord(cell: string, noes: Noes): boolean {
  const [format, ...words] = (cell || 'v1').split(' ');
  for (const word of words) {
    const [, kind, jobId, count] = /^(job|lifted|read):(\d+)(?::(\d+))?$/.exec(word) ?? [];
    if (word === 'link') noes.isForGood = true;
    else if (word === 'deleted') noes.wasDeleted = true;
    else if (kind === 'read') noes.jobsRead.set(Number(jobId), Number(count));
    else if (kind) noes.jobs.set(Number(jobId), kind === 'job' ? 'holds' : 'lifted');
    else return false;
  }
  return format === 'v1';
}

/** Keeps an ID to one word, whatever it holds. */
const encode = (id: string): string => id.replace(/[%\s]/g, (one) => `%${one.charCodeAt(0)};`);

const decode = (word: string): string =>
  word.replace(/%(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));

function readSources(cell: string, noes: Noes): boolean {
  const [format, ...words] = (cell || 'v2').split(' ');
  for (const word of words) {
    const [, kind, rest = ''] = /^([a-z-]+):(.+)$/.exec(word) ?? [];
    const value = decode(rest);
    if (word === 'asked') noes.asked ??= 'offers';
    else if (word === 'waived') noes.wasWaived = true;
    else if (kind === 'no-offers') noes.consents.set(value, 'offers');
    else if (kind === 'no-texts') noes.consents.set(value, 'all');
    else if (kind === 'mark' || kind === 'waived-mark') noes.marks.set(value, kind === 'mark');
    else if (kind === 'waived-job' && /^\d+$/.test(value)) noes.jobs.set(Number(value), 'waived');
    else if (kind === 'id' || kind === 'former') noes.ids.set(value, kind === 'id');
    else if (kind === 'member') noes.keptOutOf.add(value);
    else return false;
  }
  return format === 'v2';
}

/** Undefined for a row that was edited, or written by a newer version. It holds back all texts. */
export function readNoes({ texts, record, sources }: Cells): Noes | undefined {
  const noes = noNoes();
  if (!readRecord(record, noes) || !readSources(sources, noes)) return undefined;
  // A Sources cell that was lost must not take its no with it.
  if (noes.jobs.delete(SEE_SOURCES) && sources === '') noes.isForGood = true;
  // Another run may have overwritten the word of a no, which its own run is about to put back.
  if (texts === ALL_BY_CONSENT && ![...noes.consents.values()].includes('all'))
    noes.consents.set(NO_PLACE, 'all');
  // Only a row that is wholly as the connector wrote it holds back less than everything.
  if (![SOME_TEXTS, ALL_BY_CONSENT].includes(texts) || record === '') noes.asked = 'all';
  return noes;
}

export function writeNoes(noes: Noes): Pick<Cells, 'texts' | 'record' | 'sources'> {
  const holds = holdsOf(noes);
  const isInSources = holds.some(
    ({ source, stops }) => source !== 'link' && (source !== 'request' || stops === 'offers'),
  );
  const jobs = [...noes.jobs];
  const record = [
    noes.isForGood && 'link',
    noes.wasDeleted && 'deleted',
    isInSources && `job:${SEE_SOURCES}`,
    ...jobs.map(([jobId, state]) => `${state === 'holds' ? 'job' : 'lifted'}:${jobId}`),
    ...[...noes.jobsRead].map(([jobId, count]) => `read:${jobId}:${count}`),
  ].filter(Boolean);
  const sources = [
    noes.asked === 'offers' && 'asked',
    noes.wasWaived && 'waived',
    ...[...noes.consents].map(
      ([key, stops]) =>
        key !== NO_PLACE && `${stops === 'all' ? 'no-texts' : 'no-offers'}:${encode(key)}`,
    ),
    ...[...noes.marks].map(([key, isOn]) => `${isOn ? 'mark' : 'waived-mark'}:${encode(key)}`),
    ...jobs.map(([jobId, state]) => state === 'waived' && `waived-job:${jobId}`),
    ...[...noes.ids].map(([id, isNow]) => `${isNow ? 'id' : 'former'}:${encode(id)}`),
    ...[...noes.keptOutOf].map((key) => `member:${encode(key)}`),
  ].filter(Boolean);
  const allTexts = noes.asked === 'all' ? ALL_TEXTS : ALL_BY_CONSENT;
  return {
    texts: holds[0]?.stops === 'all' ? allTexts : SOME_TEXTS,
    record: ['v1', ...record].join(' '),
    sources: sources.length > 0 ? ['v2', ...sources].join(' ') : '',
  };
}

export function cellsOf(fields: Fields): Cells {
  const cell = (name: string): string => {
    const key = name in fields ? name : Object.keys(fields).find((one) => isNamed(one, name));
    return String(fields[key ?? name] ?? '').trim();
  };
  const { since, reason, texts, record, sources } = ENTRY_COLUMNS;
  return {
    since: cell(since),
    reason: cell(reason),
    texts: cell(texts),
    record: cell(record),
    sources: cell(sources),
  };
}

/** Null clears a cell. */
export const toFields = (cells: Partial<Cells>): Fields =>
  Object.fromEntries(
    Object.entries(cells).map(([key, value]) => [ENTRY_COLUMNS[key as keyof Cells], value || null]),
  );

export const isNamed = (given: string, name: string): boolean =>
  given.trim().toLowerCase() === name.toLowerCase();

export const showSince = (time: number): string =>
  `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
