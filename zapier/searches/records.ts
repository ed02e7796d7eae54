import { type Action, actions, type FailedMessage, type isNotFound } from 'sentlyplus-core/hosted';
import type { Search } from 'zapier-platform-core';
import { outputsOf, search } from '../common/define';
import {
  campaign,
  column,
  type Field,
  job,
  jobStatuses,
  limit,
  list,
  optional,
  sender,
} from '../common/fields';
import * as samples from '../common/samples';

/** "Find List" and "Find Many Lists". */
function oneAndMany<One, Many, Output extends object>(
  seeks: Parameters<typeof isNotFound>[1],
  sample: Record<string, unknown>,
  idKey: keyof Output & string,
  one: { fields: Field[]; action: Action<One, Output>; description: string },
  many: { fields: Field[]; action: Action<Many, Output>; description: string },
): Search[] {
  const noun = seeks.replace(/^./, (first) => first.toUpperCase());
  const common = {
    noun,
    sample: sample as Output & typeof sample,
    idOf: (output: Output) => String(output[idKey]),
  };
  return [
    search({
      ...common,
      ...one,
      key: `find_${seeks}`,
      label: `Find ${noun}`,
      seeks,
      find: outputsOf(one.action),
    }),
    search({
      ...common,
      ...many,
      key: `find_${seeks}s`,
      label: `Find Many ${noun}s`,
      fields: [...many.fields, limit],
      find: outputsOf(many.action),
    }),
  ];
}

export const recordSearches = [
  ...oneAndMany(
    'list',
    samples.list,
    'listId',
    {
      fields: [list],
      action: actions.getList,
      description: 'Finds a list, with its columns and counts.',
    },
    { fields: [], action: actions.getLists, description: "Finds the account's lists." },
  ),
  ...oneAndMany(
    'column',
    samples.column,
    'name',
    { fields: [list, column], action: actions.getColumn, description: 'Finds a column of a list.' },
    { fields: [list], action: actions.getColumns, description: 'Finds the columns of a list.' },
  ),
  ...oneAndMany(
    'campaign',
    samples.campaign,
    'campaignId',
    {
      fields: [campaign],
      action: actions.getCampaign,
      description: 'Finds a campaign, with its text, list and sender.',
    },
    {
      fields: [],
      action: actions.getCampaigns,
      description: "Finds the account's campaigns, newest first.",
    },
  ),
  ...oneAndMany(
    'job',
    samples.job,
    'jobId',
    {
      fields: [job],
      action: actions.getJob,
      description: 'Finds a send, with its status and counts.',
    },
    {
      fields: [optional(campaign), jobStatuses],
      action: actions.getJobs,
      description: "Finds the account's sends, newest first.",
    },
  ),
  ...oneAndMany(
    'sender',
    samples.sender,
    'senderId',
    {
      fields: [sender],
      action: actions.getSender,
      description: 'Finds a sender, and whether it is approved.',
    },
    { fields: [], action: actions.getSenders, description: "Finds the account's senders." },
  ),
  search<FailedMessage>({
    key: 'find_failed_messages',
    noun: 'Failed Message',
    label: 'Find Failed Messages',
    description: 'Finds the people whose text of a job failed, or who opted out.',
    fields: [job, limit],
    sample: samples.failedMessage,
    idOf: ({ jobId, phoneNumber }) => `${jobId}-${phoneNumber}`,
    find: outputsOf(actions.getFailedMessages),
  }),
];
