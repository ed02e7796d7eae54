import { AuthError, SentlyPlusError, StoppedError } from '../errors';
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
import { LIMITS } from '../limits';
import { redact } from './redact';
import { readTokenReply, type Token } from './token-reply';
import {
  basicCredentials,
  cleanCredential,
  tokenRequest,
  type TokenRequestOptions,
} from './token-request';

export interface TokenSourceOptions extends TokenRequestOptions {
  transport: Transport;
  runtime: Runtime;
  /** Whether a reply means that the token was refused before the request ran. Default: 401 or 403. */
  isStale?: (response: HttpResponse) => boolean;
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

/** Whatever became of the token request, the request that waited for it was not made. */
function asAuthError(error: unknown): never {
  if (!(error instanceof SentlyPlusError) || error instanceof StoppedError) throw error;
  const { code, httpStatus, retryAfterMs } = error;
  throw new AuthError(`Could not sign in. ${error.message}`, { code, httpStatus, retryAfterMs });
}

/** OAuth 2 client credentials, for any provider. */
export function createHostedTokenSource(options: TokenSourceOptions): TokenSource {
  const { transport, runtime, initialToken } = options;
  const isStale = options.isStale ?? (({ status }) => status === 401 || status === 403);
  const clientId = cleanCredential(options.clientId, 'Client ID');
  const clientSecret = cleanCredential(options.clientSecret, 'Client secret');
  secureUrl(options.tokenUrl, 'Token URL');

  let token: Token | undefined = initialToken
    ? { value: initialToken, renewAt: Infinity }
    : undefined;
  let fetching: Promise<Token> | undefined;
  let recentTokens = initialToken ? [initialToken] : [];

  const hide = (text: string): string =>
    redact(text, [
      clientId,
      clientSecret,
      basicCredentials(clientId, clientSecret),
      ...recentTokens,
    ]);

  async function fetchToken(): Promise<Token> {
    token = await withRetries('read', runtime, async () => {
      const request = tokenRequest({ ...options, clientId, clientSecret });
      const response = await exchange(transport, request, runtime);
      return readTokenReply(response, { now: runtime.now(), redact: hide });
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
    const sendWith = (value: string): Promise<HttpResponse> =>
      exchange(
        transport,
        {
          method: 'GET',
          timeoutMs: options.timeoutMs ?? LIMITS.requestTimeoutMs,
          ...given,
          headers: { ...given.headers, Authorization: `Bearer ${value}` },
        },
        runtime,
      );
    const value = await getToken();
    const response = await sendWith(value);
    if (!isStale(response)) return response;
    forget(value);
    return sendWith(await getToken());
  };

  return { getToken, forget, request, redact: hide };
}
