import { INVALID_TOKEN, NOT_SIGNED_IN } from '../errors/codes';
import { errorCodeOf } from '../http/envelope';
import type { HttpRequest, HttpResponse } from '../http/transport';
import { isRecord, parseJson } from '../model/json';

type Asked = Pick<HttpRequest, 'method'>;

/** RFC 6750's name, and those that providers use in its place. */
const STALE = /^(invalid_token|expired_token|token_expired)$/i;

/**
 * The service checks the token before the resource runs, so such a request is safe to replay.
 * A web server may strip the body of a 403, which is then worth a renewal, but only for a read.
 */
export function isStaleTokenReply(response: HttpResponse, request?: Asked): boolean {
  if (response.status !== 403) return response.status === 401;
  if (response.body.trim() === '') return request?.method === 'GET';
  const code = errorCodeOf(response);
  return code === INVALID_TOKEN || code === NOT_SIGNED_IN;
}

function namesStaleToken({ headers, body }: HttpResponse): boolean {
  const reply = parseJson(body);
  const error = isRecord(reply) ? reply.error : undefined;
  const challenge = /\berror="?(\w+)/.exec(headers['www-authenticate'] ?? '')?.[1];
  return [challenge, isRecord(error) ? error.code : error].some((name) => STALE.test(String(name)));
}

/** For any provider. A 403 has many causes, so a write is repeated only if the reply blames the token. */
export function isStaleAnywhere(response: HttpResponse, request: Asked): boolean {
  if (isStaleTokenReply(response)) return true;
  return response.status === 403 && (request.method === 'GET' || namesStaleToken(response));
}
