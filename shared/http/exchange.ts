import { LIMITS } from '../limits';
import { ConnectionError, ReplyError, SentlyPlusError, StoppedError } from '../errors';
import type { Server } from './envelope';
import type { HttpRequest, HttpResponse, Runtime, Transport } from './transport';
import { isRecord } from '../model/json';
import { secureUrl } from './url';

/** A write that is cut short has an unknown outcome, so none starts with less time than this. */
const TIME_FOR_A_WRITE_MS = 4_000;

const NEVER_CONNECTED = /\b(ECONNREFUSED|ENOTFOUND|EAI_AGAIN)\b/;
const BAD_CERTIFICATE = /CERT_|_CERT\b|UNABLE_TO_VERIFY/;
const TIMED_OUT = /ETIMEDOUT|ECONNABORTED|timeout/i;
const TOO_LARGE = /maxContentLength|max-size/;

export function replyTooLarge(): ReplyError {
  return new ReplyError(
    `The reply was larger than ${LIMITS.replyBytes / 2 ** 20} MB and was not read. Check the base URL.`,
    { maybeProcessed: true },
  );
}

/** Hosts wrap network errors in their own, each in a different way. */
function faultClues(error: unknown, depth = 0): string {
  if (!isRecord(error) || depth > 3) return '';
  const own = [error.code, error.httpCode, error.type, error.name, error.message];
  return `${own.filter((clue) => typeof clue === 'string').join(' ')} ${faultClues(error.cause, depth + 1)}`;
}

/** The original error is dropped on purpose: it holds the request's headers. */
export function explainFault(error: unknown, { name: host, setting }: Server): SentlyPlusError {
  if (error instanceof SentlyPlusError) return error;
  const clues = faultClues(error);
  if (TOO_LARGE.test(clues)) return replyTooLarge();
  if (BAD_CERTIFICATE.test(clues)) {
    return new ConnectionError(
      `The security certificate of ${host} is not valid. Check the ${setting}.`,
    );
  }
  if (NEVER_CONNECTED.test(clues)) {
    return new ConnectionError(
      `Could not connect to ${host}. Check the ${setting} and the network, then try again.`,
      { transient: true },
    );
  }
  const what = TIMED_OUT.test(clues)
    ? `${host} did not answer in time.`
    : `The connection to ${host} broke before an answer came.`;
  return new ConnectionError(what, { transient: true, maybeProcessed: true });
}

/** Without a time limit of its own, it gets the usual one. */
export type Request = Omit<HttpRequest, 'timeoutMs'> & { timeoutMs?: number };

/** Runs one request under the rules that hold for every transport. */
export async function exchange(
  transport: Transport,
  request: Request,
  runtime: Runtime,
): Promise<HttpResponse> {
  const url = secureUrl(request.url, 'URL');
  if (runtime.signal?.aborted) throw new StoppedError('The run was cancelled.');
  const timeLeft = (runtime.deadline ?? Infinity) - runtime.now();
  if (timeLeft <= (request.method === 'GET' ? 0 : TIME_FOR_A_WRITE_MS)) {
    throw new StoppedError(
      'The time allowed for this step ran out. Use fewer rows or a smaller list.',
    );
  }
  try {
    const response = await transport({
      ...request,
      timeoutMs: Math.min(request.timeoutMs ?? LIMITS.requestTimeoutMs, timeLeft),
    });
    if (response.body.length > LIMITS.replyBytes) throw replyTooLarge();
    return response;
  } catch (error) {
    throw explainFault(error, { name: url.host, setting: 'base URL' });
  }
}
