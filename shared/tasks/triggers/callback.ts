import { CallbackError } from '../../errors';
import { isRecord } from '../../model/json';
import { LIMITS } from '../../limits';
import { toSmsId } from '../../resources/sms';

/** In the order of the service's codes, from 1. "other" is any code that it does not document. */
export const DELIVERY_STATUSES = ['sent', 'failed', 'delivered', 'other'] as const;

export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

export interface Callback {
  eventId: string;
  jobId: number;
  smsId: string;
  status: DeliveryStatus;
  /** As the service spelt it. For a campaign, this is the contact's Custom ID. */
  rawSmsId: string;
}

const FORMATS = {
  jobid: /^\d{1,15}$/,
  smsid: new RegExp(`^[^\\p{C}<>]{1,${LIMITS.customIdLength}}$`, 'u'),
  status: /^\d{1,3}$/,
};

function pairsOf(source: unknown): [string, unknown][] {
  const pairs =
    typeof source === 'string'
      ? [...new URLSearchParams(source)]
      : Object.entries(isRecord(source) ? source : {});
  return pairs.flatMap(([key, values]) =>
    [values].flat().flatMap((value: unknown): [string, unknown][] => {
      // The service may add its part to a URL that has a query with a second "?".
      const glued = /\?(jobid|smsid|status)=(.*)$/is.exec(
        `${key}=${typeof value === 'string' ? value : ''}`,
      );
      return [glued?.[1] ? [glued[1], glued[2]] : [key, value]];
    }),
  );
}

/** Reads a callback from query strings or parsed fields. Anyone can send one, so nothing is trusted. */
export function parseCallback(...sources: unknown[]): Callback {
  const pairs = sources.flatMap(pairsOf);
  const read = (name: keyof typeof FORMATS): string => {
    const given = pairs.filter(([key]) => key.toLowerCase() === name).map(([, value]) => value);
    const [value, other] = new Set(
      given.map((item) => (['string', 'number'].includes(typeof item) ? String(item).trim() : '')),
    );
    if (value !== undefined && other === undefined && FORMATS[name].test(value)) return value;
    throw new CallbackError(
      name,
      'a delivery callback needs exactly one valid jobid, smsid and status.',
    );
  };
  const [jobId, rawSmsId, code] = [Number(read('jobid')), read('smsid'), Number(read('status'))];
  return toCallback(jobId, rawSmsId, DELIVERY_STATUSES[code - 1] ?? 'other');
}

export function toCallback(jobId: number, rawSmsId: string, status: DeliveryStatus): Callback {
  const smsId = toSmsId(rawSmsId);
  return { eventId: `${jobId}-${smsId}-${status}`, jobId, smsId, status, rawSmsId };
}
