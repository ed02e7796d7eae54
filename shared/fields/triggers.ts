import { readChoices } from '../input/values';
import { DELIVERY_STATUSES } from '../model/statuses';
import { common } from './common';
import { asSwitch, choicesOf, defineFields, pick } from './define';
import { getJobsForm } from './records';

/** Which jobs a trigger follows. */
export const jobFilterForm = defineFields({
  campaignId: {
    ...getJobsForm.campaignId,
    help: 'Leave empty to follow every campaign and every SMS.',
  },
  /** Keeps a direct send behind the trigger from firing it again. */
  skipDirectSends: {
    label: 'Skip Direct Sends',
    ...asSwitch,
    default: false,
    n8n: { help: 'Whether to leave out the jobs of SMS > Send, and follow campaigns only.' },
    zapier: { help: 'Whether to leave out the jobs of Send SMS, and follow campaigns only.' },
  },
});

export const jobStatusForm = { ...pick(getJobsForm, 'statuses'), ...jobFilterForm };

export const messageFailedForm = defineFields({
  includeUnsubscribes: {
    label: 'Include Unsubscribes',
    ...asSwitch,
    help: 'Whether to fire as well when someone opts out through a text.',
  },
  ...jobFilterForm,
});

/** Which delivery reports fire a trigger, and what is looked up for them. */
export const deliveryReportForm = defineFields({
  /** Empty means delivered and failed. */
  statuses: {
    label: 'Statuses',
    kind: 'choices',
    choices: choicesOf(DELIVERY_STATUSES),
    reader: (value, label) => readChoices(value, label, DELIVERY_STATUSES),
    n8n: {
      help: 'Reports with another status start no run. Sent means handed to the phone network.',
    },
    zapier: {
      help: 'Leave empty for Delivered and Failed. Sent means handed to the phone network.',
    },
  },
  includeRecipient: {
    label: 'Include Recipient',
    ...asSwitch,
    help: "Whether to look up the recipient's number and fields for each report.",
  },
  verifyJob: {
    label: 'Verify Job',
    ...asSwitch,
    help: 'Whether to ignore a report about a job that this account provably does not have. Reports are unsigned, so anyone who knows the URL can send one.',
  },
});

export const campaignReportForm = { ...pick(common, 'campaignId'), ...deliveryReportForm };
