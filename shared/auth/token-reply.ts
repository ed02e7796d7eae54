import { z } from 'zod/v3';
import { errorCodeOf, readEnvelope, type ReplyContext, statusError } from '../http/envelope';
import { AuthError } from '../errors';
import type { HttpResponse } from '../http/transport';
import { parseJson } from '../model/json';
import { wireNothing, wireObject, wireText } from '../http/wire';

export interface Token {
  value: string;
  /** Epoch milliseconds; Infinity when the server names no lifetime. */
  renewAt: number;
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
]);

function refusal(response: HttpResponse, context: ReplyContext): Error {
  const { status } = response;
  if (errorCodeOf(response)) readEnvelope(response, wireNothing, context);
  if (status === 429 || status >= 500) return statusError(response, context.now);

  const reply = refused.safeParse(parseJson(response.body)).data;
  if (reply) {
    const code = context.redact(reply.code).slice(0, 100);
    const said = reply.description ? `: ${context.redact(reply.description).slice(0, 300)}` : '';
    const advice = OAUTH_ADVICE.get(code) ?? CHECK_CREDENTIALS;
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
  return statusError(response, context.now);
}

export function readTokenReply(response: HttpResponse, context: ReplyContext): Token {
  const reply = granted.safeParse(parseJson(response.body)).data;
  if (!reply || response.status >= 300) throw refusal(response, context);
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
