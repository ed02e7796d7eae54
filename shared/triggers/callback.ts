import { CallbackError, onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { readSerialId } from '../input/values';
import { LIMITS } from '../limits';
import { END_OF_QUERY } from '../model/callback-url';
import { isRecord } from '../model/json';
import { DELIVERY_STATUSES, type DeliveryStatus } from '../model/statuses';
import { toSmsId } from '../resources/sms';
import type { Run } from '../run/run';

export interface Callback {
  eventId: string;
  jobId: number;
  smsId: string;
  status: DeliveryStatus;
  /** As the service spelt it. For a campaign, this is the contact's Custom ID. */
  rawSmsId: string;
  /** What the send put into its callback URL, if anything. Untrusted text. */
  reference?: string | null;
}

const FORMATS = {
  jobid: /^\d{1,15}$/,
  smsid: new RegExp(`^[^\\p{C}<>]{1,${LIMITS.customIdLength}}$`, 'u'),
  status: /^\d{1,3}$/,
};

const REFERENCE_LENGTH = 200;

type Pair = [key: string, value: unknown];

/** The service may add its part to a URL that has a query with a second "?". */
function unglue([key, value]: Pair): Pair[] {
  const text = typeof value === 'string' ? value : '';
  const glued = /\?(jobid|smsid|status)=(.*)$/is.exec(`${key}=${text}`);
  if (!glued?.[1]) return [[key, value]];
  const own = text.slice(0, -glued[0].length);
  const added: Pair = [glued[1].toLowerCase(), glued[2]];
  return key === 'reference' ? [[key, own], added] : [added];
}

function pairsOf(source: unknown): Pair[] {
  const fields =
    typeof source === 'string'
      ? [...new URLSearchParams(source)]
      : Object.entries(isRecord(source) ? source : {});
  const pairs = fields.flatMap(([key, values]) =>
    [values].flat().map((value: unknown): Pair => [key.toLowerCase(), value]),
  );
  // With a spare parameter after it, a reference is whole even if it looks as if the service's part were in it.
  const hasSafeEnd = pairs.some(([key]) => key === END_OF_QUERY);
  return pairs.flatMap((pair) => (hasSafeEnd && pair[0] === 'reference' ? [pair] : unglue(pair)));
}

const textOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

/** The send's own reference is the last one in the URL. A bad one is dropped, and the event still fires. */
function readReference(values: unknown[]): string | null {
  const text = textOf(values.at(-1));
  return text !== '' && [...text].length <= REFERENCE_LENGTH ? text : null;
}

/** Reads a callback from query strings or parsed fields. Anyone can send one, so nothing is trusted. */
export function parseCallback(...sources: unknown[]): Callback {
  const pairs = sources.flatMap(pairsOf);
  const valuesOf = (name: string): unknown[] =>
    pairs.filter(([key]) => key === name).map(([, value]) => value);
  const read = (name: keyof typeof FORMATS): string => {
    const [value, other] = new Set(valuesOf(name).map((item) => textOf(item).trim()));
    if (value !== undefined && other === undefined && FORMATS[name].test(value)) return value;
    throw new CallbackError(
      name,
      'a delivery callback needs exactly one valid jobid, smsid and status.',
    );
  };
  const [jobId, rawSmsId, code] = [Number(read('jobid')), read('smsid'), Number(read('status'))];
  return {
    ...toCallback(jobId, rawSmsId, DELIVERY_STATUSES[code - 1] ?? 'other'),
    reference: readReference(valuesOf('reference')),
  };
}

export const deliveryEventId = (jobId: number, id: string, status: DeliveryStatus): string =>
  `${jobId}-${id}-${status}`;

export function toCallback(jobId: number, rawSmsId: string, status: DeliveryStatus): Callback {
  const smsId = toSmsId(rawSmsId);
  return { eventId: deliveryEventId(jobId, smsId, status), jobId, smsId, status, rawSmsId };
}

/** Replaces a campaign's callback URL, and keeps its other settings. */
export async function attachCallback(
  { client }: Run,
  campaign: unknown,
  callbackUrl: string,
): Promise<number> {
  const current = await client.campaigns.get(readSerialId(campaign, 'Campaign'));
  await client.campaigns.update(current.campaignId, { ...current, callbackUrl });
  return current.campaignId;
}

/** Clears a campaign's callback URL, whoever set it. A campaign that is gone is no error. */
export async function detachCallback(run: Run, campaignId: unknown): Promise<void> {
  await attachCallback(run, campaignId, '').catch(onCode([NO_SUCH.campaign], undefined));
}
