/** In the order of the service's codes, from 1. */
export const JOB_STATUSES = [
  'pending',
  'calculating',
  'queueing',
  'sending',
  'completed',
  'failed',
] as const;

export type JobStatus = (typeof JOB_STATUSES)[number] | 'unknown';

export const isFinal = (status: JobStatus): boolean =>
  status === 'completed' || status === 'failed';

/** In the order of the service's codes, from 1. "other" is any code that it does not document. */
export const DELIVERY_STATUSES = ['sent', 'failed', 'delivered', 'other'] as const;

export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

export const DEFAULT_DELIVERY_STATUSES: DeliveryStatus[] = ['delivered', 'failed'];
