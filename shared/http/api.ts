import { SentlyPlusError, UnknownOutcomeError } from '../errors';
import { readEnvelope, type ReplyContext } from './envelope';
import { exchange } from './exchange';
import { Throttle, withRetries } from './retry';
import type { AuthorisedTransport, Method, Runtime } from './transport';
import { apiRoot, FORM_CONTENT_TYPE } from './url';
import type { Schema } from './wire';

export interface Call<T> extends Pick<ReplyContext, 'meanings' | 'rows' | 'noRetryOn'> {
  method: Method;
  /** Below /api, with its segments already encoded. */
  path: string;
  /** Built for each attempt, so that a delay is counted from the moment the request leaves. Sent as JSON, unless it is a URLSearchParams. */
  body?: () => unknown;
  reply: Schema<T>;
  /** How a person finds out whether a write with an unknown outcome happened. */
  howToCheck?: string;
}

export interface Api {
  root: string;
  runtime: Runtime;
  call<T>(call: Call<T>): Promise<T>;
  /** The same connection, with every request over by this time, in epoch milliseconds. */
  until(deadline: number): Api;
}

export interface ApiOptions {
  connection: AuthorisedTransport;
  runtime: Runtime;
  baseUrl?: string;
  timeoutMs?: number;
}

export function createApi(options: ApiOptions, throttle = new Throttle()): Api {
  const { connection, runtime, baseUrl, timeoutMs } = options;
  const root = apiRoot(baseUrl);

  async function attempt<T>({ method, path, body, reply, ...hints }: Call<T>): Promise<T> {
    const content = body?.();
    const isForm = content instanceof URLSearchParams;
    const response = await exchange(
      connection.request,
      {
        method,
        url: `${root}/${path}`,
        headers: {
          Accept: 'application/json',
          ...(body && {
            'Content-Type': isForm ? FORM_CONTENT_TYPE : 'application/json; charset=utf-8',
          }),
        },
        body: isForm ? content.toString() : JSON.stringify(content),
        timeoutMs,
      },
      runtime,
    );
    return readEnvelope(response, reply, {
      ...hints,
      now: runtime.now(),
      redact: connection.redact,
    });
  }

  async function call<T>(request: Call<T>): Promise<T> {
    const kind = request.method === 'GET' ? 'read' : 'write';
    try {
      return await withRetries(kind, runtime, () => attempt(request), throttle);
    } catch (error) {
      if (kind === 'read' || !(error instanceof SentlyPlusError) || !error.maybeProcessed)
        throw error;
      const check = request.howToCheck ?? 'Look in SentlyPlus before you try again.';
      throw new UnknownOutcomeError(
        `${error.message} It is unknown whether the request went through, so it was not repeated. ${check}`,
        {
          code: error.code,
          httpStatus: error.httpStatus,
          maybeProcessed: true,
          fault: error.message,
        },
      );
    }
  }

  function until(time: number): Api {
    const deadline = Math.min(time, runtime.deadline ?? Infinity);
    return createApi({ ...options, runtime: { ...runtime, deadline } }, throttle);
  }

  return { root, runtime, call, until };
}
