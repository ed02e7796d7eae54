import { InputError } from '../../errors';
import { callbackWarning, readCallbackUrl } from '../../input/callback-url';
import { mergeTagsIn } from '../../input/merge-tags';
import { expectWithinSegments, readMaxSegments, readMessage } from '../../input/message';
import { normalizePhone, splitRecipients } from '../../input/phone';
import { readSendTime } from '../../input/send-time';
import { measureText, type TextMeasure } from '../../input/text-length';
import { optional, readName, readSwitch } from '../../input/values';
import { phoneKey } from '../../model/keys';
import type { SmsSettings } from '../../resources/sms';
import type { Failures } from '../failures';
import { type ContactIndex, readListId } from '../lookups';
import type { Rows, Run } from '../run';
import type { PlannedText, SendResult, SendRow } from './types';

interface RowSettings {
  settings: SmsSettings;
  settingsKey: string;
  measure: TextMeasure;
  allowDuplicates: boolean;
  optOutList?: ContactIndex;
}

export interface SendPlan {
  /** One per recipient, in input order. Those of `texts` are filled in as they are sent. */
  results: SendResult[];
  texts: PlannedText[];
}

async function readSettings(run: Run, row: SendRow): Promise<RowSettings> {
  const message = readMessage(row);
  const [tag] = mergeTagsIn(message);
  if (tag) {
    throw new InputError(
      'Message',
      `the merge tag ${tag} needs a list to fill it. Map the value from an earlier step, or send a campaign to a list.`,
    );
  }
  const measure = measureText(message);
  expectWithinSegments(measure, readMaxSegments(row.maxSegments));
  const optOutListId = optional(row.skipUnsubscribedIn, 'Skip Unsubscribed In', readListId);
  const settings: SmsSettings = {
    message,
    sendAt: readSendTime(row.sendAt, run),
    callbackUrl: optional(row.callbackUrl, 'Callback URL', readCallbackUrl),
    unsubscribeLink: readSwitch(row.unsubscribeLink, 'Add Unsubscribe Link'),
    description: optional(row.description, 'Description', readName),
    senderId: (await run.lookups.approvedSender(row.sender)).senderId,
  };
  return {
    settings,
    settingsKey: JSON.stringify(settings),
    measure,
    allowDuplicates: readSwitch(row.allowDuplicates, 'Allow Duplicates'),
    optOutList: optOutListId === undefined ? undefined : await run.lookups.contacts(optOutListId),
  };
}

function differOnlyInRecipients(a: SendRow, b: SendRow): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof SendRow)[];
  return keys.every((key) => key === 'to' || a[key] === b[key]);
}

function emptyResult(row: number): SendResult {
  return {
    row,
    status: 'not_sent',
    phoneNumber: null,
    smsId: null,
    jobId: null,
    message: null,
    segments: null,
    encoding: null,
    scheduledAt: null,
    reason: null,
    warning: null,
  };
}

/** Checks every row and decides who gets what. It only reads. */
export async function planSend(
  run: Run,
  rows: Rows<SendRow>,
  failures: Failures,
): Promise<SendPlan> {
  const plan: SendPlan = { results: [], texts: [] };
  const firstRowOf = new Map<string, number>();
  let previous: { row: SendRow; settings: Promise<RowSettings> } | undefined;

  function settingsOf(row: SendRow): Promise<RowSettings> {
    if (!previous || !differOnlyInRecipients(previous.row, row))
      previous = { row, settings: readSettings(run, row) };
    return previous.settings;
  }

  const sameTextKey = ({ phoneNumber, message }: SendResult): string => `${phoneNumber} ${message}`;

  async function planRecipient(
    row: SendRow,
    to: unknown,
    result: SendResult,
    journalKey: string,
  ): Promise<void> {
    const phoneNumber = normalizePhone(to, { defaultCountry: row.defaultCountry, field: 'To' });
    result.phoneNumber = phoneNumber;
    const { settings, settingsKey, measure, allowDuplicates, optOutList } = await settingsOf(row);
    result.message = settings.message;
    result.segments = measure.segments;
    result.encoding = measure.encoding;
    result.scheduledAt = settings.sendAt?.toISOString() ?? null;
    result.warning = callbackWarning(settings.callbackUrl);

    const firstRow = firstRowOf.get(sameTextKey(result));
    if (optOutList?.byPhone.get(phoneKey(phoneNumber))?.isUnsubscribed) {
      result.status = 'skipped';
      result.reason = 'This person is unsubscribed in the chosen list.';
    } else if (firstRow !== undefined && !allowDuplicates) {
      result.status = 'skipped';
      result.reason = `Row ${firstRow} has the same text for this number. Turn on Allow Duplicates to send both.`;
    } else {
      firstRowOf.set(sameTextKey(result), firstRow ?? result.row);
      plan.texts.push({ journalKey, phoneNumber, settings, settingsKey, result });
    }
  }

  for (const [index, row] of rows.entries()) {
    for (const [position, to] of splitRecipients(row instanceof Error ? null : row.to).entries()) {
      // By place, not by content: a text with the time or a random code in it changes between tries.
      const journalKey = `${index}.${position}`;
      const earlier = run.journal[journalKey] as SendResult | undefined;
      const result = earlier ? { ...earlier } : emptyResult(index + 1);
      plan.results.push(result);
      try {
        if (earlier?.status === 'sent' || earlier?.status === 'unknown')
          firstRowOf.set(sameTextKey(earlier), earlier.row);
        if (earlier) continue;
        if (row instanceof Error) throw row;
        await planRecipient(row, to, result, journalKey);
        if (result.status === 'skipped') run.journal[journalKey] = result;
      } catch (error) {
        const { kind, reason } = failures.noteRow(error, result.row);
        result.status = kind === 'rejected' ? kind : 'not_sent';
        result.reason = reason;
      }
    }
  }
  return plan;
}
