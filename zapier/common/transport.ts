import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  createAuth,
  type HttpRequest,
  isRecord,
  LIMITS,
  ReplyError,
  type SentlyPlusAuth,
  type Runtime,
  toError,
  type Transport,
} from 'sentlyplus-core/hosted';
import type { Bundle, ZObject } from 'zapier-platform-core';
import { megabytes, ZAPIER_BYTES } from './size';

/** Zapier ends a step at 30 seconds; the rest is for starting up and for telling what was done. */
const TIME_FOR_REQUESTS_MS = 26_000;

export const baseUrl = (): string | undefined => process.env.SENTLYPLUS_BASE_URL;

export const zapierRuntime = (): Runtime => ({
  now: () => Date.now(),
  sleep,
  random: Math.random,
  deadline: Date.now() + TIME_FOR_REQUESTS_MS,
});

/**
 * In a string or an object, Zapier would take the user's {{name}} for a template of its own. A
 * Buffer is logged byte by byte, past Zapier's censor, so a token goes as a stream, which is not.
 */
function payloadOf({
  headers,
  body,
}: HttpRequest): Pick<HttpRequest, 'headers'> & { body?: Buffer | Readable } {
  if (body === undefined) return { headers };
  const bytes = Buffer.from(body);
  if (!body.startsWith('access_token=')) return { headers, body: bytes };
  return {
    headers: { ...headers, 'Content-Length': String(bytes.length) },
    body: Readable.from(bytes, { objectMode: false }),
  };
}

const isTooLarge = (error: unknown): boolean => isRecord(error) && error.type === 'max-size';

export function zapierTransport(z: ZObject): Transport {
  return async (request) => {
    const { method, url, timeoutMs } = request;
    // A write has happened by the time its reply comes, so that reply is given more room.
    const isRead = method === 'GET';
    // Zapier's own timeout starts afresh for the body, and could pass the step's deadline.
    const signal = AbortSignal.timeout(Math.ceil(timeoutMs));
    try {
      const options = {
        method,
        url,
        ...payloadOf({ ...request, headers: { 'User-Agent': 'Zapier', ...request.headers } }),
        // Merging would only add that header, and copies the whole app and input for each request.
        merge: false,
        signal,
        size: isRead ? ZAPIER_BYTES : LIMITS.replyBytes,
        redirect: 'manual',
        skipThrowForStatus: true,
        throwForThrottlingEarly: false,
      } as const;
      const response = await z.request(options);
      return {
        status: response.status,
        headers: Object.fromEntries(response.headers as Iterable<[string, string]>),
        body: response.content,
      };
    } catch (error) {
      // Zapier turns a 401 into this error, which would run the whole action again.
      if (toError(error).name === 'RefreshAuthError') return { status: 401, headers: {}, body: '' };
      if (isRead && isTooLarge(error)) {
        throw new ReplyError(
          `SentlyPlus's reply is larger than the ${megabytes(ZAPIER_BYTES)} that Zapier allows. Ask for less, or delete old jobs and campaigns in SentlyPlus.`,
        );
      }
      throw signal.aborted ? signal.reason : error;
    }
  };
}

export function signIn(
  { authData }: Pick<Bundle, 'authData'>,
  transport: Transport,
  runtime: Runtime,
  initialToken?: string,
): SentlyPlusAuth {
  return createAuth({
    consumerKey: authData.consumer_key,
    consumerSecret: authData.consumer_secret,
    baseUrl: baseUrl(),
    transport,
    runtime,
    initialToken,
  });
}
