import { z } from 'zod/v3';
import { AuthError, InputError } from '../errors';
import { type ReplyContext, type Server, statusError } from '../http/envelope';
import type { Request } from '../http/exchange';
import type { HttpResponse } from '../http/transport';
import { FORM_CONTENT_TYPE } from '../http/url';
import { wireInteger, wireObject, wireText } from '../http/wire';
import { parseJson } from '../model/json';

export interface TokenRequestOptions {
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  /** Default: a Basic header. */
  credentialsIn?: 'header' | 'body';
  /** URL-encode the ID and secret in a Basic header, as RFC 6749 says. Some providers don't decode them. Default: true. */
  encodeCredentials?: boolean;
  /** Default: form. */
  bodyFormat?: 'form' | 'json';
  /** Default: client_credentials. */
  grantType?: string;
  scope?: string;
  timeoutMs?: number;
}

/** Pasting brings spaces, new lines and invisible marks along. */
export function cleanCredential(value: unknown, field: string): string {
  const clean = typeof value === 'string' ? value.replace(/\p{Cf}/gu, '').trim() : '';
  if (clean === '') throw new InputError(field, 'this is empty. Enter it in the connection.');
  return clean.toWellFormed();
}

export function basicCredentials(clientId: string, clientSecret: string, encode = true): string {
  const parts = [clientId, clientSecret].map((part) => (encode ? encodeURIComponent(part) : part));
  return Buffer.from(parts.join(':')).toString('base64');
}

export function tokenRequest(options: TokenRequestOptions): Request {
  const { clientId, clientSecret, scope } = options;
  const inBody = options.credentialsIn === 'body';
  const asJson = options.bodyFormat === 'json';
  const fields = {
    grant_type: options.grantType ?? 'client_credentials',
    ...(scope && { scope }),
    ...(inBody && { client_id: clientId, client_secret: clientSecret }),
  };
  return {
    method: 'POST',
    url: options.tokenUrl,
    headers: {
      Accept: 'application/json',
      'Content-Type': asJson ? 'application/json' : FORM_CONTENT_TYPE,
      ...(!inBody && {
        Authorization: `Basic ${basicCredentials(clientId, clientSecret, options.encodeCredentials)}`,
      }),
    },
    body: asJson ? JSON.stringify(fields) : new URLSearchParams(fields).toString(),
    timeoutMs: options.timeoutMs,
  };
}

export interface Token {
  value: string;
  /** Epoch milliseconds; Infinity when the server names no lifetime. */
  renewAt: number;
}

export interface Provider extends Server {
  /** Throws for a refusal in the provider's own format. */
  explainRefusal?(response: HttpResponse, context: ReplyContext): void;
}

const LONGEST_EARLY_RENEWAL_MS = 60_000;
const CHECK_CREDENTIALS = 'Check the client ID and secret.';

/** RFC 6749, section 5.2. */
const OAUTH_ADVICE = new Map([
  ['invalid_request', 'Check how the provider wants the token request sent.'],
  ['invalid_client', CHECK_CREDENTIALS],
  ['invalid_grant', CHECK_CREDENTIALS],
  [
    'unauthorized_client',
    'Ask the provider to allow the client-credentials grant for this client.',
  ],
  ['unsupported_grant_type', 'Check how the provider spells the grant type.'],
  ['invalid_scope', 'Check the scope.'],
]);

const granted = wireObject({
  // The token goes into a header as it is, so it has to be fit for one.
  access_token: z.string().regex(/^[\x21-\x7e]+$/),
  token_type: z.string().nullish(),
  expires_in: z.coerce.number().positive().optional().catch(undefined),
});

const refused = z.union([
  wireObject({ error: z.string(), error_description: wireText }).transform((reply) => ({
    code: reply.error,
    description: reply.error_description,
  })),
  wireObject({ error: wireObject({ code: wireText, message: wireText }) }).transform(
    ({ error }) => ({
      code: error.code ?? 'error',
      description: error.message,
    }),
  ),
  wireObject({ errorcode: wireInteger, errormessage: wireText }).transform((reply) => ({
    code: reply.errorcode,
    description: reply.errormessage,
  })),
]);

function refusal(response: HttpResponse, context: ReplyContext, provider: Provider): Error {
  const { status } = response;
  provider.explainRefusal?.(response, context);
  if (status === 429 || status >= 500) return statusError(response, context.now, provider);

  const reply = refused.safeParse(parseJson(response.body)).data;
  if (reply?.code) {
    const code =
      typeof reply.code === 'number' ? reply.code : context.redact(reply.code).slice(0, 100);
    const said = reply.description ? `: ${context.redact(reply.description).slice(0, 300)}` : '';
    const advice = OAUTH_ADVICE.get(String(code)) ?? CHECK_CREDENTIALS;
    return new AuthError(`The sign-in was refused (${code}${said}). ${advice}`, {
      code,
      httpStatus: status,
    });
  }
  if (status === 401 || status === 403) {
    return new AuthError(`The sign-in was refused (HTTP ${status}). ${CHECK_CREDENTIALS}`, {
      httpStatus: status,
    });
  }
  return statusError(response, context.now, provider);
}

export function readTokenReply(
  response: HttpResponse,
  context: ReplyContext,
  provider: Provider,
): Token {
  const reply = granted.safeParse(parseJson(response.body)).data;
  if (!reply || response.status >= 300) throw refusal(response, context, provider);
  if ((reply.token_type ?? 'bearer').toLowerCase() !== 'bearer') {
    throw new AuthError(
      'The server issued a token that is not a bearer token. Check the token URL.',
    );
  }
  const lifeMs = (reply.expires_in ?? Infinity) * 1000;
  return {
    value: reply.access_token,
    renewAt: context.now + lifeMs - Math.min(LONGEST_EARLY_RENEWAL_MS, lifeMs / 10),
  };
}
