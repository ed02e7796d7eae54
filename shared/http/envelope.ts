import { z } from 'zod/v3';
import { ApiError, AuthError, ReplyError, type RowError, type SentlyPlusError } from '../errors';
import {
  CODE_MEANINGS,
  CODES_OF_UNKNOWN_OUTCOME,
  DATABASE_PROBLEM,
  NO_SECURITY_CONTEXT,
  NO_SUCH,
} from '../errors/codes';
import { isMobileColumnName } from '../model/column';
import { parseJson } from '../model/json';
import { phoneKey } from '../model/keys';
import type { Fields } from '../outputs/shape';
import { retryAfterMs } from './retry';
import type { HttpResponse } from './transport';
import { type Schema, wireInteger, wireObject, wireText } from './wire';

const problem = wireObject({
  rownumber: wireInteger.nullish(),
  mobilephonenumber: wireText,
  errorfield: wireText,
  fieldvalue: wireText.catch(null),
  errormessage: wireText,
});
type Problem = z.output<typeof problem>;

const refusal = wireObject({ errors: z.array(problem) });

/** The service may count from 0, or count a header row. */
const SHIFTS = [0, 1, -1];

const squeezed = (name: string): string => name.replace(/\s/g, '').toLowerCase();

function cellOf(row: Fields, isWanted: (name: string) => boolean): string {
  return String(Object.entries(row).find(([name]) => isWanted(name))?.[1] ?? '');
}

/** The 1-based rows that a problem can be about: by its number, else by its value, else any. */
function suspectsOf(
  { mobilephonenumber, errorfield, fieldvalue }: Problem,
  rows: Fields[],
): number[] {
  const where = (fits: (row: Fields) => boolean): number[] | undefined => {
    const found = rows.flatMap((row, index) => (fits(row) ? [index + 1] : []));
    return found.length > 0 ? found : undefined;
  };
  const phone = phoneKey(mobilephonenumber ?? '');
  const isField = (name: string): boolean => squeezed(name) === squeezed(errorfield ?? '');
  return (
    where((row) => phone !== '' && phoneKey(cellOf(row, isMobileColumnName)) === phone) ??
    where((row) => !!fieldvalue && cellOf(row, isField) === fieldvalue) ??
    rows.map((_, index) => index + 1)
  );
}

/** The service's `RowNumber` is trusted only if one way of counting fits every problem in the reply. */
function locate(problems: Problem[], rows: Fields[]): number[] {
  const suspects = problems.map((each) => suspectsOf(each, rows));
  const [shift, otherShift] = SHIFTS.filter((each) =>
    problems.every(({ rownumber }, index) => suspects[index]?.includes((rownumber ?? NaN) + each)),
  );
  return problems.map(({ rownumber }, index) => {
    const [only, other] = suspects[index] ?? [];
    if (only && !other) return only;
    return shift !== undefined && otherShift === undefined ? (rownumber ?? 0) + shift : 0;
  });
}

/** `rows` are those of the request. Without them, the service's row numbers are taken as they are. */
function readRowErrors(data: unknown, rows: Fields[] = []): RowError[] {
  const problems = refusal.safeParse(data).data?.errors ?? [];
  const places = rows.length > 0 ? locate(problems, rows) : problems.map((each) => each.rownumber);
  return problems
    .map(({ errorfield, errormessage }, index) => ({
      row: places[index] ?? 0,
      field: errorfield,
      message: errormessage ?? '',
    }))
    .sort((a, b) => a.row - b.row);
}

export interface ReplyContext {
  now: number;
  redact(text: string): string;
  /** Sentences for codes that mean something else in this call. */
  meanings?: Record<number, string>;
  /** The request's rows, to tell which one a row error is about. */
  rows?: () => Fields[];
  /** Codes that the caller deals with itself, so that no time goes on asking again. */
  noRetryOn?: number[];
}

const envelope = wireObject({
  errorcode: wireInteger,
  errormessage: wireText,
  responsedata: z.unknown(),
});

/** Statuses with which a server or a proxy turns a request away before running it. */
const TURNED_AWAY = [401, 403, 404, 405, 407, 413, 414, 415, 429];
/** For these, only the service's own words say what exactly is wrong. */
const QUOTED_CODES = [NO_SUCH.column, DATABASE_PROBLEM];
const QUOTE_LENGTH = 300;

