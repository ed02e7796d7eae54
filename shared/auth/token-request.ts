import { InputError } from '../errors';
import type { HttpRequest } from '../http/transport';
import { FORM_CONTENT_TYPE } from '../http/url';
import { LIMITS } from '../limits';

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

export function tokenRequest(options: TokenRequestOptions): HttpRequest {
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
    timeoutMs: options.timeoutMs ?? LIMITS.requestTimeoutMs,
  };
}
