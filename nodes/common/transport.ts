import { type IHttpRequestOptions, sleep } from 'n8n-workflow';
import {
  ConnectionError,
  type HttpResponse,
  isRecord,
  LIMITS,
  replyTooLarge,
  type Runtime,
  type Transport,
} from '../../shared/hosted';

interface StreamedReply {
  statusCode: number;
  headers: Record<string, unknown>;
  body: AsyncIterable<Buffer> & { destroy(): void };
}

export const n8nRuntime = (signal?: AbortSignal): Runtime => ({
  now: () => Date.now(),
  sleep: (ms) => sleep(ms),
  random: Math.random,
  signal,
});

async function readReply(reply: StreamedReply): Promise<HttpResponse> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of reply.body) {
    size += chunk.length;
    if (size > LIMITS.replyBytes) throw replyTooLarge();
    chunks.push(chunk);
  }
  return {
    status: reply.statusCode,
    headers: Object.fromEntries(
      Object.entries(reply.headers).map(([name, value]) => [name.toLowerCase(), String(value)]),
    ),
    body: Buffer.concat(chunks).toString(),
  };
}

/** n8n's own rules can stop a request before it leaves, and say so only in their words. */
function explainBlock(error: unknown, url: string): unknown {
  const words = isRecord(error) ? [error.message, error.messages].join() : '';
  const blocked = (why: (host: string) => string): ConnectionError =>
    new ConnectionError(`n8n did not let the request out. ${why(new URL(url).hostname)}`);
  if (/Domain not allowed|No allowed domains/.test(words))
    return blocked((host) => `Add ${host} under Allowed HTTP Request Domains in the credential.`);
  if (words.includes('resolves to a restricted IP'))
    return blocked(
      (host) => `Have its administrator add the address of ${host} to N8N_SSRF_ALLOWED_IP_RANGES.`,
    );
  return error;
}

/** Puts one of n8n's HTTP helpers, with its proxy and address rules, under the core. */
export function toTransport(send: (options: IHttpRequestOptions) => Promise<unknown>): Transport {
  return ({ method, url, headers, body, timeoutMs }) =>
    new Promise((resolve, reject) => {
      // n8n's own timeout lets a reply that trickles in go on for ever.
      const timeout = AbortSignal.timeout(Math.ceil(timeoutMs));
      let stream: StreamedReply['body'] | undefined;
      const giveUp = (): void => {
        reject(timeout.reason);
        stream?.destroy();
      };
      timeout.addEventListener('abort', giveUp);
      send({
        method,
        url,
        headers: { ...headers },
        body,
        timeout: timeoutMs,
        encoding: 'stream',
        returnFullResponse: true,
        ignoreHttpStatusErrors: true,
        disableFollowRedirect: true,
      })
        .then((reply) => {
          stream = (reply as StreamedReply).body;
          if (timeout.aborted) giveUp();
          return readReply(reply as StreamedReply);
        })
        // The listener would keep the whole reply in memory until the time is up.
        .finally(() => timeout.removeEventListener('abort', giveUp))
        .then(resolve, (error: unknown) => reject(explainBlock(error, url)));
    });
}
