import { fields, previewSend, sendBulk, type SendRow } from 'sentlyplus-core/hosted';
import { create, type Perform } from '../common/define';
import { createMany } from '../common/line-items';
import * as samples from '../common/samples';
import { expectOneText, sendRows, type SendTask, summarise } from './sms-step';

const { sendForm } = fields;

const oneText =
  (task: SendTask): Perform<SendRow, object> =>
  async (run, row, bundle) => {
    expectOneText(bundle);
    return sendRows(task, run, [row], sendForm.to.label);
  };

const TEXTS = { key: 'texts', label: 'Texts' };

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
    lineItems: { ...TEXTS, fields: ['to', 'message', 'sendAt', 'reference', 'sendOnceKey'] },
    lockedBy: sendForm.sender,
    sample,
    perform: (run, rows) => sendRows(sendBulk, run, rows, TEXTS.label),
  }),
  create({
    key: 'preview_sms',
    noun: 'SMS',
    label: 'Preview SMS',
    description: 'Shows who would get what, and in how many segments. Sends nothing.',
    form: fields.omit(sendForm, 'dryRun', 'checkCredits'),
    sample: summarise([samples.sms.preview]),
    perform: oneText(previewSend),
  }),
];
