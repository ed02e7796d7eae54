import { NO_SUCH, reasonOfCode, WRONG_KEY_OR_SECRET } from './codes';
import type { Code, Finding } from './findings';

export interface RowError {
  /** 1-based position in the request; 0 when the reply does not tell. */
  row: number;
  field: string | null;
  message: string;
}

/** The service has no code for a number or an ID that the list holds already. */
export const isTaken = ({ message }: Pick<RowError, 'message'>): boolean =>
  /already exists/i.test(message);

export interface ErrorFacts {
  /** The service's error code, or an OAuth error name. */
  code?: number | string;
  /** Default: what `code` stands for, or else what is usual for the class. */
  reasonCode?: Code;
  httpStatus?: number;
  field?: string;
  /** 1-based row of the input. */
  row?: number;
  rowErrors?: RowError[];
  /** Asking again may help. */
  transient?: boolean;
  /** The service may have acted on the request all the same. */
  maybeProcessed?: boolean;
  retryAfterMs?: number;
}

/** No error of this family holds a request, a header or a raw reply, so all are safe to log. */
export class SentlyPlusError extends Error {
  protected static usualReason: Code = 'service_error';
  override name = 'SentlyPlusError';
  /** Why, as one of the codes that results have. */
  reasonCode: Code;
  readonly code?: number | string;
  readonly httpStatus?: number;
  readonly field?: string;
  readonly row?: number;
  readonly rowErrors: RowError[];
  readonly transient: boolean;
  readonly maybeProcessed: boolean;
  readonly retryAfterMs?: number;

  constructor(message: string, facts: ErrorFacts = {}) {
    super(message);
    this.reasonCode = facts.reasonCode ?? reasonOfCode(facts.code) ?? new.target.usualReason;
    this.code = facts.code;
    this.httpStatus = facts.httpStatus;
    this.field = facts.field;
    this.row = facts.row;
    this.rowErrors = facts.rowErrors ?? [];
    this.transient = facts.transient ?? false;
    this.maybeProcessed = facts.maybeProcessed ?? false;
    this.retryAfterMs = facts.retryAfterMs;
  }
}

/** A value was refused before any request used it. */
export class InputError extends SentlyPlusError {
  protected static override usualReason: Code = 'bad_value';
  override name = 'InputError';

  /** `code` is a reason code, or the service's code for the same fault. */
  constructor(field: string, problem: string, code?: Code | number) {
    super(`${field}: ${problem}`, {
      field,
      ...(typeof code === 'string' ? { reasonCode: code } : { code }),
    });
  }
}

/** Gives a reader's refusals its own code, unless they have a more exact one. */
export function refusingAs<T>(code: Code, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && error.reasonCode === 'bad_value') error.reasonCode = code;
    throw error;
  }
}

export const noPreview = (): InputError =>
  new InputError('Preview Only', 'this step has no preview, so nothing was done. Turn it off.');

/** A delivery callback is malformed, or about a job of another account. */
export class CallbackError extends InputError {
  override name = 'CallbackError';
}

/** No usable token could be had, so the request did not run. */
export class AuthError extends SentlyPlusError {
  protected static override usualReason: Code = 'no_access';
  override name = 'AuthError';
}

/** The service answered with an error. */
export class ApiError extends SentlyPlusError {
  override name = 'ApiError';

  constructor(message: string, facts: ErrorFacts = {}) {
    super(message, facts);
    if (this.reasonCode === 'service_error' && !this.transient) this.reasonCode = 'bad_value';
  }
}

/** No answer arrived. */
export class ConnectionError extends SentlyPlusError {
  override name = 'ConnectionError';
}

/** An answer arrived, but not one that the API describes. */
export class ReplyError extends SentlyPlusError {
  override name = 'ReplyError';
}

/** The run was cancelled or ran out of time before this request started. */
export class StoppedError extends SentlyPlusError {
  protected static override usualReason: Code = 'not_tried';
  override name = 'StoppedError';
}

/** A write may or may not have happened. It is never repeated automatically. */
export class UnknownOutcomeError extends SentlyPlusError {
  override name = 'UnknownOutcomeError';
  /** What went wrong, without the advice on how to check the write. */
  readonly fault: string;

  constructor(message: string, facts: ErrorFacts & { fault?: string } = {}) {
    super(message, { ...facts, reasonCode: 'outcome_unknown' });
    this.fault = facts.fault ?? message;
  }
}

/** What went wrong, for a caller that gives advice of its own. */
export const faultOf = (thrown: unknown): string =>
  thrown instanceof UnknownOutcomeError ? thrown.fault : toError(thrown).message;

/** For a request that only prepared the step's work: whatever became of it, that work was not done. */
export function notDone(lead: string, thrown: unknown): SentlyPlusError {
  if (thrown instanceof InputError || thrown instanceof StoppedError) return thrown;
  const { code, httpStatus, retryAfterMs, reasonCode }: ErrorFacts =
    thrown instanceof SentlyPlusError ? thrown : {};
  return new SentlyPlusError(`${lead} ${faultOf(thrown)}`, {
    ...{ code, httpStatus, retryAfterMs },
    reasonCode: reasonCode === 'outcome_unknown' ? undefined : reasonCode,
  });
}

/** The service took a write but stored something else: it probably expects another key. */
export class MismatchError extends UnknownOutcomeError {
  override name = 'MismatchError';

  constructor(readonly key: string) {
    super(
      `SentlyPlus accepted the request but did not store "${key}" as sent. Check the result in ` +
        'SentlyPlus. This connector may be using the wrong name for that value: please report it.',
      { maybeProcessed: true },
    );
  }
}

export function hasCode(error: unknown, ...codes: number[]): error is SentlyPlusError {
  return error instanceof SentlyPlusError && codes.some((code) => code === error.code);
}

export const isNotFound = (error: unknown, what: keyof typeof NO_SUCH): boolean =>
  hasCode(error, NO_SUCH[what]);

export const isWrongCredential = (error: unknown): boolean => hasCode(error, WRONG_KEY_OR_SECRET);

/** For `.catch`: turns the given codes into a value and lets every other error through. */
export function onCode<T>(codes: number[], value: T): (error: unknown) => T {
  return (error) => {
    if (hasCode(error, ...codes)) return value;
    throw error;
  };
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new SentlyPlusError(String(thrown));
}

export function findingOf(thrown: unknown): Finding {
  const { reasonCode = 'service_error', field }: ErrorFacts =
    thrown instanceof SentlyPlusError ? thrown : {};
  return { code: reasonCode, field, message: toError(thrown).message };
}
