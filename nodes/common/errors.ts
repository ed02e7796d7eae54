import { type INode, NodeOperationError } from 'n8n-workflow';
import {
  FOR_GOOD,
  isRecord,
  RunError,
  SentlyPlusError,
  showTime,
  toError,
  withoutWaysOut,
} from '../../shared/hosted';

/** The editor renders an error's description and a hint as HTML. */
export const escapeHtml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** n8n wraps what the credential throws, and may put general words of its own in front. */
export function originalMessage(error: unknown): string {
  const [kept]: unknown[] = isRecord(error) && Array.isArray(error.messages) ? error.messages : [];
  return typeof kept === 'string' ? kept : toError(error).message;
}

/** Without this, a retry that says "2 sent" again reads like a double. */
const OF_ALL_TRIES = 'These counts include what earlier tries did. This try did not repeat it.';

function linesOf(error: SentlyPlusError, isRetry: boolean): string[] {
  if (!(error instanceof RunError)) return [];
  const { details, partlyDone, warnings } = error;
  return [isRetry && partlyDone && details ? OF_ALL_TRIES : '', details, warnings];
}

export const USE_ON_ERROR =
  'To let the other rows go, open this node\'s Settings and set On Error to "Continue (using error output)".';

const USE_RETRY =
  'To go on, open this execution and use Retry, which texts only those who got nothing.';

/** A model reads only the message, and takes an error as a reason to call again. */
const NOT_AGAIN = 'Do not text again those who were or may have been sent to.';

function howToGoOn(heldUntil: number, zone?: string): string {
  if (heldUntil === FOR_GOOD) return `${USE_RETRY} So does a new run with the same keys.`;
  if (heldUntil <= Date.now()) return `${USE_RETRY} A new run could text the others again.`;
  return `${USE_RETRY} A new run does the same until ${showTime(heldUntil, zone)}, and after that texts everyone again.`;
}

interface Circumstances {
  isRetry?: boolean;
  /** An AI model reads it. That has no Retry, and is not told how to lift a safeguard. */
  isForModel?: boolean;
  zone?: string;
  /** What banners would have said of the whole step. n8n shows none beside an error. */
  notes?: string[];
}

/** Carries over words only: the error is saved with the execution. */
export function toNodeError(
  node: INode,
  error: unknown,
  { isRetry = false, isForModel, zone, notes = [] }: Circumstances = {},
): Error {
  if (!(error instanceof SentlyPlusError)) return toError(error);
  const told = (words: string): string => (isForModel ? withoutWaysOut(words) : words);
  const { heldUntil, details = '', holdsUpOthers } = error instanceof RunError ? error : {};
  const advice = heldUntil && (isForModel ? `${details} ${NOT_AGAIN}` : howToGoOn(heldUntil, zone));
  const wayOn = holdsUpOthers && !isForModel && USE_ON_ERROR;
  const message = told([error.message, advice, wayOn].filter(Boolean).join(' '));
  const lines = told([...notes, ...linesOf(error, isRetry)].filter(Boolean).join('\n'));
  const nodeError = new NodeOperationError(node, message, {
    itemIndex: error.row === undefined ? undefined : error.row - 1,
    description: escapeHtml(lines).replaceAll('\n', '<br>\n') || undefined,
  });
  // n8n swaps a message that names a network error code for one of its own. It shows the message
  // as text in one place and as HTML in another, and the wide bracket reads the same in both.
  nodeError.message = message.replaceAll('<', '＜');
  // An error workflow gets the context.
  const { reasonCode } = error;
  return Object.assign(nodeError, { reasonCode, context: { ...nodeError.context, reasonCode } });
}

export function withNodeErrors<T>(
  context: { getNode(): INode },
  work: () => Promise<T>,
): Promise<T> {
  return work().catch((error: unknown) => Promise.reject(toNodeError(context.getNode(), error)));
}
