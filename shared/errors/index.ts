import { NO_SUCH, WRONG_KEY_OR_SECRET } from './codes';

export interface RowError {
  /** 1-based position in the request; 0 when the reply does not tell. */
  row: number;
  field: string | null;
  message: string;
}

export interface ErrorFacts {
  /** The service's error code, or an OAuth error name. */
  code?: number | string;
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
  override name = 'SentlyPlusError';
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
  override name = 'InputError';

  constructor(field: string, problem: string, code?: number) {
    super(`${field}: ${problem}`, { field, code });
  }
}

export const noPreview = (): InputError =>
  new InputError('Preview Only', 'this step has no preview, so nothing was done. Turn it off.');

/** The run lacks a setting, such as its time zone. That is a fault of the step, not of one row. */
export class SetUpError extends InputError {
  constructor({ field = '', message }: InputError) {
    super(field, '');
    this.message = message;
  }
}

/** A delivery callback is malformed, or about a job of another account. */
export class CallbackError extends InputError {
  override name = 'CallbackError';
}

/** No usable token could be had, so the request did not run. */
export class AuthError extends SentlyPlusError {
  override name = 'AuthError';
}

/** The service answered with an error. */
export class ApiError extends SentlyPlusError {
  override name = 'ApiError';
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
  override name = 'StoppedError';
}

/** A write may or may not have happened. It is never repeated automatically. */
export class UnknownOutcomeError extends SentlyPlusError {
  override name = 'UnknownOutcomeError';
  /** What went wrong, without the advice on how to check the write. */
  readonly fault: string;

  constructor(message: string, facts: ErrorFacts & { fault?: string } = {}) {
    super(message, facts);
    this.fault = facts.fault ?? message;
  }
}

/** What went wrong, for a caller that gives advice of its own. */
export const faultOf = (thrown: unknown): string =>
  thrown instanceof UnknownOutcomeError ? thrown.fault : toError(thrown).message;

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
