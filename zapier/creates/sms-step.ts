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
import { expectFewEnough, isEmptyLine, mappingsOf, nestedLines } from '../common/input';
import { countOf, expectFitsZapier, settle } from '../common/output';

const [TO, MESSAGE] = [keyOf(fields.sendFields.to), keyOf(fields.sendFields.message)];

/** Zapier joins line items with commas before a plain field gets them, so only the mapping shows them. */
const isLineItems = ({ inputDataRaw }: Bundle, key: string, value: unknown): boolean =>
  (Array.isArray(value) && value.length > 1) ||
  mappingsOf(inputDataRaw, key).some((mapping) => mapping.includes('[]'));

/** Whether one row holds the numbers and the texts of many lines, so that everyone would get everyone's text. */
const isJoined = (bundle: Bundle, { to, message }: SendRow): boolean =>
  splitRecipients(to).length > 1 &&
  isLineItems(bundle, TO, to) &&
  isLineItems(bundle, MESSAGE, message);

const joinedTexts = (fix: string): InputError =>
  new InputError(
    fields.sendFields.message.label,
    `this is mapped from line items, like To, so everyone would get everyone's text. Nothing was sent. ${fix}`,
  );

export function expectOneText(bundle: Bundle, row: SendRow): void {
  if (isJoined(bundle, row)) throw joinedTexts('Use Send Many SMS.');
}

/** For a step with line items. Without their parent, a field may hold the joined values of all lines. */
export function expectOwnTexts(bundle: Bundle, parent: string): void {
  const { [MESSAGE]: message, [TO]: to } = bundle.inputData;
  const isPaired = Array.isArray(message) || !nestedLines(parent, bundle).every(isEmptyLine);
  if (isPaired || !isJoined(bundle, { to, message })) return;
  throw joinedTexts(
    'Zapier gave the lines joined with commas: use Looping by Zapier, to run this step for each.',
  );
}

/** A step gives one object: the first good recipient at the top, and everyone as line items. */
export const summarise = (results: RowResult[]): Record<string, unknown> => ({
  ...(results.find((result) => result.reason === null) ?? results[0]),
  sentCount: countOf(results, 'sent'),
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
