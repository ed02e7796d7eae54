import type { Api } from '../http/api';
import { wireInteger, wireObject } from '../http/wire';
import { delayUntil } from '../model/delay';
import { savedRowsShape } from './rows';

export interface SmsSettings {
  message: string;
  senderId: string;
  description?: string;
  callbackUrl?: string;
  sendAt?: Date;
  unsubscribeLink?: boolean;
}

export interface SmsReceipt {
  jobId: number;
  recipients: { phoneNumber: string; smsId: string }[];
}

/** Callbacks spell the ID in upper case and the send's reply in lower; the two have to join. */
export const toSmsId = (id: string): string => id.toLowerCase();

export const HOW_TO_CHECK_A_SEND =
  'Look for a job at this time in SentlyPlus, or with Job > Get Many, before you send again.';

export class Sms {
  constructor(private readonly api: Api) {}

  /** One request: one text to 100 numbers at most. */
  async send(sms: SmsSettings & { phoneNumbers: string[] }): Promise<SmsReceipt> {
    const { runtime } = this.api;
    const reply = await this.api.call({
      method: 'POST',
      path: 'sms',
      body: () => ({
        phoneNumbers: sms.phoneNumbers,
        message: sms.message,
        senderId: sms.senderId,
        description: sms.description ?? 'Sent through the API',
        callbackUrl: sms.callbackUrl,
        sendWhenMilliseconds: delayUntil(sms.sendAt, runtime.now()),
        clientDate: new Date(runtime.now()).toISOString(),
        isUnsubscribeEnabled: sms.unsubscribeLink ?? false,
      }),
      reply: wireObject({ campaignjobid: wireInteger, ...savedRowsShape }),
      howToCheck: HOW_TO_CHECK_A_SEND,
    });
    return {
      jobId: reply.campaignjobid,
      recipients: reply.listitems.map(({ phoneNumber, id }) => ({
        phoneNumber,
        smsId: toSmsId(id),
      })),
    };
  }
}
