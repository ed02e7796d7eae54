import { actions, fields } from 'sentlyplus-core/hosted';
import { create, outputOf, type Perform } from '../common/define';
import { keyOf, notice } from '../common/fields';
import { namesMappedInto } from '../common/mappings';
import * as samples from '../common/samples';

/** Only the mapping shows that one person's name is in a text for a whole list. */
const withMappedFields =
  <Input>(perform: Perform<Input, object>): Perform<Input, object> =>
  (run, row, bundle) => {
    const mappedFields = namesMappedInto(bundle, keyOf(fields.campaignFields.message));
    return perform(run, { ...row, mappedFields }, bundle);
  };

export const campaignCreates = [
  create({
    key: 'send_to_list',
    noun: 'Campaign',
    label: 'Send Campaign to List',
    description:
      'Texts every subscribed contact of a list, by creating a campaign and scheduling it.',
    form: fields.sendToListForm,
    lockedBy: fields.sendToListForm.listId,
    sample: samples.campaign.sendToList,
    perform: withMappedFields(outputOf(actions.sendToList)),
  }),
  create({
    key: 'preview_campaign',
    noun: 'Campaign',
    label: 'Preview Campaign',
    description: "Shows each contact's text and the total segments. Sends nothing.",
    form: fields.previewCampaignForm,
    sample: samples.campaign.preview,
    perform: withMappedFields(outputOf(actions.previewCampaign)),
  }),
  create({
    key: 'create_campaign',
    noun: 'Campaign',
    label: 'Create Campaign',
    description: 'Saves a text for a list, to be sent later with Schedule Job.',
    form: fields.campaignFields,
    sample: samples.campaign.create,
    perform: outputOf(actions.createCampaign),
  }),
  create({
    key: 'update_campaign',
    noun: 'Campaign',
    label: 'Update Campaign',
    description: 'Changes the given fields of a campaign, and keeps the others.',
    notices: [
      notice(
        'callback_note',
        "SentlyPlus does not show a campaign's callback URL, so an update may clear it. If it has one, enter it again here.",
      ),
    ],
    form: fields.updateCampaignForm,
    sample: samples.campaign.update,
    perform: outputOf(actions.updateCampaign),
  }),
  create({
    key: 'delete_campaign',
    noun: 'Campaign',
    label: 'Delete Campaign',
    description: 'Deletes a campaign.',
    notices: [notice('warning', "The campaign's pending jobs will fail. This can't be undone.")],
    form: fields.campaignRef,
    sample: samples.campaign.delete,
    perform: outputOf(actions.deleteCampaign),
  }),
  create({
    key: 'schedule_job',
    noun: 'Job',
    label: 'Schedule Job',
    description: 'Sends a saved campaign, now or at a time.',
    form: fields.scheduleJobForm,
    lockedBy: fields.scheduleJobForm.campaignId,
    sample: samples.job.schedule,
    perform: outputOf(actions.scheduleJob),
  }),
  create({
    key: 'cancel_job',
    noun: 'Job',
    label: 'Cancel Job',
    description:
      'Stops a send that has not started. A job may hold many people, and is cancelled for all of them.',
    notices: [
      notice(
        'warning',
        "This removes the job for everyone in it, and can't be undone. To cancel one by one, send with Separate Jobs.",
      ),
    ],
    form: fields.jobRef,
    sample: samples.job.cancel,
    perform: outputOf(actions.cancelJob),
  }),
];
