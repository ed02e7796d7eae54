import { INVALID_TOKEN } from '../errors/codes';
import { errorCodeOf, readEnvelope, type ReplyContext, SERVICE } from '../http/envelope';
import { exchange } from '../http/exchange';
import type { HttpResponse, Runtime, Transport } from '../http/transport';
import { isRecord, parseJson } from '../model/json';
import { apiRoot, FORM_CONTENT_TYPE } from '../http/url';
import { wireNothing } from '../http/wire';
import { isStaleTokenReply } from './stale-token';
import { basicCredentials, cleanCredential } from './token-request';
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

function explainRefusal(response: HttpResponse, context: ReplyContext): void {
  if (errorCodeOf(response)) readEnvelope(response, wireNothing, context);
}

export function createAuth(options: AuthOptions): SentlyPlusAuth {
  const { transport, runtime, initialToken, timeoutMs } = options;
  const root = apiRoot(options.baseUrl);
  const clientId = cleanCredential(options.consumerKey, 'Consumer Key');
  const clientSecret = cleanCredential(options.consumerSecret, 'Consumer Secret');
  const tokens = createHostedTokenSource(
    {
      tokenUrl: `${root}/token`,
      clientId,
      clientSecret,
      isStale: isStaleTokenReply,
      transport,
      runtime,
      initialToken,
      timeoutMs,
    },
    { ...SERVICE, explainRefusal },
  );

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
