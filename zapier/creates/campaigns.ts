import { type Action, actions, runRows, skippedOutput } from 'sentlyplus-core/hosted';
import { create, outputOf, type Perform } from '../common/define';
import {
  campaign,
  type Field,
  job,
  limit,
  list,
  notice,
  optional,
  sender,
  text,
  toggle,
} from '../common/fields';
import { settle } from '../common/output';
import * as samples from '../common/samples';
import {
  callbackUrl,
  maxSegments,
  reference,
  replaceLookalikes,
  sendAt,
  template,
  unsubscribeLink,
} from '../common/text-fields';
import { campaignSafeguards, withSafeguards } from './safeguards';

const name = text('name', 'Campaign Name');

const settings = (byDefault: string): Field[] => [
  callbackUrl,
  unsubscribeLink(byDefault),
  toggle(
    'header',
    'Add Header',
    `SentlyPlus may put its header before the text, which makes it longer. ${byDefault}`,
  ),
  replaceLookalikes,
];

/** A campaign that an earlier run has sent gives no job, but says why. */
const scheduling =
  <Input, Output extends object>(action: Action<Input, Output>): Perform<object> =>
  async (run, values) => {
    const [result] = settle(run, await runRows(run, action, [values as Input]));
    return { ...(result?.outputs[0] ?? (result && skippedOutput(result))) };
  };

export const campaignCreates = [
  withSafeguards(
    create({
      key: 'send_to_list',
      noun: 'Campaign',
      label: 'Send Campaign to List',
      description:
        'Texts every subscribed contact of a list, by creating a campaign and scheduling it.',
      fields: [
        list,
        template,
        sender,
        sendAt,
        optional(name, 'Has to be new. Leave empty for a name made from the time.'),
        ...settings('On by default.'),
        reference,
        maxSegments,
        ...campaignSafeguards,
      ],
      sample: samples.scheduledJob,
      perform: scheduling(actions.sendToList),
    }),
    'campaign',
  ),
  withSafeguards(
    create({
      key: 'preview_campaign',
      noun: 'Campaign',
      label: 'Preview Campaign',
      description: "Shows each contact's text and the total segments. Sends nothing.",
      fields: [
        optional(campaign, 'Leave empty to preview the list and the message below.'),
        optional(list),
        optional(template),
        replaceLookalikes,
        {
          ...limit,
          helpText: 'The most recipients to show. The totals always cover the whole list.',
        },
        sendAt,
        ...campaignSafeguards,
      ],
      sample: samples.campaignPreview,
      perform: outputOf(actions.previewCampaign),
    }),
  ),
  create({
    key: 'create_campaign',
    noun: 'Campaign',
    label: 'Create Campaign',
    description: 'Saves a text for a list, to be sent later with Schedule Job.',
    fields: [name, list, template, sender, ...settings('On by default.')],
    sample: { ...samples.campaign, warning: null },
    perform: outputOf(actions.createCampaign),
  }),
  create({
    key: 'update_campaign',
    noun: 'Campaign',
    label: 'Update Campaign',
    description: 'Changes the given fields of a campaign, and keeps the others.',
    fields: [
      notice(
        'callback_note',
        "SentlyPlus does not show a campaign's callback URL, so an update may clear it. If it has one, enter it again here.",
      ),
      campaign,
      ...[name, list, template, sender].map((field) => optional(field)),
      ...settings('Leave empty to keep it as it is.'),
    ],
    sample: { ...samples.campaign, needsCredits: false, warning: null },
    perform: outputOf(actions.updateCampaign),
  }),
  create({
    key: 'delete_campaign',
    noun: 'Campaign',
    label: 'Delete Campaign',
    description: 'Deletes a campaign.',
    fields: [
      notice('warning', "The campaign's pending jobs will fail. This can't be undone."),
      campaign,
    ],
    sample: { campaignId: samples.campaign.campaignId, deleted: true },
    perform: outputOf(actions.deleteCampaign),
  }),
  withSafeguards(
    create({
      key: 'schedule_job',
      noun: 'Job',
      label: 'Schedule Job',
      description: 'Sends a saved campaign, now or at a time.',
      fields: [campaign, sendAt, maxSegments, ...campaignSafeguards],
      sample: samples.scheduledJob,
      perform: scheduling(actions.scheduleJob),
    }),
    'campaign',
  ),
  create({
    key: 'cancel_job',
    noun: 'Job',
    label: 'Cancel Job',
    description:
      'Stops a send that has not started. A job may hold many people, and is cancelled for all of them.',
    fields: [
      notice(
        'warning',
        "This removes the job for everyone in it, and can't be undone. To cancel one by one, send with Separate Jobs.",
      ),
      job,
    ],
    sample: { jobId: samples.job.jobId, cancelled: true },
    perform: outputOf(actions.cancelJob),
  }),
];
