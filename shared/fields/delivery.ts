import { InputError } from '../errors';
import { isBlank, readNumber, readSerialId, show } from '../input/values';
import { LIMITS } from '../limits';
import { common, runFields } from './common';
import { defineFields, ifSet, pick } from './define';

/** 0 is no wait. */
function readWait(value: unknown, label: string): number {
  const seconds = isBlank(value) ? 0 : readNumber(value, label);
  if (seconds >= 0 && seconds <= LIMITS.waitSeconds) return seconds;
  throw new InputError(
    label,
    `${show(value)} is out of range. Use 0 to ${LIMITS.waitSeconds} seconds. For a longer wait, pause the workflow and ask for the delivery afterwards.`,
  );
}

/** One text to ask about. */
export const deliveryFields = defineFields({
  /** From a send's result. A row without one is skipped. */
  jobId: {
    label: 'Job ID',
    kind: 'integer',
    help: 'The job that a send gave. A row without one passes through.',
    reader: ifSet(readSerialId),
    // As a text, the field can start with an expression and be empty. A skipped repeat may name
    // the earlier text's job, whose fallback has run already.
    n8n: {
      kind: 'text',
      required: true,
      preset: "={{ $json.status === 'skipped' ? '' : $json.jobId }}",
    },
    zapier: { source: 'jobs' },
  },
  /** Whose text to ask about. */
  phoneNumber: {
    label: 'Phone Number',
    kind: 'text',
    required: true,
    example: '+61 491 570 156',
    help: 'The person whose text to ask about.',
    n8n: { preset: '={{ $json.phoneNumber }}' },
  },
  /** Waits up to this long for the outcome, at most 600. Default: no wait. */
  waitSeconds: {
    label: 'Wait for Delivery',
    unit: 'Seconds',
    kind: 'integer',
    group: 'options',
    min: 0,
    max: LIMITS.waitSeconds,
    suggested: 60,
    help: 'How long to wait for each outcome, up to 600. The step ends as soon as all are known, and gives them in `delivery`.',
    reader: readWait,
    zapier: {
      example: '15',
      help: 'How long to wait for the outcome, which comes in Delivery. Zapier leaves about 15 seconds; for longer, add a Delay and then Find Delivery.',
    },
  },
  /** The country of numbers that have no + and country code, such as `AU`. */
  defaultCountry: {
    ...common.defaultCountry,
    zapier: { group: 'options' },
    n8nBefore4: { group: 'options' },
  },
});

export const deliveryForm = { ...deliveryFields, ...pick(runFields, 'concurrency') };
