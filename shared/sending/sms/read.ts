import { isLandline, readPhone, splitRecipients } from '../../input/phone';
import { isBlank } from '../../input/values';
import { personKey } from '../../model/keys';
import { addWarning } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import type { EarlierSend } from '../safeguards/rule';
import { readSettings, type RowSettings, type SendResult, type SendRow } from './settings';
import { type Statuses, Text } from './text';

export interface SendPlan {
  /** One per recipient, in input order. Those of `texts` are filled in by the later steps. */
  results: SendResult[];
  texts: Text[];
  sentBefore: EarlierSend[];
}

function differOnlyInRecipients(a: SendRow, b: SendRow): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof SendRow)[];
  return keys.every((key) => key === 'to' || a[key] === b[key]);
}

const emptyResult = (row: number): SendResult => ({
  row,
  status: 'not_sent',
  phoneNumber: null,
  smsId: null,
  jobId: null,
  message: null,
  segments: null,
  encoding: null,
  scheduledAt: null,
  reference: null,
  reason: null,
  warning: null,
  delivery: null,
  deliveryReason: null,
  optedOut: null,
});

/** One text for each recipient whose row can be read. */
export async function readRows(
  run: Run,
  rows: Rows<SendRow>,
  statuses: Statuses,
): Promise<SendPlan> {
  const plan: SendPlan = { results: [], texts: [], sentBefore: [] };
  const textsSoFar = new Map<string, number>();
  let shared: { row: SendRow; settings: Promise<RowSettings> } | undefined;

  function nextPosition(phoneNumber: string): number {
    const position = textsSoFar.get(personKey(phoneNumber)) ?? 0;
    textsSoFar.set(personKey(phoneNumber), position + 1);
    return position;
  }

  function recall(earlier: SendResult): void {
    plan.results.push({ ...emptyResult(earlier.row), ...earlier });
    const { row, status, phoneNumber, message, scheduledAt } = earlier;
    if (phoneNumber === null || message === null) return;
    nextPosition(phoneNumber);
    const sendAt = scheduledAt === null ? undefined : Date.parse(scheduledAt);
    if (status === 'skipped') return;
    plan.sentBefore.push({ row, recipient: personKey(phoneNumber), message, sendAt, count: 1 });
  }

  async function read(row: SendRow, to: unknown, result: SendResult, place: number): Promise<void> {
    const phone = readPhone(to, { defaultCountry: row.defaultCountry, field: 'To' });
    result.phoneNumber = phone.number;
    const position = nextPosition(phone.number);
    if (!shared || !differOnlyInRecipients(shared.row, row))
      shared = { row, settings: readSettings(run, row) };
    const settings = await shared.settings;
    const { message, sendAt } = settings.sms;
    result.message = message;
    result.segments = settings.measure.segments;
    result.encoding = settings.measure.encoding;
    result.scheduledAt = sendAt?.toISOString() ?? null;
    result.reference = settings.reference;
    for (const warning of settings.warnings) addWarning(result, warning);
    if (phone.warning) addWarning(result, phone.warning);
    if (isLandline(phone))
      addWarning(result, `${phone.number} is a landline, which may not receive texts.`);
    plan.texts.push(new Text(phone, settings, result, place, position, statuses));
  }

  for (const [index, row] of rows.entries()) {
    const doubts: string[] = [];
    const recipients = splitRecipients(row instanceof Error ? null : row.to, {
      strictChecks: run.strictChecks,
      warn: (warning) => doubts.push(warning),
    });
    for (const [place, to] of recipients.entries()) {
      const earlier = statuses.earlier(index + 1, place);
      if (earlier) {
        recall(earlier);
        continue;
      }
      const result = emptyResult(index + 1);
      plan.results.push(result);
      for (const doubt of doubts) addWarning(result, doubt);
      try {
        if (row instanceof Error) throw row;
        await read(row, to, result, place);
      } catch (error) {
        if (isEmpty(row, to, result))
          statuses.end({ result, place }, 'skipped', 'This row is empty.');
        else statuses.refuse({ result, place }, error);
      }
    }
  }
  return plan;
}

const isEmpty = (row: SendRow | Error, to: unknown, { phoneNumber }: SendResult): boolean =>
  !(row instanceof Error) &&
  phoneNumber === null &&
  (row.isBlankRecord === true || (isBlank(to) && isBlank(row.to) && isBlank(row.message)));
