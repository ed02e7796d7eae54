// What a number's row knows: each no with where it came from, so that a source lifts only its own.

import type { Code } from '../errors/findings';
import { idKey } from '../model/keys';

export type Stops = 'offers' | 'all';

/** `lifted`: the contact is subscribed again. `waived`: Remove from Do Not Text lifted it. */
export type LinkState = 'holds' | 'lifted' | 'waived';

export interface Noes {
  /** From Add to Do Not Text, or typed on the website. */
  asked?: Stops;
  /** From syncs, by `placeKey`. The ID is empty where the row had none. */
  consents: Map<string, Stops>;
  /** The contacts that are marked as unsubscribed, by `placeKey`. False once it is waived. */
  marks: Map<string, boolean>;
  /** The jobs whose unsubscribe link they used. */
  jobs: Map<number, LinkState>;
  /** They opted out, and no job or contact is left to show a new subscription. */
  isForGood: boolean;
  /** An opt-out was waived. That also covers those in the memory of an earlier release. */
  wasWaived: boolean;
  /** The connector deleted or renumbered their contact, so the service no longer marks this number. */
  wasDeleted: boolean;
  /** Whose number this is, by `customIdKey`. False once they have another. */
  ids: Map<string, boolean>;
  /** By `placeKey`: the lists that they would be in, but for this entry. A no there is still a member's. */
  keptOutOf: Set<string>;
  /** Jobs whose opt-outs are all in the list, each with how many it counted then. */
  jobsRead: Map<number, number>;
}

export const noNoes = (): Noes => ({
  asked: undefined,
  consents: new Map(),
  marks: new Map(),
  jobs: new Map(),
  isForGood: false,
  wasWaived: false,
  wasDeleted: false,
  ids: new Map(),
  keptOutOf: new Set(),
  jobsRead: new Map(),
});

/** A contact in a list. No list's ID has a colon. */
export const placeKey = (listId: string, customId: string): string =>
  `${idKey(listId)}:${customId}`;

/** Stands for a no whose list and ID are lost. */
export const NO_PLACE = placeKey('', '');

export function placeOf(key: string): { listId: string; customId: string } {
  const colon = key.indexOf(':');
  return { listId: key.slice(0, colon), customId: key.slice(colon + 1) };
}

export const usedLink = ({ jobs, isForGood }: Noes): boolean =>
  isForGood || [...jobs.values()].includes('holds');

const hasConsent = ({ consents }: Noes, stops: Stops): boolean =>
  [...consents.values()].includes(stops);

/** As in "no offers". */
export const textsOf = (stops: Stops): string => (stops === 'all' ? 'texts' : 'offers');

export interface Hold {
  source: 'request' | 'consent' | 'link' | 'unsubscribed';
  stops: Stops;
  /** As the list words it. */
  reason: string;
  isIn(noes: Noes): boolean;
}

/** The strongest first. */
// prettier-ignore
export const HOLDS: Hold[] = [
  { source: 'request',      stops: 'all',    reason: 'Asked for no texts',        isIn: ({ asked }) => asked === 'all' },
  { source: 'consent',      stops: 'all',    reason: 'No consent to any texts',   isIn: (noes) => hasConsent(noes, 'all') },
  { source: 'request',      stops: 'offers', reason: 'Asked for no offers',       isIn: ({ asked }) => asked === 'offers' },
  { source: 'consent',      stops: 'offers', reason: 'No consent to offers',      isIn: (noes) => hasConsent(noes, 'offers') },
  { source: 'link',         stops: 'offers', reason: 'Used an unsubscribe link',  isIn: usedLink },
  { source: 'unsubscribed', stops: 'offers', reason: 'Unsubscribed in a list',    isIn: ({ marks }) => [...marks.values()].includes(true) },
];

export const codeOf = ({ stops }: Hold): Code => (stops === 'all' ? 'do_not_text' : 'opted_out');

export const holdsOf = (noes: Noes): Hold[] => HOLDS.filter((hold) => hold.isIn(noes));

/** Nothing holds, and nothing has to be remembered, so the row can go. */
export const isSpent = (noes: Noes): boolean =>
  holdsOf(noes).length + noes.marks.size + noes.jobs.size + noes.jobsRead.size === 0 &&
  !noes.wasWaived;

/** What the service shows of a link. A waived opt-out still shows there. */
export function noteLink({ jobs }: Noes, jobId: number, holds: boolean): void {
  if (!holds) jobs.set(jobId, 'lifted');
  else if (jobs.get(jobId) !== 'waived') jobs.set(jobId, 'holds');
}

/** Whether they have asked for this already, or for more. */
export const hasAsked = (noes: Noes | undefined, stops: Stops): boolean =>
  noes?.asked === stops || noes?.asked === 'all';

export function ask(noes: Noes, stops?: Stops): void {
  if (stops && noes.asked !== 'all') noes.asked = stops;
}

function addMissing<Key, Value>(to: Map<Key, Value>, from: Map<Key, Value>): void {
  for (const [key, value] of from) if (!to.has(key)) to.set(key, value);
}

/** Each no keeps its source, so whatever would lift it under the one number lifts it under the other. */
export function inherit(to: Noes, from: Noes): void {
  ask(to, from.asked);
  addMissing(to.consents, from.consents);
  addMissing(to.marks, from.marks);
  addMissing(to.jobs, from.jobs);
  for (const key of from.keptOutOf) to.keptOutOf.add(key);
  to.isForGood ||= from.isForGood;
  to.wasDeleted ||= from.wasDeleted;
}
