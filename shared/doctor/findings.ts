import { MismatchError, SentlyPlusError, toError } from '../errors';
import { CODE_MEANINGS } from '../errors/codes';

/** What the reference leaves open and the check can try, by the name of the sandbox's setting for it. */
const QUESTIONS = {
  emptyAs: 'How an empty page comes',
  absentContactCode: 'The code for an absent contact',
  oddIdStatus: 'The HTTP status for an ID with / @ : or a final dot',
  updateIgnoresRowData: 'Whether an update ignores "rowData"',
  campaignLinkKey: "The key for a campaign's unsubscribe link",
  respellNumbers: 'Whether replies spell a number differently',
  reorderRows: 'Whether replies reorder rows',
  rowNumbers: 'How bad rows are counted',
  caseSensitiveIds: 'Whether Custom IDs are case-sensitive',
  smsFormOnly: 'Whether a send takes only a form (needs --send-to)',
  listTemporary: "Whether a direct send's campaign is listed (needs --send-to)",
  hideDirectJobs: "Whether a direct send's job is left unlisted (needs --send-to)",
  hideDirectLists: "Whether a direct send's list can't be read (needs --send-to)",
  sentCountsReported: 'Whether a delivered text still counts as sent (needs --send-to)',
} as const;

export type ReadingName = keyof typeof QUESTIONS;

/** One that could not be tried is missing. */
export type Readings = Partial<Record<ReadingName, string | number | boolean>>;

export const formatReadings = (readings: Readings): string[] =>
  Object.entries(QUESTIONS).map(
    ([name, question]) =>
      `${name.padEnd(22)}${String(readings[name as ReadingName] ?? 'not tried').padEnd(22)}${question}`,
  );

/** What the Do Not Text list takes for granted. */
const ASSUMPTIONS = {
  listed: 'A list with such a name and columns is listed at once, with its size',
  oneList: 'A second list of the same name is refused',
  oneRow: 'A second row for the same number is refused',
  longCell: 'A cell keeps 1,000 characters',
  otherCellsStay: 'An update leaves the other cells as they are',
  emptyCell: 'An update can empty a cell',
  laterColumn: 'A list that has rows takes another column',
  manyRows: 'A request takes 100 rows, while another adds to the same list',
  sizeFalls: "A deleted row leaves the list's size at once",
  markCount: "A list's count of unsubscribes is that of its marked contacts",
  waitingJob: 'A scheduled job is listed as pending, with its list',
};

/** One that could not be tried is missing. */
export type Assumptions = Partial<Record<keyof typeof ASSUMPTIONS, boolean>>;

export const formatAssumptions = (found: Assumptions): string[] =>
  Object.entries(ASSUMPTIONS).map(([name, words]) => {
    const holds = found[name as keyof Assumptions];
    const verdict = holds === undefined ? 'not tried' : holds ? 'confirmed' : 'mismatch';
    return `${'Do Not Text list'.padEnd(29)}${verdict.padEnd(11)}${words}`;
  });

const crud = <Name extends string>(name: Name) =>
  [
    `GET ${name}`,
    `GET ${name}/{id}`,
    `POST ${name}`,
    `PUT ${name}`,
    `DELETE ${name}/{id}`,
  ] as const;

const inList = <Name extends string>(name: Name) =>
  [`GET ${name}/{id}`, `GET ${name}/{id}/{id}`, `POST ${name}`, `PUT ${name}`] as const;

const ENDPOINTS = [
  'POST token',
  'POST invalidate_token',
  ...crud('list'),
  ...inList('listschema'),
  'DELETE listschema/{id}/{id}',
  ...inList('listitem'),
  'DELETE listitem/{id}',
  ...crud('campaign'),
  'GET campaignjob',
  'GET campaignjob/{id}',
  'POST campaignjob',
  'DELETE campaignjob/{id}',
  ...crud('identity'),
  'GET failedmessages/{id}',
  'POST sms',
] as const;

export type Endpoint = (typeof ENDPOINTS)[number];

export interface Finding {
  endpoint: Endpoint;
  verdict: 'confirmed' | 'mismatch' | 'not tried';
  /** The request key that the service did not take, where that can be told. */
  key?: string;
  note?: string;
}

/** The request key that each error code points to, given that the value sent was a good one. */
export type Suspects = Record<number, string>;

/** The service's own words may quote a number or a name, so only ours go into the report. */
function describe(error: unknown): string {
  const code = error instanceof SentlyPlusError ? error.code : undefined;
  if (code === undefined) return toError(error).message;
  return `Code ${code}. ${CODE_MEANINGS[Number(code)] ?? 'The reference does not list it.'}`;
}

export class Findings {
  private readonly found = new Map<Endpoint, Finding>();
  /** Set when a fault that says nothing about the API's shape kept a check from its end. */
  interrupted = false;
  readonly readings: Readings = {};
  readonly assumptions: Assumptions = {};

  constructor(private readonly signal?: AbortSignal) {}

  /** Gives the work's result, or nothing when it failed. */
  async check<T>(
    endpoint: Endpoint,
    work: () => Promise<T>,
    suspects: Suspects = {},
  ): Promise<T | undefined> {
    if (!this.signal?.aborted) return this.always(endpoint, work, suspects);
    this.interrupted = true;
    return undefined;
  }

  /** Runs even after a cancel: for cleaning up. */
  async always<T>(
    endpoint: Endpoint,
    work: () => Promise<T>,
    suspects: Suspects = {},
  ): Promise<T | undefined> {
    try {
      const result = await work();
      if (!this.found.has(endpoint)) this.found.set(endpoint, { endpoint, verdict: 'confirmed' });
      return result;
    } catch (error) {
      if (this.found.get(endpoint)?.verdict !== 'mismatch') this.fail(endpoint, error, suspects);
      return undefined;
    }
  }

  /** For work that is no endpoint's check. A refusal is left for that check to report. */
  async attempt<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      if (!this.signal?.aborted) return await work();
    } catch (error) {
      if (error instanceof MismatchError) return undefined;
      if (error instanceof SentlyPlusError && error.httpStatus === 200) return undefined;
    }
    this.interrupted = true;
    return undefined;
  }

  async settle(name: ReadingName, work: () => Promise<Readings[ReadingName]>): Promise<void> {
    const reading = await this.attempt(work);
    if (reading !== undefined) this.readings[name] = reading;
  }

  skip(note: string, ...endpoints: Endpoint[]): void {
    for (const endpoint of endpoints)
      this.found.set(endpoint, { endpoint, verdict: 'not tried', note });
  }

  all(): Finding[] {
    const note = 'An earlier step did not finish.';
    return ENDPOINTS.map(
      (endpoint) => this.found.get(endpoint) ?? { endpoint, verdict: 'not tried', note },
    );
  }

  private fail(endpoint: Endpoint, error: unknown, suspects: Suspects): void {
    const facts = error instanceof SentlyPlusError ? error : undefined;
    const key = error instanceof MismatchError ? error.key : suspects[Number(facts?.code)];
    if (key) {
      this.found.set(endpoint, { endpoint, verdict: 'mismatch', key });
    } else if (facts?.httpStatus === 200) {
      this.found.set(endpoint, { endpoint, verdict: 'mismatch', note: describe(error) });
    } else {
      this.interrupted = true;
      this.skip(describe(error), endpoint);
    }
  }
}
