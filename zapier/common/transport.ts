import { setTimeout as sleep } from 'node:timers/promises';
import {
  createAuth,
  LIMITS,
  type SentlyPlusAuth,
  type Runtime,
  toError,
  type Transport,
} from 'sentlyplus-core/hosted';
import type { Bundle, ZObject } from 'zapier-platform-core';

/** Zapier ends a step at 30 seconds; the rest is for starting up and for telling what was done. */
const TIME_FOR_REQUESTS_MS = 26_000;

export const baseUrl = (): string | undefined => process.env.SENTLYPLUS_BASE_URL;

export const zapierRuntime = (): Runtime => ({
  now: () => Date.now(),
  sleep,
  random: Math.random,
  deadline: Date.now() + TIME_FOR_REQUESTS_MS,
});

export function zapierTransport(z: ZObject): Transport {
  return async ({ method, url, headers, body, timeoutMs }) => {
    // Zapier's own timeout starts afresh for the body, and could pass the step's deadline.
    const signal = AbortSignal.timeout(Math.ceil(timeoutMs));
    try {
      const options = {
        method,
        url,
        headers,
        // In a string or an object, Zapier would take the user's {{name}} for a template of its own.
        body: body === undefined ? undefined : Buffer.from(body),
        signal,
        size: LIMITS.replyBytes,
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
