// What is stored of the texts about one thing. docs/internals/last-states.md has the format.

import { InputError } from '../../errors';
import type { Finding } from '../../errors/findings';

/** One text about one thing, to one person. */
export interface Telling {
  /** Names the reservation that wrote it. */
  owner: string;
  /** A hash. */
  state: string;
  isNormal: boolean;
  /**
   * reserved: its request is under way. doubt: nobody knows whether it was taken. taken: its job may
   * still send nothing. went: its job has started. void: it did not go, and is never stored.
   */
  fate: 'reserved' | 'doubt' | 'taken' | 'went' | 'void';
  /** When it went, or is due. */
  at: number;
  /** When the thing had this state. */
  asOf: number;
  /** That time is the row's Changed At, and not its run's. */
  isDated: boolean;
  jobId?: number;
  /** A job that is missing before this time was cancelled. */
  cancelledIfGoneBefore?: number;
}

/** What one person is told about. */
export interface Thing {
  phoneNumber: string;
  about: string;
}

/** Gives the tellings to store, if they have to change. It is asked again after a write. */
export type Edit<T> = (stored: Telling[], thing: T) => Promise<Telling[] | undefined>;

/** Keeps each thing's last tellings, oldest first. An Error in an answer concerns that thing alone. */
export interface StateStore {
  /** Equal for stores whose writes for one number have to take turns. */
  scope: string;
  /** Equal for steps that share their things. */
  space: string;
  /** How many things one run may have for one number. */
  mostThings: number;
  /** The count for Daily Limit is there too, and fails with it. */
  holdsCount?: boolean;
  /** The things whose state a read could not share with other steps, each with its warning. */
  unshared?: Map<Thing, Finding>;
  read(things: Thing[]): Promise<(Telling[] | Error)[]>;
  /** For a preview: throws if the store is known to refuse writes. */
  expectRoom?(): Promise<void>;
  /** `isContested`: other runs may want the same, so the store makes sure that this write stands. */
  update<T extends Thing>(things: T[], edit: Edit<T>, isContested: boolean): Promise<Map<T, Error>>;
  /** Why a later run might repeat a text to this person. */
  warningFor?(thing: Thing): string | undefined;
}

const FATES = ['reserved', 'doubt', 'taken', 'went'] as const;

const WORD = /^([rdtw])(n?c?):([\w-]+):([\w-]+):([0-9a-z]+):([0-9a-z]+)(?::([0-9a-z]+)){0,2}$/;

export const unreadable = (where: string, fix: string): InputError =>
  new InputError(
    'Memory',
    `this person's last states in ${where} were edited, or written by a newer version of the connector. Update the connector${fix}.`,
  );

function readTelling(word: string): Telling | undefined {
  const fate = FATES.find((one) => one[0] === word[0]);
  if (!fate || !WORD.test(word)) return undefined;
  const [flags = '', owner = '', state = '', ...numbers] = word.split(':');
  const [at = 0, asOf = 0, jobId, cancelledIfGoneBefore] = numbers.map((one) => parseInt(one, 36));
  const [isNormal, isDated] = [flags.includes('n'), flags.includes('c')];
  return { owner, state, isNormal, isDated, fate, at, asOf, jobId, cancelledIfGoneBefore };
}

export function readTellings(text: string): Telling[] | undefined {
  const tellings = text.split(',').map(readTelling);
  return tellings.every((one) => one !== undefined) ? tellings : undefined;
}

function writeTelling(telling: Telling): string {
  const { fate, isNormal, isDated, owner, state, at, asOf, jobId, cancelledIfGoneBefore } = telling;
  const flags = `${fate[0]}${isNormal ? 'n' : ''}${isDated ? 'c' : ''}`;
  const numbers = [at, asOf, ...(fate === 'taken' ? [jobId, cancelledIfGoneBefore] : [])];
  const words = numbers.flatMap((one) => (one === undefined ? [] : Math.ceil(one).toString(36)));
  return [flags, owner, state, ...words].join(':');
}

export const writeTellings = (tellings: Telling[]): string => tellings.map(writeTelling).join(',');
