import {
  fields,
  hasFailed,
  InputError,
  previewSend,
  type Report,
  type RowResult,
  type Run,
  sendBulk,
  sendOnChange,
  type SendRow,
  splitRecipients,
} from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';
import { create, type Perform } from '../common/define';
import { keyOf } from '../common/fields';
import { expectFewEnough, holdsManyLines } from '../common/input';
import { createMany } from '../common/line-items';
import { countOf, settle, settleRepeatable, warningsOf } from '../common/output';
import * as samples from '../common/samples';
import { bytesOf, expectFitsZapier } from '../common/size';

function expectOneText(bundle: Bundle): void {
  const { to, message } = fields.sendFields;
  if (![to, message].every((field) => holdsManyLines(bundle, keyOf(field)))) return;
  throw new InputError(
    message.label,
    "this is mapped from line items, like To, so everyone would get everyone's text. Nothing was sent. Use Send Many SMS.",
  );
}

/** A step gives one object: the first good recipient at the top, and everyone as line items. */
const summarise = (results: RowResult[]): Record<string, unknown> => ({
  ...(results.find((result) => result.reason === null) ?? results[0]),
  sentCount: countOf(results, 'sent'),
  readyCount: countOf(results, 'ready'),
  skippedCount: countOf(results, 'skipped'),
  rejectedCount: results.filter(hasFailed).length,
  results,
});

/** A result without its text and its reference, with room for a reason and a warning. */
const RESULT_BYTES = 900;

type SendTask = (run: Run, rows: SendRow[]) => Promise<Report<RowResult>>;

export function expectResultsFit(rows: SendRow[], field: string): void {
  let [recipients, bytes] = [0, 0];
  for (const { to, message, reference } of rows) {
    const count = splitRecipients(to).length;
    recipients += count;
    bytes += count * (RESULT_BYTES + bytesOf([message, reference]));
  }
  expectFewEnough(recipients, field, ', or send a campaign to a list');
  expectFitsZapier(bytes, field);
}

async function sendRows(
  task: SendTask,
  run: Run,
  rows: SendRow[],
  field: string,
): Promise<Record<string, unknown>> {
  expectResultsFit(rows, field);
  return summarise(settle(run, await task(run, rows)));
}

const { sendForm } = fields;

const oneText =
  (task: SendTask): Perform<SendRow, object> =>
  async (run, row, bundle) => {
    expectOneText(bundle);
    return sendRows(task, run, [row], sendForm.to.label);
  };

const TEXTS = { key: 'texts', label: 'Texts' };

const THINGS = { key: 'things', label: 'Things' };

const REPLAY = 'A replay texts only those who still need it, so use it while this state holds.';

const sample = summarise([samples.sms.send]);

export const smsCreates = [
  create({
    key: 'send_sms',
    noun: 'SMS',
    label: 'Send SMS',
    description:
      'Sends a text to one or more phone numbers. For a different text to each, use Send Many SMS.',
    form: sendForm,
    lockedBy: sendForm.to,
    sample,
    perform: oneText(sendBulk),
  }),
  createMany({
    key: 'send_many_sms',
    noun: 'SMS',
    label: 'Send Many SMS',
    description: 'Sends each line item its own text.',
    form: sendForm,
    lineItems: {
      ...TEXTS,
      fields: ['to', 'message', 'eventTime', 'sendAt', 'reference', 'sendOnceKey'],
    },
    lockedBy: sendForm.sender,
    sample,
    perform: (run, rows) => sendRows(sendBulk, run, rows, TEXTS.label),
  }),
  create({
    key: 'preview_sms',
    noun: 'SMS',
    label: 'Preview SMS',
    description: 'Shows who would get what, and in how many segments. Sends nothing.',
    // Preview Only does its work.
    isHidden: true,
    form: fields.omit(sendForm, 'dryRun', 'checkCredits'),
    sample: summarise([samples.sms.preview]),
    perform: oneText(previewSend),
  }),
  createMany({
    key: 'send_on_change',
    noun: 'SMS',
    label: 'Send on Change',
    description:
      'Alerts or updates people, but only when the state of something differs from what they were last told.',
    form: fields.changeForm,
    lineItems: {
      ...THINGS,
      fields: ['to', 'message', 'about', 'state', 'changedAt', 'eventTime', 'reference'],
    },
    lockedBy: fields.changeForm.sender,
    sample: summarise([samples.sms.sendOnChange]),
    async perform(run, rows) {
      expectResultsFit(rows, THINGS.label);
      const results = settleRepeatable(run, await sendOnChange(run, rows), REPLAY);
      return { ...summarise(results), ...warningsOf(results) };
    },
  }),
];
