import { ConnectionError, SentlyPlusError } from '../errors';
import { isRecord, parseJson } from '../model/json';
import { explainFault } from './exchange';
import { withRetries } from './retry';
import type { HttpResponse, Runtime, Transport } from './transport';

export interface RedisSettings {
  /** The address of Redis's HTTP front. */
  url: string;
  /** Upstash's REST token, or `user:password` for Webdis. */
  token?: string;
  /** Default: `upstash`. */
  protocol?: 'upstash' | 'webdis';
}

/** Runs a Lua script that takes JSON and answers in JSON. It must be safe to run twice. */
type RunScript = <T>(
  script: string,
  keys: string[],
  input: unknown,
  withinMs?: number,
) => Promise<T>;

export interface Redis {
  read: RunScript;
  write: RunScript;
}

interface Protocol {
  headers(token: string): Record<string, string>;
  body(command: string[]): string;
  read(reply: Record<string, unknown>): { result?: unknown; error?: unknown };
}

const PROTOCOLS: Partial<Record<string, Protocol>> = {
  upstash: {
    headers: (token) => ({ Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' }),
    body: (command) => JSON.stringify(command),
    read: (reply) => reply,
  },
  webdis: {
    headers: (token) => ({
      Authorization: `Basic ${Buffer.from(token).toString('base64')}`,
      'Content-Type': 'text/plain',
      // Webdis never answers a request of over 4 KB that says `close`, as n8n's would.
      Connection: 'keep-alive',
    }),
    // Webdis would take what follows a dot for the format of its reply.
    body: (command) => command.map(encodeURIComponent).join('/').replaceAll('.', '%2E'),
    read: ({ EVAL: result }) => (Array.isArray(result) ? { error: result[1] } : { result }),
  },
};

const TIMEOUT_MS = 10_000;
/** A text that went at a step's last moment still has to be confirmed. */
const GRACE_MS = 2_000;

/** Webdis has no TLS, and usually runs beside n8n under a container's name. */
const PRIVATE_HOST =
  /^([a-z][\w-]*|.+\.(internal|local)|\[::1\]|(127|10)(\.\d+){3}|(192\.168|172\.(1[6-9]|2\d|3[01]))(\.\d+){2})$/;

const TOKEN_REFUSED =
  'Redis refused the token. Check Redis Token and Redis Protocol in the connection; the token must be allowed to write.';

const DOWN = 'Redis is down or busy. Check that it runs, then try again.';

/** Redis's own port, and https:// for a Webdis, both end in a broken connection. */
const IF_CUT_OFF =
  ' If that goes on, check the port, and http:// or https://, in Redis URL: it must be that of Webdis or Upstash.';

/** Debian's build of Webdis refuses a longer one, even if it is right. */
const LONGEST_WEBDIS_TOKEN = 53;

const TOKEN_TOO_LONG = `Webdis refused Redis Token, which may be too long for it. Keep user:password to ${LONGEST_WEBDIS_TOKEN} characters, in webdis.json and in the connection.`;

/** The first that matches counts. `passes` is for trouble that ends by itself. */
const REFUSALS: [words: RegExp, advice: string, passes?: boolean][] = [
  [/WRONGPASS|NOAUTH|NOPERM|Unauthorized/i, TOKEN_REFUSED],
  [
    /rate-limited|request(s)? limit exceeded/i,
    "Upstash has paused this Redis, as its budget or its plan's commands are used up. Raise the budget or the plan at Upstash.",
  ],
  [/\bOOM\b|exceeded/i, 'Redis is full, or over a limit of its plan. Give it more room.'],
  [/MISCONF/, "Redis can't save to its disk. Free some space there."],
  [/READONLY/, 'Redis is a read-only replica. Set Redis URL to the primary.'],
  [
    /CROSSSLOT|^MOVED|CLUSTERDOWN/,
    'Redis runs in cluster mode, which the connector cannot use. Give it a Redis with cluster mode off.',
  ],
  [/timed out/i, 'Redis was too slow, and stopped its work half done. Try again.', true],
  [/^(LOADING|BUSY)/, DOWN, true],
];

const badSetting = (field: string, problem: string): SentlyPlusError =>
  new SentlyPlusError(`${field}: ${problem}`, { field });

function readSettings(settings: RedisSettings): { url: URL; token: string; protocol: Protocol } {
  const [address, token] = [String(settings.url).trim(), String(settings.token ?? '').trim()];
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const isAllowed =
    url?.protocol === 'https:' || (url?.protocol === 'http:' && PRIVATE_HOST.test(url.hostname));
  if (!url || !isAllowed || url.username || url.password) {
    throw badSetting(
      'Redis URL',
      "give Upstash's REST address or that of Webdis, with no password in it. It starts with https://, or with http:// inside a private network.",
    );
  }
  const protocol = PROTOCOLS[settings.protocol || 'upstash'];
  if (!protocol?.body) throw badSetting('Redis Protocol', 'choose upstash or webdis.');
  if (!/^[ -~]+$/.test(token))
    throw badSetting('Redis Token', "give Upstash's REST token, or user:password for Webdis.");
  return { url, token, protocol };
}

function readReply<T>({ status, body }: HttpResponse, protocol: Protocol, token: string): T {
  const reply = parseJson(body);
  const { result, error } = isRecord(reply) ? protocol.read(reply) : {};
  const answer = status === 200 && typeof result === 'string' ? parseJson(result) : undefined;
  if (answer !== undefined) return answer as T;

  const words = typeof error === 'string' ? error : '';
  const [, advice, transient] = REFUSALS.find(([pattern]) => pattern.test(words)) ?? [];
  // A script that fails keeps what it has written.
  if (advice)
    throw new SentlyPlusError(advice, {
      transient,
      maybeProcessed: /script|timed out/i.test(words),
    });
  if (status === 401 || status === 403) {
    const isTooLong = protocol === PROTOCOLS.webdis && token.length > LONGEST_WEBDIS_TOKEN;
    throw new SentlyPlusError(isTooLong ? TOKEN_TOO_LONG : TOKEN_REFUSED);
  }
  if (status >= 500 || status === 429)
    throw new SentlyPlusError(DOWN, { transient: true, maybeProcessed: status >= 500 });
  // The reply is never quoted, as it may echo the request. Redis starts its errors with a code.
  const [code] = /^[A-Z]{3,12}(?= )/.exec(words) ?? [];
  if (code) {
    throw new SentlyPlusError(
      `Redis could not finish a script (${code}). Try again, and if it goes on, look at Redis's log or at Upstash's console.`,
      { transient: true, maybeProcessed: true },
    );
  }
  throw new SentlyPlusError(
    `The server at Redis URL did not answer as expected (HTTP ${status}). Check Redis URL and Redis Protocol in the connection.`,
    { maybeProcessed: status === 200 },
  );
}

/** Redis over HTTP. Its settings are checked on use, so a mistake in them stops nothing but sends. */
export function createRedis(settings: RedisSettings, transport: Transport, given: Runtime): Redis {
  async function run<T>(
    script: string,
    keys: string[],
    input: unknown,
    withinMs = Infinity,
  ): Promise<T> {
    const deadline = Math.min((given.deadline ?? Infinity) + GRACE_MS, given.now() + withinMs);
    const { url, token, protocol } = readSettings(settings);
    const command = ['EVAL', script, String(keys.length), ...keys, JSON.stringify(input)];
    const request = {
      url: url.href,
      headers: protocol.headers(token),
      body: protocol.body(command),
    };
    let mayHaveRun = false;
    async function attempt(): Promise<T> {
      const timeoutMs = Math.max(1, Math.min(TIMEOUT_MS, deadline - given.now()));
      try {
        const reply = await transport({ ...request, method: 'POST', timeoutMs });
        return readReply(reply, protocol, token);
      } catch (thrown) {
        const server = { name: `Redis at ${url.host}`, setting: 'Redis URL' };
        const fault = explainFault(thrown, server);
        const { transient, maybeProcessed } = fault;
        mayHaveRun ||= maybeProcessed;
        const isCutOff = fault instanceof ConnectionError && maybeProcessed;
        throw new SentlyPlusError(fault.message + (isCutOff ? IF_CUT_OFF : ''), {
          transient,
          maybeProcessed: mayHaveRun,
        });
      }
    }
    // Every script is safe to run twice, so it is repeated as freely as a read.
    return withRetries('read', { ...given, deadline }, attempt);
  }
  return { read: run, write: run };
}

const CHECK =
  "redis.call('SET', KEYS[1], 'v1', 'PX', 1000) redis.call('DEL', KEYS[1]) return 'true'";

/**
 * For a connection's test and for a preview. It writes and deletes again, as a read-only token and a
 * full Redis would pass a read. It names two keys, as a cluster would pass one.
 */
export const checkRedis = (redis: Redis, withinMs?: number): Promise<unknown> =>
  redis.read(CHECK, ['sentlyplus:check', 'sentlyplus:check2'], {}, withinMs);

/** From a connection's form, where Redis is left out by leaving its fields empty. */
export const redisSettingsOf = (
  url: unknown,
  token: unknown,
  protocol: unknown,
): RedisSettings | undefined =>
  [url, token].some((value) => String(value ?? '').trim())
    ? ({ url, token, protocol } as RedisSettings)
    : undefined;
