import { SentlyPlusError } from '../errors';
import type { Code } from '../errors/findings';
import { groupBy } from '../model/batching';
import type { Output, remarks } from '../outputs/shape';

/** Why a row was skipped or failed, and its warnings. */
export type Remarks = Output<typeof remarks>;

export interface RowResult extends Pick<Remarks, 'reason'>, Partial<Omit<Remarks, 'reason'>> {
  /** 1-based position in the input. */
  row: number;
  status: string;
  phoneNumber?: string | null;
  /** Set if the row changed the Do Not Text list, whatever its status. */
  doNotText?: string | null;
}

export interface Report<T extends RowResult> {
  /** Every row is in here, in input order. */
  results: T[];
  /** Set when any row failed. */
  problem?: RunError;
}

const FAILED = ['rejected', 'not_sent', 'not_done', 'unknown'];
const LEFT_A_MARK = ['sent', 'created', 'updated', 'removed', 'added', 'done', 'unknown'];
const REASONS_SHOWN = 20;
const WARNINGS_SHOWN = 10;
const NUMBERS_SHOWN = 100;

export const hasFailed = ({ status }: RowResult): boolean => FAILED.includes(status);

/** Whether trying again as it is could succeed, with no risk of doing anything twice. */
export const isRetryable = ({ status }: RowResult): boolean =>
  status === 'not_sent' || status === 'not_done';

export interface Failure {
  error: Error;
  row: number;
  code: Code;
  status: string;
}

/** As `heldUntil`, for texts with a key. JSON has no Infinity. */
export const FOR_GOOD = Number.MAX_SAFE_INTEGER;

/** Some rows of a run failed. The message gives the first cause and the count; `details` says who. */
export class RunError extends SentlyPlusError {
  override name = 'RunError';
  /** For a send that is partly done: until when a new run skips the texts that went, in epoch milliseconds. */
  heldUntil?: number;
  /** The rows' warnings, one to a line, as a step that fails has no output to hold them. */
  warnings = '';
  /** A bad row stopped good ones, which a run that does not stop on an error would go on with. */
  holdsUpOthers = false;
  /** Set where a preview has a result for every row, to show in place of this error: what a real run would do. */
  forecast?: string;

  constructor(
    message: string,
    readonly details: string,
    /** True when something was or may have been written: running it all again could repeat that. */
    readonly partlyDone: boolean,
    readonly firstFailure: Error | undefined,
    row: number,
    reasonCode?: Code,
  ) {
    const facts = firstFailure instanceof SentlyPlusError ? firstFailure : undefined;
    super(message, {
      row,
      reasonCode,
      code: facts?.code,
      field: facts?.field,
      retryAfterMs: facts?.retryAfterMs,
      httpStatus: facts?.httpStatus,
    });
  }
}

/** "1-100, 205" */
function ranges(numbers: number[]): string {
  const spans: [from: number, to: number][] = [];
  for (const number of numbers) {
    const last = spans.at(-1);
    if (last && number <= last[1] + 1) last[1] = number;
    else spans.push([number, number]);
  }
  return spans.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(', ');
}

const words = (status: string): string => status.replace('_', ' ');

function describeWho(results: RowResult[]): string {
  const unit = results.at(-1)?.row === 1 ? 'recipient' : 'row';
  const isOnePerRow = results.every(({ row }, index) => row === index + 1);
  const byPlace = isOnePerRow || unit === 'recipient';
  const placed = results.map((result, index) => ({
    ...result,
    place: byPlace ? index + 1 : result.row,
  }));
  const where = (group: typeof placed): string =>
    `${unit}${group.length > 1 ? 's' : ''} ${ranges(group.map(({ place }) => place))}`;

  const lines = [...groupBy(placed, ({ status }) => status)].map(([status, group]) => {
    const numbers = [...new Set(group.flatMap(({ phoneNumber }) => phoneNumber ?? []))];
    // Places name everyone in a long group, unless a row's recipients had different outcomes.
    const shown =
      byPlace && numbers.length > NUMBERS_SHOWN ? [`${numbers[0]} to ${numbers.at(-1)}`] : numbers;
    const label = words(status).replace(/^./, (letter) => letter.toUpperCase());
    return `${label} (${group.length}): ${where(group)}${shown.length ? ` (${shown.join(', ')})` : ''}.`;
  });
  const faults = placed.filter(({ status }) => status === 'rejected' || status === 'unknown');
  const reasons = [...groupBy(faults, ({ reason }) => reason ?? '')];
  for (const [reason, group] of reasons.slice(0, REASONS_SHOWN))
    lines.push(`For ${where(group)}: ${reason}`);
  return lines.join('\n');
}

/** An action's warnings are in its outputs. */
export function describeWarnings(results: (RowResult & { outputs?: object[] })[]): string {
  const warned = results.flatMap(({ row, warning, outputs = [] }) =>
    [warning, ...outputs.map((output: Partial<Remarks>) => output.warning)].flatMap((text) =>
      text ? { row, text } : [],
    ),
  );
  const groups = [...groupBy(warned, ({ text }) => text)];
  const lines = groups.slice(0, WARNINGS_SHOWN).map(([text, group]) => {
    const rows = [...new Set(group.map(({ row }) => row))];
    return `Warning for row${rows.length > 1 ? 's' : ''} ${ranges(rows)}: ${text}`;
  });
  const more = groups.length - lines.length;
  return [...lines, ...(more > 0 ? [`Other warnings: ${more}.`] : [])].join('\n');
}

/** "100 sent, 50 not sent" */
export const tally = (results: RowResult[]): string =>
  [...groupBy(results, ({ status }) => status)]
    .map(([status, group]) => `${group.length} ${words(status)}`)
    .join(', ');

export function problemOf(results: RowResult[], first?: Failure): RunError | undefined {
  const failed = results.find(({ status }) => status === 'unknown') ?? results.find(hasFailed);
  if (!failed) return undefined;

  // What an earlier run left unknown is no failure of this one, and still outranks a bad row.
  const leads = first?.status !== 'rejected' || failed.status !== 'unknown';
  const { error, row = failed.row, code = 'outcome_unknown' } = (leads && first) || {};
  const partlyDone = results.some((one) => LEFT_A_MARK.includes(one.status) || one.doNotText);
  const cause = `Row ${row}: ${error?.message ?? failed.reason}`;
  // An error workflow sees no row, so even a lone one's number is named.
  const whom = failed.phoneNumber ? `The number is ${failed.phoneNumber}.` : '';
  if (results.length === 1) return new RunError(cause, whom, partlyDone, error, row, code);
  const message = `${cause} ${partlyDone ? 'Outcome' : 'Nothing was sent or changed'}: ${tally(results)}.`;
  return new RunError(message, describeWho(results), partlyDone, error, row, code);
}
