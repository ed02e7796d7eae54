import { actions, fields, getDeliveries, type isNotFound } from 'sentlyplus-core/hosted';
import type { Search } from 'zapier-platform-core';
import { outputsOf, type Perform, search } from '../common/define';
import { settle } from '../common/output';
import * as samples from '../common/samples';

interface Finding<F, Output> {
  form: F;
  find: NoInfer<Perform<fields.Row<F>, Output[]>>;
  description: string;
}

/** "Find List" and "Find Many Lists". */
function oneAndMany<
  One extends fields.Form,
  Many extends fields.Form,
  Output extends Record<string, unknown>,
>(
  seeks: Parameters<typeof isNotFound>[1],
  sample: Output,
  idOf: (output: Output) => string | number,
  one: Finding<One, Output>,
  many: Finding<Many, Output>,
): Search[] {
  const noun = seeks.replace(/^./, (first) => first.toUpperCase());
  const common = { noun, sample, idOf };
  return [
    search<One, Output>({ ...common, ...one, key: `find_${seeks}`, label: `Find ${noun}`, seeks }),
    search<Many, Output>({
      ...common,
      ...many,
      key: `find_${seeks}s`,
      label: `Find Many ${noun}s`,
    }),
  ];
}

export const recordSearches = [
  ...oneAndMany(
    'list',
    samples.list.get,
    ({ listId }) => listId,
    {
      form: fields.listRef,
      find: outputsOf(actions.getList),
      description: 'Finds a list, with its columns and counts.',
    },
    {
      form: fields.getManyForm,
      find: outputsOf(actions.getLists),
      description: "Finds the account's lists.",
    },
  ),
  ...oneAndMany(
    'column',
    samples.column.get,
    ({ name }) => name,
    {
      form: fields.columnRef,
      find: outputsOf(actions.getColumn),
      description: 'Finds a column of a list.',
    },
    {
      form: fields.getColumnsForm,
      find: outputsOf(actions.getColumns),
      description: 'Finds the columns of a list.',
    },
  ),
  ...oneAndMany(
    'campaign',
    samples.campaign.get,
    ({ campaignId }) => campaignId,
    {
      form: fields.campaignRef,
      find: outputsOf(actions.getCampaign),
      description: 'Finds a campaign, with its text, list and sender.',
    },
    {
      form: fields.getManyForm,
      find: outputsOf(actions.getCampaigns),
      description: "Finds the account's campaigns, newest first.",
    },
  ),
  ...oneAndMany(
    'job',
    samples.job.get,
    ({ jobId }) => jobId,
    {
      form: fields.jobRef,
      find: outputsOf(actions.getJob),
      description: 'Finds a send, with its status and counts.',
    },
    {
      form: fields.getJobsForm,
      find: outputsOf(actions.getJobs),
      description: "Finds the account's sends, newest first.",
    },
  ),
  ...oneAndMany(
    'sender',
    samples.sender.get,
    ({ senderId }) => senderId,
    {
      form: fields.senderRef,
      find: outputsOf(actions.getSender),
      description: 'Finds a sender, and whether it is approved.',
    },
    {
      form: fields.getManyForm,
      find: outputsOf(actions.getSenders),
      description: "Finds the account's senders.",
    },
  ),
  search({
    key: 'find_failed_messages',
    noun: 'Failed Message',
    label: 'Find Failed Messages',
    description: 'Finds the people whose text of a job failed, or who opted out.',
    form: fields.failedMessagesForm,
    sample: samples.job.getFailedMessages,
    find: outputsOf(actions.getFailedMessages),
    idOf: ({ jobId, phoneNumber }) => `${jobId}-${phoneNumber}`,
  }),
  search({
    key: 'find_delivery',
    noun: 'Delivery',
    label: 'Find Delivery',
    description: "Finds out whether a person's text arrived.",
    form: fields.deliveryForm,
    sample: samples.sms.getDelivery,
    find: async (run, row) => settle(run, await getDeliveries(run, [row])),
    idOf: ({ jobId, phoneNumber }) => `${jobId ?? 'none'}-${phoneNumber ?? 'none'}`,
  }),
];
