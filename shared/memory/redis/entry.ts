import { hash } from 'node:crypto';
import { parseJson, isRecord } from '../../model/json';
import type { StoredText } from '../memory';

// An entry is `v1 <owner> <expiry, or 0> <the other facts as JSON>`. The scripts read its first three words.

export interface Entry extends StoredText {
  /** Names the reservation that wrote it. */
  owner: string;
  /** When it was reserved. It is confirmed once it has a job. */
  at?: number;
  /** Confirms a text that was copied from n8n's database, which knows no job. */
  isSent?: boolean;
}

/** `space` says whose it is: an account's, or one of its steps'. */
export const keyOf = (space: string, name: string): string =>
  `sentlyplus:${hash('sha256', `${space}\n${name}`, 'base64url').slice(0, 22)}`;

/** The entry holds its expiry by the caller's clock. Redis's own only frees the room. */
export function writeEntry(entry: Entry, now: number): { value: string; ttl?: string } {
  const { owner, until, ...facts } = entry;
  return {
    value: `v1 ${owner} ${Math.ceil(until ?? 0)} ${JSON.stringify(facts)}`,
    ttl: until === undefined ? undefined : String(Math.max(1, Math.ceil(until - now))),
  };
}

/** Undefined for what this version can't read. */
export function readEntry(value: string): Entry | undefined {
  const [, owner, until, json = ''] = /^v1 (\S+) (\d+) (.*)$/.exec(value) ?? [];
  const facts = parseJson(json);
  if (!owner || !isRecord(facts)) return undefined;
  return { ...facts, owner, until: Number(until) || undefined };
}
