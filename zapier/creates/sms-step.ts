import {
  fields,
  hasFailed,
  InputError,
  type Report,
  type RowResult,
  type Run,
  type SendRow,
  splitRecipients,
} from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';
import { keyOf } from '../common/fields';
import { expectFewEnough, holdsManyLines } from '../common/input';
import { countOf, expectFitsZapier, settle } from '../common/output';

export function expectOneText(bundle: Bundle): void {
  const { to, message } = fields.sendFields;
  if (![to, message].every((field) => holdsManyLines(bundle, keyOf(field)))) return;
  throw new InputError(
    message.label,
    "this is mapped from line items, like To, so everyone would get everyone's text. Nothing was sent. Use Send Many SMS.",
  );
}

/** A step gives one object: the first good recipient at the top, and everyone as line items. */
export const summarise = (results: RowResult[]): Record<string, unknown> => ({
  ...(results.find((result) => result.reason === null) ?? results[0]),
  sentCount: countOf(results, 'sent'),
  readyCount: countOf(results, 'ready'),
  skippedCount: countOf(results, 'skipped'),
  rejectedCount: results.filter(hasFailed).length,
  results,
});

/** A result without its text and its reference, with room for a reason and a warning. */
const RESULT_BYTES = 900;

export type SendTask = (run: Run, rows: SendRow[]) => Promise<Report<RowResult>>;

export function expectResultsFit(rows: SendRow[], field: string): void {
  let [recipients, bytes] = [0, 0];
  for (const { to, message, reference } of rows) {
    const count = splitRecipients(to).length;
    recipients += count;
    bytes += count * (RESULT_BYTES + Buffer.byteLength(JSON.stringify([message, reference])));
  }
  expectFewEnough(recipients, field);
  expectFitsZapier(bytes, field);
}

export async function sendRows(
  task: SendTask,
  run: Run,
  rows: SendRow[],
  field: string,
): Promise<Record<string, unknown>> {
  expectResultsFit(rows, field);
  return summarise(settle(run, await task(run, rows)));
}
