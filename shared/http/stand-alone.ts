import { setTimeout as sleep } from 'node:timers/promises';
import axios from 'axios';
import { LIMITS } from '../limits';
import type { Runtime, Transport } from './transport';

/** The transport for scripts. The hosts bring their own and never load this file. */
export const axiosTransport: Transport = async ({ method, url, headers, body, timeoutMs }) => {
  // axios's own timeout lets a reply that trickles in go on for ever.
  const signal = AbortSignal.timeout(Math.ceil(timeoutMs));
  const response = await axios
    .request<string>({
      method,
      url,
      headers,
      data: body,
      // The body is ready; axios would parse it once more, to see whether it is JSON.
      transformRequest: [],
      signal,
      maxRedirects: 0,
      maxContentLength: LIMITS.replyBytes,
      responseType: 'text',
      validateStatus: () => true,
      // Plain HTTP is loopback only; through a proxy it would leave this machine unencrypted.
      ...(url.startsWith('http:') && { proxy: false }),
    })
    .catch((error: unknown) => {
      throw signal.aborted ? signal.reason : error;
    });
  return {
    status: response.status,
    headers: Object.fromEntries(
      Object.entries(response.headers).map(([name, value]) => [name.toLowerCase(), String(value)]),
    ),
    body: response.data,
  };
};

export const systemRuntime: Runtime = { now: () => Date.now(), sleep, random: Math.random };
