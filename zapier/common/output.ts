import {
  hasFailed,
  isRecord,
  type Report,
  type RowResult,
  type Run,
  withForecast,
} from 'sentlyplus-core/hosted';
import type { PlainOutputField } from 'zapier-platform-core';
import { SKIP_BAD_ROWS, StepError } from './errors';

const labelOf = (key: string): string =>
  key
    .replace(/[A-Z]/g, ' $&')
    .replace(/^./, (first) => first.toUpperCase())
    .replace(/\b(Id|Sms)\b/g, (word) => word.toUpperCase());

function typeOf(key: string, value: unknown): PlainOutputField['type'] {
  if (typeof value === 'number') return 'number';
  if (typeof value === 'boolean') return 'boolean';
  return key.endsWith('At') ? 'datetime' : 'string';
}

export function outputFieldsOf(sample: object): PlainOutputField[] {
  return Object.entries(sample).flatMap(([key, value]: [string, unknown]): PlainOutputField[] => {
    const [line]: unknown[] = Array.isArray(value) ? value : [];
    if (isRecord(line)) {
      return outputFieldsOf(line).map((field) => ({
        ...field,
        key: `${key}[]${field.key}`,
        label: `${labelOf(key)} ${field.label}`,
      }));
    }
    if (isRecord(value)) return [];
    return [
      {
        key,
        label: labelOf(key),
        type: typeOf(key, value),
        ...(Array.isArray(value) && { list: true }),
      },
    ];
  });
}

/** Zapier knows an event by its `id`. */
export const toZapierEvent = <T extends { eventId?: unknown }>(
  event: T,
): T & { id: T['eventId'] } => ({ id: event.eventId, ...event });

export const countOf = (results: RowResult[], status: string): number =>
  results.filter((result) => result.status === status).length;

export type Warnings = Required<Pick<RowResult, 'warning' | 'warningCodes'>>;

/** For the top of an output, where people look: every line's codes, and the words of the line with the most. */
export const warningsOf = (results: Warnings[]): Warnings => ({
  warning:
    results.toSorted((a, b) => b.warningCodes.length - a.warningCodes.length)[0]?.warning ?? null,
  warningCodes: [...new Set(results.flatMap(({ warningCodes }) => warningCodes))],
});

/**
 * Throws, unless the only failures are bad rows that the user chose to skip and some row was good,
 * or a preview gives every row. Only work that is safe to repeat has `advice` on a replay.
 */
export function settle<T extends RowResult>(
  run: Run,
  { results, problem }: Report<T>,
  advice?: string,
): T[] {
  const failed = results.filter(hasFailed);
  const maySkip = !run.stopOnError && failed.length < results.length;
  if (!problem || (maySkip && countOf(failed, 'rejected') === failed.length)) return results;
  const { forecast, holdsUpOthers } = problem;
  if (!forecast) throw new StepError(problem, results, advice);
  // Zapier has no banners, and any one row may be the one at the top of the output.
  const words = holdsUpOthers ? `${forecast} ${SKIP_BAD_ROWS}` : forecast;
  return results.map((result) => withForecast(result, words));
}

/**
 * For work that is safe to repeat: a stop part-way is an error that Zapier may replay, not a halt.
 * A step whose input goes stale gives its own `advice` on a replay.
 */
export const settleRepeatable = <T extends RowResult>(
  run: Run,
  report: Report<T>,
  advice = 'It is safe to replay this step.',
): T[] => settle(run, report, advice);
