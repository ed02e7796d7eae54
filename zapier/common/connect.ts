import {
  createRedis,
  createResources,
  fields,
  isStaleTokenReply,
  redisSettingsOf,
  type Run,
  startRun,
  StoppedError,
  type Transport,
} from 'sentlyplus-core/hosted';
import type { Bundle, ZObject } from 'zapier-platform-core';
import { toZapierError } from './errors';
import { readRow } from './input';
import { expectOutputFits } from './size';
import { baseUrl, signIn, zapierRuntime, zapierTransport } from './transport';

const zoneOf = ({ meta }: Bundle): string | undefined => meta?.timezone ?? undefined;

/** This run renews a stale token by itself, and never asks Zapier to start again. */
export function connect(
  z: ZObject,
  bundle: Bundle,
  { transport = zapierTransport(z), signal }: { transport?: Transport; signal?: AbortSignal } = {},
): Run {
  const runtime = { ...zapierRuntime(), signal };
  const auth = signIn(bundle, transport, runtime, bundle.authData.access_token);
  const { consumer_key, redis_url, redis_token, redis_protocol } = bundle.authData;
  const redis = redisSettingsOf(redis_url, redis_token, redis_protocol);
  const client = createResources({
    connection: auth,
    runtime,
    baseUrl: baseUrl(),
    consumerKey: consumer_key,
    redis: redis && createRedis(redis, transport, runtime),
    revokeToken: auth.revoke,
  });
  const settings = readRow(fields.omit(fields.runFields, 'concurrency'), bundle);
  return startRun(client, {
    ...settings,
    stopOnError: !fields.runFields.skipBadRows.read(settings),
    hasAutomaticList: true,
    timeZone: zoneOf(bundle),
  });
}

/**
 * Runs a step. Zapier only stores a new token by running the step again, so that is asked for
 * while nothing but reads has happened. From the first write on, the run renews the token itself.
 */
export async function withRun<T>(
  z: ZObject,
  bundle: Bundle,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const send = zapierTransport(z);
  let hasWritten = false;
  let hasChanged = false;
  let mustRefresh = false;
  const transport: Transport = async (request) => {
    if (!mustRefresh) {
      hasWritten ||= request.method !== 'GET';
      hasChanged ||= request.method !== 'GET' && /\/api\/(?!token$)/.test(request.url);
      const response = await send(request);
      if (hasWritten || !isStaleTokenReply(response, request)) return response;
      mustRefresh = true;
    }
    throw new StoppedError('The access token has expired.');
  };

  try {
    const result = await work(connect(z, bundle, { transport }));
    expectOutputFits(z, result, hasChanged);
    if (!mustRefresh) return result;
  } catch (error) {
    if (!mustRefresh) throw toZapierError(z, error, zoneOf(bundle));
  }
  throw new z.errors.RefreshAuthError();
}
