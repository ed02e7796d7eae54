import {
  InputError,
  outputs,
  previewSend,
  sendBulk,
  type SendRow,
  splitRecipients,
} from 'sentlyplus-core/hosted';
import type { Bundle, Create, ZObject } from 'zapier-platform-core';
import { withRun } from '../common/connect';
import { create, type Step } from '../common/define';
import { type Field, optional, text } from '../common/fields';
import { linesOf, type Values, valuesOf } from '../common/input';
import { message, reference, sendAt } from '../common/text-fields';
import { sendOnceKey, withSafeguards } from './safeguards';
import { sendRows, type SendTask, smsFields, summarise } from './sms-step';

/** Zapier joins line items with commas before a step sees them, so only the mapping shows them. */
const isLineItems = ({ inputData, inputDataRaw }: Bundle, key: string): boolean =>
  (Array.isArray(inputData[key]) && inputData[key].length > 1) ||
  /\{\{[^{}]*\[\][^{}]*\}\}/.test(String(inputDataRaw?.[key]));

function expectOneText(bundle: Bundle): void {
  const isMany = isLineItems(bundle, 'to') && splitRecipients(bundle.inputData.to).length > 1;
  if (!isMany || !isLineItems(bundle, 'message')) return;
  throw new InputError(
    'Message',
    "this is mapped from line items, like To, so everyone would get everyone's text. Nothing was sent. Use Send Many SMS.",
  );
}

function oneText(step: Omit<Step, 'fields' | 'noun'>, task: SendTask, lockedBy?: string): Create {
  const to = text(
    'to',
    'To',
    'One phone number, or several with commas between them. For a different text to each, use Send Many SMS.',
  );
  const send = (run: Parameters<SendTask>[0], values: Values): Promise<Values> =>
    sendRows(task, run, [{ ...values, to: values.to, message: values.message }], 'To');
  const made = create({ ...step, noun: 'SMS', fields: [to, message, ...smsFields], perform: send });
  const perform = (z: ZObject, bundle: Bundle): Promise<Values> =>
    withRun(z, bundle, (run) => {
      expectOneText(bundle);
      return send(run, valuesOf(bundle));
    });
  return withSafeguards({ ...made, operation: { ...made.operation, perform } }, lockedBy);
}

/** Each line has its own of these. */
const LINE: Field[] = [text('to', 'To'), message, sendAt, reference, sendOnceKey];

const toRows = (values: Values): SendRow[] =>
  linesOf(values.texts).map((line) => ({
    ...values,
    to: line.to,
    message: line.message,
    reference: line.reference,
    sendAt: line.send_at,
    sendOnceKey: line.send_once_key,
  }));

const sample = summarise([outputs.sampleOf(outputs.sms)]);

export const smsCreates = [
  oneText(
    {
      key: 'send_sms',
      label: 'Send SMS',
      description: 'Sends a text to one or more phone numbers.',
      sample,
    },
    sendBulk,
    '{{bundle.inputData.to}}',
  ),
  withSafeguards(
    create({
      key: 'send_many_sms',
      noun: 'SMS',
      label: 'Send Many SMS',
      description: 'Sends each line item its own text.',
      fields: [
        { key: 'texts', label: 'Texts', children: LINE.map((field) => optional(field)) },
        ...smsFields.filter((field) => !LINE.some(({ key }) => key === field.key)),
      ],
      sample,
      perform: (run, values) => sendRows(sendBulk, run, toRows(values), 'Texts'),
    }),
    'many',
  ),
  oneText(
    {
      key: 'preview_sms',
      label: 'Preview SMS',
      description: 'Shows who would get what, and in how many segments. Sends nothing.',
      sample: summarise([outputs.sampleOf(outputs.smsPreview)]),
    },
    previewSend,
  ),
];
