import {
  hasFailed,
  previewSend,
  type Report,
  type RowResult,
  type Run,
  sendBulk,
  type SendRow,
  splitRecipients,
} from 'sentlyplus-core/hosted';
import { create, type Perform } from '../common/define';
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
import { countOf, settle } from '../common/output';
import * as samples from '../common/samples';
import * as sms from '../common/text-fields';

const fields = [
  text('to', 'To', 'One phone number, or several with commas between them. Line items work too.'),
  sms.message,
  sender,
  defaultCountry,
  sms.sendAt,
  sms.callbackUrl,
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
];

/** A step gives one object: the first good recipient at the top, and everyone as line items. */
const summarise = (results: RowResult[]): Record<string, unknown> => ({
  ...(results.find((result) => result.reason === null) ?? results[0]),
  sentCount: countOf(results, 'sent'),
  skippedCount: countOf(results, 'skipped'),
  rejectedCount: results.filter(hasFailed).length,
  results,
});

const sending =
  (task: (run: Run, rows: SendRow[]) => Promise<Report<RowResult>>): Perform<object> =>
  async (run, values) => {
    expectFewEnough(splitRecipients(values.to).length, 'To');
    const row = { ...values, to: values.to, message: values.message };
    return summarise(settle(run, await task(run, [row])));
  };

export const smsCreates = [
  create({
    key: 'send_sms',
    noun: 'SMS',
    label: 'Send SMS',
    description: 'Sends a text to one or more phone numbers.',
    fields,
    sample: summarise([samples.sms]),
    perform: sending(sendBulk),
  }),
  create({
    key: 'preview_sms',
    noun: 'SMS',
    label: 'Preview SMS',
    description: 'Shows who would get what, and in how many segments. Sends nothing.',
    fields,
    sample: summarise([samples.smsPreview]),
    perform: sending(previewSend),
  }),
];
