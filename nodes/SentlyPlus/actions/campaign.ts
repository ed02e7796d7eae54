import type { INodeProperties } from 'n8n-workflow';
import { actions, fields } from '../../../shared/hosted';
import { shownWhen } from '../../common/property';
import { eachRow, operation, type Resource } from '../operation';

const previewOf: INodeProperties = {
  displayName: 'Preview Of',
  name: 'source',
  type: 'options',
  noDataExpression: true,
  options: [
    { name: 'A Saved Campaign', value: 'campaign' },
    { name: 'A List and a Text', value: 'text' },
  ],
  default: 'campaign',
};

const asTool = (what: string): string =>
  `Really sends ${what} to every subscribed contact of a list, which costs money and can't be taken back: call it once, and if it is skipped or gives an error, tell the user its reason and do not try another way.`;

const forCampaign = shownWhen({ [previewOf.name]: ['campaign'] });
const forText = shownWhen({ [previewOf.name]: ['text'] });

export const campaign: Resource = {
  option: { name: 'Campaign', value: 'campaign' },
  defaultOperation: 'sendToList',
  operations: [
    operation({
      name: 'Create',
      value: 'create',
      action: 'Create campaign',
      description: 'Save a text for a list, to be sent later with a job',
      form: fields.campaignFields,
      execute: eachRow(actions.createCampaign),
    }),
    operation({
      name: 'Delete',
      value: 'delete',
      action: 'Delete campaign',
      description: 'Delete a campaign',
      notice: 'This deletes the campaign for good. Its pending jobs will fail.',
      form: fields.campaignRef,
      execute: eachRow(actions.deleteCampaign),
    }),
    operation({
      name: 'Get',
      value: 'get',
      action: 'Get campaign',
      description: "Get a campaign's text, list and sender",
      form: fields.campaignRef,
      execute: eachRow(actions.getCampaign),
    }),
    operation({
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many campaigns',
      description: "Get the account's campaigns, newest first",
      form: fields.getManyForm,
      execute: eachRow(actions.getCampaigns),
    }),
    operation({
      name: 'Preview',
      value: 'preview',
      action: 'Preview campaign',
      description: "See each contact's text and the total segments, with nothing sent",
      form: fields.previewCampaignForm,
      adjust: {
        campaignId: (campaignId) => [previewOf, forCampaign(campaignId)],
        listId: forText,
        message: forText,
        replaceLookalikes: forText,
      },
      hasOlderForm: true,
      isPreview: true,
      takesFailedFields: true,
      execute: eachRow(actions.previewCampaign),
    }),
    operation({
      name: 'Send to a List',
      value: 'sendToList',
      action: 'Send campaign to list',
      description: 'Text every subscribed contact of a list: creates a campaign and schedules it',
      asTool: asTool('a text'),
      form: fields.sendToListForm,
      hasOlderForm: true,
      takesFailedFields: true,
      execute: eachRow(actions.sendToList),
    }),
    operation({
      name: 'Update',
      value: 'update',
      action: 'Update campaign',
      description: 'Change the given fields of a campaign, and keep the others',
      notice:
        "SentlyPlus does not show a campaign's callback URL, so an update may clear it. If it has one, also from a Delivery Trigger, enter it again here.",
      form: fields.updateCampaignForm,
      execute: eachRow(actions.updateCampaign),
    }),
  ],
};

export const job: Resource = {
  option: { name: 'Job', value: 'job' },
  defaultOperation: 'getAll',
  operations: [
    operation({
      name: 'Cancel',
      value: 'cancel',
      action: 'Cancel job',
      description:
        'Stop a send that has not started. A job may hold many people, and is cancelled for all of them.',
      notice:
        'A job may hold many people, and is cancelled for all of them. To cancel one by one, send with Separate Jobs.',
      form: fields.jobRef,
      execute: eachRow(actions.cancelJob),
    }),
    operation({
      name: 'Get',
      value: 'get',
      action: 'Get job',
      description: "Get a send's status and counts",
      form: fields.jobRef,
      execute: eachRow(actions.getJob),
    }),
    operation({
      name: 'Get Failed Messages',
      value: 'getFailedMessages',
      action: 'Get failed messages of job',
      description: 'Get the people whose text failed, or who opted out',
      form: fields.failedMessagesForm,
      execute: eachRow(actions.getFailedMessages),
    }),
    operation({
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many jobs',
      description: "Get the account's sends, newest first",
      form: fields.getJobsForm,
      execute: eachRow(actions.getJobs),
    }),
    operation({
      name: 'Schedule',
      value: 'schedule',
      action: 'Schedule job',
      description: 'Send a saved campaign, now or at a time',
      asTool: asTool('a saved campaign'),
      form: fields.scheduleJobForm,
      hasOlderForm: true,
      takesFailedFields: true,
      execute: eachRow(actions.scheduleJob),
    }),
  ],
};
