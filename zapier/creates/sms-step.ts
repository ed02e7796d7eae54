import {
  hasFailed,
  type Report,
  type RowResult,
  type Run,
  type SendRow,
  splitRecipients,
} from 'sentlyplus-core/hosted';
import {
  defaultCountry,
  list,
  optional,
  sender,
  skipBadRows,
  text,
  toggle,
} from '../common/fields';
import { expectFewEnough } from '../common/input';
import { countOf, expectFitsZapier, settle } from '../common/output';
import * as sms from '../common/text-fields';
import { smsSafeguards } from './safeguards';

/** What every step that sends texts asks for after its recipients and texts. */
export const smsFields = [
  sender,
  defaultCountry,
  sms.sendAt,
  sms.callbackUrl,
  sms.reference,
  sms.unsubscribeLink('Off by default.'),
  optional(
    text('description', 'Description'),
    'A label for this send on the SentlyPlus website. Recipients do not see it.',
  ),
  optional(
    {
      ...list,
      key: 'skip_unsubscribed_in',
      label: 'Skip Unsubscribed In',
      altersDynamicFields: false,
    },
    'People who are unsubscribed in this list get no text.',
  ),
  sms.maxSegments,
  sms.replaceLookalikes,
  toggle(
    'allow_duplicates',
    'Allow Duplicates',
    'By default, a number that is listed twice gets the text once, and the repeat is reported as skipped.',
  ),
  skipBadRows,
  ...smsSafeguards,
];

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

export async function sendRows(
  task: SendTask,
  run: Run,
  rows: SendRow[],
  field: string,
): Promise<Record<string, unknown>> {
  let [recipients, bytes] = [0, 0];
  for (const { to, message, reference } of rows) {
    const count = splitRecipients(to).length;
    recipients += count;
    bytes += count * (RESULT_BYTES + Buffer.byteLength(JSON.stringify([message, reference])));
  }
  expectFewEnough(recipients, field);
  expectFitsZapier(bytes, field);
  return summarise(settle(run, await task(run, rows)));
}