export function errorCodeOf({ body }: HttpResponse): number | undefined {
  return envelope.safeParse(parseJson(body)).data?.errorcode;
}

function serviceError(
  response: HttpResponse,
  { errorcode: code, errormessage, responsedata }: z.output<typeof envelope>,
  context: ReplyContext,
): SentlyPlusError {
  const quote = (text: string | null): string => context.redact(text ?? '').slice(0, QUOTE_LENGTH);
  const rows = readRowErrors(responsedata, context.rows?.()).map((error) => ({
    ...error,
    message: quote(error.message),
  }));
  const meaning = context.meanings?.[code] ?? CODE_MEANINGS[code];
  const message = [
    meaning ?? 'SentlyPlus reported an error that its reference does not list.',
    errormessage &&
      (!meaning || QUOTED_CODES.includes(code)) &&
      `It said: "${quote(errormessage)}"`,
    ...rows
      .slice(0, 3)
      .map(
        ({ row, field, message }) =>
          `${row ? `Row ${row}` : 'A row'}, ${field ?? 'a value'}: ${message}.`,
      ),
    `(code ${code})`,
  ];
  const { status } = response;
  const internal = status >= 500 || CODES_OF_UNKNOWN_OUTCOME.includes(code);
  const Kind = code > 10_000 && meaning && !internal ? AuthError : ApiError;
  return new Kind(message.filter(Boolean).join(' '), {
    code,
    httpStatus: status,
    rowErrors: rows,
    transient: internal && !context.noRetryOn?.includes(code),
    // An undocumented code proves nothing about what was done.
    maybeProcessed:
      code !== NO_SECURITY_CONTEXT && (internal || (!meaning && !TURNED_AWAY.includes(status))),
    retryAfterMs: retryAfterMs(response, context.now),
  });
}

/** Who answered, and the setting that holds its address. */
export interface Server {
  name: string;
  setting: string;
}

export const SERVICE: Server = { name: 'SentlyPlus', setting: 'base URL' };

function describeStatus({ status, body }: HttpResponse, { name, setting }: Server): string {
  if (status === 429)
    return `${name} is receiving too many requests. Wait a little, then try again.`;
  if (status >= 500) return `${name} had a server problem (HTTP ${status}).`;
  if (status >= 300 && status < 400) {
    return `The server answered with a redirect (HTTP ${status}), which is never followed. Check the ${setting}.`;
  }
  let what = 'something other than an API reply';
  if (body.trim() === '') what = 'an empty reply';
  if (body.trimStart().startsWith('<')) what = 'a web page, not an API reply';
  return `The server answered with ${what} (HTTP ${status}). Check the ${setting}; if it is right, the service may be down.`;
}

/** For a reply that carries no error code. The body is never quoted: it may echo the request. */
export function statusError(
  response: HttpResponse,
  now: number,
  server = SERVICE,
): SentlyPlusError {
  const { status } = response;
  const transient = status === 429 || status === 408 || status >= 500;
  return new (transient ? ApiError : ReplyError)(describeStatus(response, server), {
    httpStatus: status,
    transient,
    maybeProcessed: !TURNED_AWAY.includes(status),
    retryAfterMs: retryAfterMs(response, now),
  });
}

/** Errors arrive under any HTTP status, 200 included, so the code always decides. */
export function readEnvelope<T>(response: HttpResponse, data: Schema<T>, context: ReplyContext): T {
  const reply = envelope.safeParse(parseJson(response.body)).data;
  if (reply?.errorcode && response.status !== 429) throw serviceError(response, reply, context);
  if (!reply || response.status >= 300) throw statusError(response, context.now);

  const parsed = data.safeParse(reply.responsedata);
  if (parsed.success) return parsed.data;
  const place = ['responseData', ...(parsed.error.issues[0]?.path ?? [])].join('.');
  throw new ReplyError(
    `SentlyPlus answered in a shape that this connector does not know (at ${place}). Please report it.`,
    { httpStatus: response.status, maybeProcessed: true },
  );
}
