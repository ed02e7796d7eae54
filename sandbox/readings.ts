import { createHash } from 'node:crypto';

/** Where the reference allows more than one behaviour. The first value of each is the default. */
export const READINGS = {
  /** An empty collection, or a page past the end. */
  emptyAs: ['array', 'null', 'notFound'],
  /** The code for reading a contact that the list does not hold. The reference does not list 5011. */
  absentContactCode: [5007, 10014, 5011],
  /** The web server's answer to a path whose Custom ID has "/", "@", ":" or a final dot. */
  oddIdStatus: [200, 400, 404],
  updateIgnoresRowData: [false, true],
  campaignLinkKey: ['suppressUnsubscribe', 'isUnsubscribeEnabled'],
  /** Replies write +52… as +521…, and +549… as +54…. */
  respellNumbers: [false, true],
  /** Replies to a write list its rows, and its bad rows, last first. */
  reorderRows: [false, true],
  rowNumbers: ['fromOne', 'fromZero', 'fromTwo', 'missing'],
  /** The lists and campaigns behind direct sends are listed with the account's own. */
  listTemporary: [false, true],
  /** The jobs of direct sends are left out of the listing. They can still be read by ID. */
  hideDirectJobs: [false, true],
  smsFormOnly: [false, true],
  caseSensitiveIds: [false, true],
  /** Every so many requests get HTTP 500 with code 10004, before the resource runs. 0: none. */
  authLayerFailsEvery: [0, 7],
  /** A list of several pages starts with a passer-by, who is deleted once the first page is read. */
  deleteBetweenPages: [false, true],
  /** Whether a job's `MessagesSent` still counts a text that was delivered or has failed. */
  sentCountsReported: [true, false],
  /** The list of a direct send can't be read, even by its ID. */
  hideDirectLists: [false, true],
  /** The order of a job's failed messages. */
  failedOrder: ['oldestFirst', 'newestFirst', 'byNumber'],
  /** Of several new failed messages, the last arrives just after the job's counters were read. */
  failBetweenReads: [false, true],
} as const;

export type Readings = {
  -readonly [Name in keyof typeof READINGS]: (typeof READINGS)[Name][number] extends number
    ? number
    : (typeof READINGS)[Name][number];
};

const pickEach = (pick: (values: readonly unknown[]) => unknown): Readings =>
  Object.fromEntries(
    Object.entries(READINGS).map(([name, values]) => [name, pick(values)]),
  ) as Readings;

export const DEFAULT_READINGS: Readings = pickEach(([first]) => first);

/** Each other reading alone, as settings. */
export const OTHER_READINGS: Partial<Readings>[] = Object.entries(READINGS).flatMap(
  ([name, values]) => values.slice(1).map((value) => ({ [name]: value })),
);

/** A value for every reading. The same seed gives the same mixture. */
export function mixReadings(seed: number): Readings {
  const bytes = createHash('sha256').update(String(seed)).digest().values();
  return pickEach((values) => values[(bytes.next().value ?? 0) % values.length]);
}

/** The contact that `deleteBetweenPages` shows and deletes. */
export const PASSER_BY = { id: 'passer-by', phoneNumber: '+61491578888' } as const;

export const spell = (phone: string, { respellNumbers }: Readings): string =>
  respellNumbers ? phone.replace(/^\+52(?=\d{10}$)/, '+521').replace(/^\+549/, '+54') : phone;

export const inReplyOrder = <T>(rows: T[], { reorderRows }: Readings): T[] =>
  reorderRows ? rows.toReversed() : rows;
