import {
  FOR_GOOD,
  hasFailed,
  isWrongCredential,
  type RowResult,
  RunError,
  SentlyPlusError,
  showTime,
  tally,
} from 'sentlyplus-core/hosted';
import type { ZObject } from 'zapier-platform-core';

const DEFAULT_WAIT_MS = 60_000;

/** Nothing went wrong, but the Zap's later steps have nothing to work with. */
export class HaltError extends SentlyPlusError {
  override name = 'HaltError';
}

/** Some rows of a step failed. It keeps the results, from which Zapier's shorter message is made. */
export class StepError extends SentlyPlusError {
  override name = 'RunError';

  constructor(
    readonly problem: RunError,
    readonly results: RowResult[],
    /** Set for work that is safe to repeat: what to say about a replay. */
    readonly advice?: string,
  ) {
    super(problem.message, problem);
  }
}

function replayAdvice({ problem, results, advice }: StepError, zone?: string): string {
  if (advice) return advice;
  const { heldUntil = 0 } = problem;
  if (heldUntil === FOR_GOOD) return 'A replay is safe: it texts nobody twice.';
  if (heldUntil > Date.now())
    return `A replay until ${showTime(heldUntil, zone)} texts nobody twice; a later one does.`;
  const statuses = new Set(results.map(({ status }) => status));
  if (!statuses.has('sent')) return 'Check SentlyPlus before a replay, which could do it twice.';
  // The others would include texts that may have gone.
  const wayOn = statuses.has('unknown') ? '' : ' Send only the others.';
  return `Do not replay: it would text them again.${wayOn}`;
}

export const SKIP_BAD_ROWS = 'Turn on Skip Bad Rows to do the rest.';

/** Zapier shows 250 characters: the counts and what to do go first, then the cause, who, and the warnings. */
function describe(error: StepError, zone?: string): string {
  const { problem, results } = error;
  if (!problem.partlyDone && results.length === 1)
    return `${problem.message}\n${problem.warnings}`.trim();
  const outcome = problem.partlyDone
    ? `${tally(results)}. ${replayAdvice(error, zone)}`
    : `Nothing was sent or changed: ${tally(results)}.`;
  const cause = problem.firstFailure?.message ?? results.find(hasFailed)?.reason;
  const wayOn = problem.holdsUpOthers ? ` ${SKIP_BAD_ROWS}` : '';
  const lines = [
    `${outcome}${wayOn} Row ${problem.row}: ${cause}`,
    problem.details,
    problem.warnings,
  ];
  return lines.filter(Boolean).join('\n');
}

/** Zapier may run a step again after any error but a halt, so only a halt may follow a send. */
export function toZapierError(z: ZObject, error: unknown, zone?: string): unknown {
  if (!(error instanceof SentlyPlusError)) return error;
  const words = error instanceof StepError ? describe(error, zone) : error.message;
  // A Zap's error handler gets only the message, so the code ends its first line.
  const message = words.replace(/$/m, ` [${error.reasonCode}]`);
  if (error instanceof HaltError) return new z.errors.HaltedError(message);
  const problem = error instanceof StepError ? error.problem : error;
  if (problem instanceof RunError && problem.partlyDone) {
    return error instanceof StepError && error.advice
      ? new z.errors.Error(message, error.name, 400)
      : new z.errors.HaltedError(message);
  }
  if (error.httpStatus === 429) {
    return new z.errors.ThrottledError(
      message,
      Math.ceil((error.retryAfterMs ?? DEFAULT_WAIT_MS) / 1000),
    );
  }
  if (isWrongCredential(error)) return new z.errors.ExpiredAuthError(message);
  return new z.errors.Error(message, error.name, 400);
}
