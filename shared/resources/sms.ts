import { DateTime } from 'luxon';
import { hasCode } from '../errors';
import { NO_NUMBERS } from '../errors/codes';
import type { Api } from '../http/api';
import { wireInteger, wireObject } from '../http/wire';
import { withSafeEnd } from '../model/callback-url';
import { phoneKey } from '../model/keys';
import { delayUntil } from '../model/time';
import { type SavedRow, savedRowsShape } from './contact-rows';

/** The digits that some countries add or leave out come before the last seven. */
const lastDigits = (phoneNumber: string): string => phoneKey(phoneNumber).slice(-7);

/** Ways to match a number with a row, strictest first. A match counts only if it is the only one. */
const KEYS = [(phoneNumber: string): string => phoneNumber, phoneKey, lastDigits];

function loners<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T | undefined> {
  const found = new Map<string, T | undefined>();
  for (const item of items) found.set(keyOf(item), found.has(keyOf(item)) ? undefined : item);
  return found;
}

/** A reply may order and spell its rows in its own way. Gives them as they were sent; others come last. */
function asSent(phoneNumbers: string[], rows: SavedRow[]): SavedRow[] {
  const ids = new Map<string, string>();
  const unmatched = new Set(rows);
  for (const keyOf of KEYS) {
    const rowsByKey = loners(unmatched, ({ phoneNumber }) => keyOf(phoneNumber));
    const open = phoneNumbers.filter((phoneNumber) => !ids.has(phoneNumber));
    for (const [key, phoneNumber] of loners(open, keyOf)) {
      const row = rowsByKey.get(key);
      if (!row || phoneNumber === undefined) continue;
      ids.set(phoneNumber, row.id);
      unmatched.delete(row);
    }
  }
  const matched = phoneNumbers.flatMap((phoneNumber) => {
    const id = ids.get(phoneNumber);
    return id === undefined ? [] : [{ phoneNumber, id }];
  });
  return [...matched, ...unmatched];
}

export interface SmsSettings {
  message: string;
  senderId: string;
  description?: string;
  callbackUrl?: string;
  sendAt?: Date;
  unsubscribeLink?: boolean;
  /** The user's IANA zone, for the dates that the service's website shows. Default: UTC. */
  timeZone?: string;
}

export interface SmsReceipt {
  jobId: number;
  /** Each number is spelt as it was sent. */
  recipients: { phoneNumber: string; smsId: string }[];
}

/** Callbacks spell the ID in upper case and the send's reply in lower; the two have to join. */
export const toSmsId = (id: string): string => id.toLowerCase();

export const HOW_TO_CHECK_A_SEND =
  'Look for a job at this time in SentlyPlus before you send again.';

export const DEFAULT_DESCRIPTION = 'Sent through the API';

type Send = SmsSettings & { phoneNumbers: string[] };

const sendReply = wireObject({ campaignjobid: wireInteger, ...savedRowsShape });

/**
 * The user's local time, from which the service works out their offset from UTC. It has no offset
 * written in, as the service would then convert it to its own zone.
 */
function clientDate(now: number, zone?: string): string {
  const local = zone && DateTime.fromMillis(now, { zone }).toISO({ includeOffset: false });
  return local || new Date(now).toISOString();
}

function smsBody(sms: Send, now: number): Record<string, unknown> {
  return {
    phoneNumbers: sms.phoneNumbers,
    message: sms.message,
    senderId: sms.senderId,
    description: sms.description ?? DEFAULT_DESCRIPTION,
    callbackUrl: withSafeEnd(sms.callbackUrl),
    sendWhenMilliseconds: delayUntil(sms.sendAt, now, 'Send At', sms.timeZone),
    clientDate: clientDate(now, sms.timeZone),
    isUnsubscribeEnabled: sms.unsubscribeLink ?? false,
  };
}

function toForm(body: Record<string, unknown>): URLSearchParams {
  const form = new URLSearchParams();
  for (const [key, values] of Object.entries(body))
    for (const value of [values ?? []].flat()) form.append(key, String(value));
  return form;
}

export class Sms {
  /** Set once the service has turned out to read only a form. */
  takesOnlyForms = false;

  constructor(private readonly api: Api) {}

  /** One request: one text to 100 numbers at most. */
  async send(sms: Send): Promise<SmsReceipt> {
    if (this.takesOnlyForms) return this.#post(sms, toForm);
    try {
      return await this.#post(sms, (body) => body);
    } catch (error) {
      // The service saw no numbers, so nothing went out: it may not read JSON.
      const wasUnread = hasCode(error, NO_NUMBERS) && !error.maybeProcessed;
      if (!wasUnread || sms.phoneNumbers.length === 0) throw error;
      const receipt = await this.#post(sms, toForm);
      this.takesOnlyForms = true;
      return receipt;
    }
  }

  async #post(sms: Send, encode: (body: Record<string, unknown>) => unknown): Promise<SmsReceipt> {
    const reply = await this.api.call({
      method: 'POST',
      path: 'sms',
      body: () => encode(smsBody(sms, this.api.runtime.now())),
      reply: sendReply,
      rows: () => sms.phoneNumbers.map((number) => ({ 'Mobile Phone Number': number })),
      howToCheck: HOW_TO_CHECK_A_SEND,
    });
    return {
      jobId: reply.campaignjobid,
      recipients: asSent(sms.phoneNumbers, reply.listitems).map(({ phoneNumber, id }) => ({
        phoneNumber,
        smsId: toSmsId(id),
      })),
    };
  }
}
