import { errorCodeOf, readEnvelope } from '../http/envelope';
import { exchange } from '../http/exchange';
import type { HttpResponse, Runtime, Transport } from '../http/transport';
import { isRecord, parseJson } from '../model/json';
import { apiRoot } from '../http/url';
import { wireNothing } from '../http/wire';
import { LIMITS } from '../limits';
import { basicCredentials, cleanCredential, FORM_CONTENT_TYPE } from './token-request';
import { createHostedTokenSource, type TokenSource } from './token-source';

export interface AuthOptions {
  consumerKey: unknown;
  consumerSecret: unknown;
  baseUrl?: string;
  transport: Transport;
  runtime: Runtime;
  initialToken?: string;
  timeoutMs?: number;
}

export interface SentlyPlusAuth extends TokenSource {
  /** Ends the account's current token. The next request fetches a new one. */
  revoke(): Promise<void>;
}

const INVALID_TOKEN = 10002;
const NOT_SIGNED_IN = 10008;

/** The service checks the token before the resource runs, so such a request is safe to replay. */
export function isStaleTokenReply(response: HttpResponse): boolean {
  if (response.status !== 403) return response.status === 401;
  const code = errorCodeOf(response);
  return code === INVALID_TOKEN || code === NOT_SIGNED_IN;
}

export function createAuth(options: AuthOptions): SentlyPlusAuth {
  const { transport, runtime, initialToken, timeoutMs = LIMITS.requestTimeoutMs } = options;
  const root = apiRoot(options.baseUrl);
  const clientId = cleanCredential(options.consumerKey, 'Consumer Key');
  const clientSecret = cleanCredential(options.consumerSecret, 'Consumer Secret');
  const tokens = createHostedTokenSource({
    tokenUrl: `${root}/token`,
    clientId,
    clientSecret,
    isStale: isStaleTokenReply,
    transport,
    runtime,
    initialToken,
    timeoutMs,
  });

  async function invalidateCurrentToken(): Promise<HttpResponse> {
    const token = await tokens.getToken();
    tokens.forget(token);
    const headers = {
      Authorization: `Basic ${basicCredentials(clientId, clientSecret)}`,
      'Content-Type': FORM_CONTENT_TYPE,
    };
    const body = new URLSearchParams({ access_token: token }).toString();
    const url = `${root}/invalidate_token`;
    return exchange(transport, { method: 'POST', url, headers, body, timeoutMs }, runtime);
  }

  async function revoke(): Promise<void> {
    let response = await invalidateCurrentToken();
    // Ours had expired, but the account may have a newer one in use elsewhere.
    if (errorCodeOf(response) === INVALID_TOKEN) response = await invalidateCurrentToken();
    const reply = parseJson(response.body);
    if (response.status === 200 && isRecord(reply) && 'access_token' in reply) return;
    readEnvelope(response, wireNothing, { now: runtime.now(), redact: tokens.redact });
  }

  return { ...tokens, revoke };
}
