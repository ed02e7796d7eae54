import { DEFAULT_READINGS, type Readings } from './readings';

export interface Settings extends Readings {
  consumerKey: string;
  consumerSecret: string;
  /** Added to every API request. */
  latencyMs: number;
  /** The most rows in one page, whatever `take` asks for. */
  pageCap: number;
  ignoreSkip: boolean;
  /** A token ends this long after its last use. */
  tokenLifeMs: number;
  /** How long a job stays in one status. 0 leaves the stepping to `advance()`. */
  jobStepMs: number;
  /** Texts stay `sent` until `deliverText` or `failText` reports on them. */
  holdReports: boolean;
  /** Whether the good rows of a rejected batch of contacts are kept. */
  saveGoodRows: boolean;
  senderWrites: boolean;
  /** One credit pays for one text. */
  credits: number;
  /** Request keys to expect under another name, such as { "POST campaign": { "text": "body" } }. */
  renamedKeys: Record<string, Record<string, string>>;
}

export const DEFAULT_SETTINGS: Settings = {
  consumerKey: 'sandbox-key',
  consumerSecret: 'sandbox-secret',
  latencyMs: 0,
  pageCap: 1_000,
  ignoreSkip: false,
  tokenLifeMs: 30 * 60_000,
  jobStepMs: 400,
  holdReports: false,
  saveGoodRows: false,
  senderWrites: true,
  credits: 1e9,
  renamedKeys: {},
  ...DEFAULT_READINGS,
};

/** From the range that Australia sets aside for fiction. Every other number is delivered. */
export const TEST_NUMBERS = {
  fails: '+61491579760',
  unsubscribes: '+61491579212',
  rejected: '+61491579455',
  /** Its texts go out and never get a report. */
  switchedOff: '+61491578148',
} as const;
