import { get } from 'node:http';
import pLimit from 'p-limit';
import type { Text } from './store';

const STATUS_CODES: Partial<Record<Text['status'], number>> = { sent: 1, failed: 2, delivered: 3 };
const AT_ONCE = 20;
const TIMEOUT_MS = 30_000;

export interface CallbackRecord {
  url: string;
  /** The HTTP status of the answer. */
  outcome: number | 'pending' | 'not loopback' | 'unreachable';
}

/** Calls back like the service, with GET and an upper-case smsid, but never beyond this machine. */
export class Callbacks {
  readonly log: CallbackRecord[] = [];
  private readonly limit = pLimit(AT_ONCE);
  private readonly stopped = new AbortController();

  send(callbackUrl: string | null | undefined, { jobId, itemId, status }: Text): void {
    const code = STATUS_CODES[status];
    if (!callbackUrl || !code) return;
    // How the service joins a URL that has a query is unknown; a second "?" is the harder case.
    const url = `${callbackUrl}?jobid=${jobId}&status=${code}&smsid=${encodeURIComponent(itemId.toUpperCase())}`;
    const target = URL.canParse(url) ? new URL(url) : undefined;
    const isLocal =
      target?.protocol === 'http:' && ['127.0.0.1', 'localhost', '[::1]'].includes(target.hostname);
    const record: CallbackRecord = { url, outcome: isLocal ? 'pending' : 'not loopback' };
    this.log.push(record);
    if (isLocal) void this.limit(async () => (record.outcome = await this.call(target)));
  }

  stop(): void {
    this.limit.clearQueue();
    this.stopped.abort();
  }

  private call(url: URL): Promise<CallbackRecord['outcome']> {
    const signal = AbortSignal.any([this.stopped.signal, AbortSignal.timeout(TIMEOUT_MS)]);
    return new Promise((resolve) => {
      get(url, { signal, agent: false }, (response) =>
        resolve(response.resume().statusCode ?? 0),
      ).on('error', () => resolve('unreachable'));
    });
  }
}
