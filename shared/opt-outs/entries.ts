import type { Code, Finding } from '../errors/findings';
import { phoneKey } from '../model/keys';
import type { DoNotTextList } from './do-not-text-list';
import { type Cells, readNoes } from './format';
import { codeOf, type Hold, holdsOf, inherit, type Noes, noNoes } from './noes';

/** What a number's rows say, taken together. */
export interface Entry {
  phoneNumber: string;
  /** The strongest first. */
  holds: [Hold, ...Hold[]];
  holdsAll: boolean;
  code: Code;
  /** They may have subscribed again: only links hold, and none could be checked. */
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

export const linkKey = (phoneNumber: string, jobId: number): string =>
  `${phoneKey(phoneNumber)} ${jobId}`;

const noesIn = (row: Cells): Noes => readNoes(row) ?? { ...noNoes(), asked: 'all' };

/** A number has several rows if several lists count, or if one has it in two spellings. */
export function noesOf(rows: readonly Cells[]): Noes {
  const [all = noNoes(), ...others] = rows.map(noesIn);
  for (const other of others) inherit(all, other);
  return all;
}

export function entryOf(
  list: DoNotTextList,
  phoneNumber: string,
  rows: readonly Cells[] = list.rowsOf(phoneNumber),
): Entry | undefined {
  if (rows.length === 0) return undefined;
  const noes = noesOf(rows);
  const [first, ...others] = holdsOf(noes);
  if (!first) return undefined;
  const row = rows.length > 1 ? rows.find((one) => first.isIn(noesIn(one))) : rows[0];
  const isOnlyLink = first.source === 'link' && others.length === 0 && !noes.isForGood;
  const isDoubted = ([jobId, state]: [number, string]): boolean =>
    state !== 'holds' || list.unchecked.has(linkKey(phoneNumber, jobId));
  return {
    phoneNumber,
    holds: [first, ...others],
    holdsAll: first.stops === 'all',
    code: codeOf(first),
    isUnchecked: isOnlyLink && [...noes.jobs].every(isDoubted),
    wasDeleted: noes.wasDeleted,
    since: row?.since || null,
    reason: row?.reason || null,
  };
}

/** Each number whose row has a word of this kind, with what that row knows. A long list has few. */
export const rowsWith = (list: DoNotTextList, word: RegExp): [string, Noes][] =>
  list.rows
    .filter(({ record, sources }) => word.test(sources) || word.test(record))
    .map((row) => [row.phoneNumber, noesIn(row)]);

/** The numbers that each Custom ID has had. */
export function numbersById(list: DoNotTextList): Map<string, string[]> {
  const numbers = new Map<string, string[]>();
  for (const [number, { ids }] of rowsWith(list, / (id|former):/))
    for (const id of ids.keys()) if (!numbers.get(id)?.push(number)) numbers.set(id, [number]);
  return numbers;
}
