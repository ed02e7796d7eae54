import { AuthError, InputError, SentlyPlusError, StoppedError } from '../errors';
import { exchange } from '../http/exchange';
import { withRetries } from '../http/retry';
import type {
  AuthorisedTransport,
  HttpRequest,
  HttpResponse,
  Runtime,
  Transport,
} from '../http/transport';
import { secureUrl } from '../http/url';
import { isStaleAnywhere } from './stale-token';
import {
  basicCredentials,
  cleanCredential,
  type Provider,
  readTokenReply,
  type Token,
  tokenRequest,
  type TokenRequestOptions,
} from './token-request';

export interface TokenSourceOptions extends TokenRequestOptions {
  transport: Transport;
  runtime: Runtime;
  /**
   * Whether a reply means that the token was refused before the request ran. Default: 401, and a
   * 403 that answers a GET or names the token as invalid or expired.
   */
  isStale?: (response: HttpResponse, request: Pick<HttpRequest, 'method'>) => boolean;
  /** A token from an earlier run. */
  initialToken?: string;
}

export interface TokenSource extends AuthorisedTransport {
  getToken(): Promise<string>;
  /** Drops this token, unless a newer one has replaced it already. */
  forget(token: string): void;
  /** Any request, with the token added. A stale token is renewed and the request replayed, once. */
  request(request: Pick<HttpRequest, 'url'> & Partial<HttpRequest>): Promise<HttpResponse>;
}

/** Removes each secret, also where a server echoes it URL-encoded or inside a header. */
export function redact(text: string, secrets: Iterable<string>): string {
  let clean = text.replace(/\b(Bearer|Basic) [\w%+/=.~-]{12,}/g, '$1 [hidden]');
  const spellings = [...secrets].flatMap((secret) => [secret, encodeURIComponent(secret)]);
  for (const secret of spellings.filter(Boolean).sort((a, b) => b.length - a.length)) {
    clean = clean.replaceAll(secret, '[hidden]');
  }
  return clean;
}

/** Whatever became of the token request, the request that waited for it was not made. */
function asAuthError(error: unknown): never {
  if (!(error instanceof SentlyPlusError) || error instanceof StoppedError) throw error;
  const { code, httpStatus, retryAfterMs, reasonCode } = error;
  const facts = { code, httpStatus, retryAfterMs, reasonCode };
  throw new AuthError(`Could not sign in. ${error.message}`, facts);
}

/** OAuth 2 client credentials, for any provider. */
export function createHostedTokenSource(
  options: TokenSourceOptions,
  provider: Provider = { name: 'The provider', setting: 'token URL' },
): TokenSource {
  const {
    transport,
    runtime,
    initialToken,
    encodeCredentials,
    isStale = isStaleAnywhere,
  } = options;
  const clientId = cleanCredential(options.clientId, 'Client ID');
  const clientSecret = cleanCredential(options.clientSecret, 'Client secret');
  secureUrl(options.tokenUrl, 'Token URL');
  if (encodeCredentials === false && options.credentialsIn !== 'body' && clientId.includes(':')) {
    throw new InputError(
      'Client ID',
      "a Basic header can't carry a colon in the ID unless it is encoded. Turn on encodeCredentials, or set credentialsIn to body.",
    );
  }

  let token: Token | undefined = initialToken
    ? { value: initialToken, renewAt: Infinity }
    : undefined;
  let fetching: Promise<Token> | undefined;
  let recentTokens = initialToken ? [initialToken] : [];

  const hide = (text: string): string =>
    redact(text, [
      clientId,
      clientSecret,
      basicCredentials(clientId, clientSecret, encodeCredentials),
      ...recentTokens,
    ]);

  async function fetchToken(): Promise<Token> {
    token = await withRetries('read', runtime, async () => {
      const request = tokenRequest({ ...options, clientId, clientSecret });
      const response = await exchange(transport, request, runtime);
      return readTokenReply(response, { now: runtime.now(), redact: hide }, provider);
    }).catch(asAuthError);
    recentTokens = [token.value, ...recentTokens.slice(0, 3)];
    return token;
  }

  async function getToken(): Promise<string> {
    if (token && runtime.now() < token.renewAt) return token.value;
    fetching ??= fetchToken().finally(() => (fetching = undefined));
    return (await fetching).value;
  }

  function forget(value: string): void {
    if (token?.value === value) token = undefined;
  }

  const request: TokenSource['request'] = async (given) => {
    const { method = 'GET', timeoutMs = options.timeoutMs } = given;
    const sendWith = (value: string): Promise<HttpResponse> => {
      const headers = { ...given.headers, Authorization: `Bearer ${value}` };
      return exchange(transport, { ...given, method, timeoutMs, headers }, runtime);
    };
    const value = await getToken();
    const response = await sendWith(value);
    const mayRepeat = isStale(response, { method });
    // It is unclear whether the token was the cause, so the write is not repeated. The next request gets a new token.
    if (mayRepeat || isStale(response, { method: 'GET' })) forget(value);
    return mayRepeat ? sendWith(await getToken()) : response;
  };

  return { getToken, forget, request, redact: hide };
}
