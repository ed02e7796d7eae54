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
