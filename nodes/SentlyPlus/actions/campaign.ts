import type { INodeProperties } from 'n8n-workflow';
import { actions } from '../../../shared/hosted';
import { campaignLocator, listLocator, optional, senderLocator } from '../../common/locators';
import { eachRow, type Resource } from '../operation';
import { limitFields, notice, options, requiredText, shownWhen, updateFields } from './fields';
import { CAMPAIGN_DEFAULTS, campaignSafeguards } from './safeguard-fields';
import * as text from './text-fields';

const name = requiredText('Campaign Name', 'name', 'Spring offer');

const template: INodeProperties = {
  ...text.message,
  hint: "Write *|First Name|* to fill in each contact's value of that column",
};

const settings: INodeProperties[] = [
  text.callbackUrl,
  text.unsubscribeLink,
  text.replaceLookalikes,
  {
    displayName: 'Add Header',
    name: 'header',
    type: 'boolean',
    default: true,
    description: 'Whether SentlyPlus may put its header before the text, which makes it longer',
  },
];

const previewFields: INodeProperties[] = [
  {
    displayName: 'Preview Of',
    name: 'source',
    type: 'options',
    noDataExpression: true,
    options: [
      { name: 'A Saved Campaign', value: 'campaign' },
      { name: 'A List and a Text', value: 'text' },
    ],
    default: 'campaign',
  },
  shownWhen({ source: ['campaign'] }, campaignLocator),
  ...[listLocator, template, text.replaceLookalikes].map((field) =>
    shownWhen({ source: ['text'] }, field),
  ),
  ...limitFields,
  options(text.sendAt),
  campaignSafeguards,
];

export const campaign: Resource = {
  option: { name: 'Campaign', value: 'campaign' },
  defaultOperation: 'sendToList',
  operations: [
    {
      name: 'Create',
      value: 'create',
      action: 'Create a campaign',
      description: 'Save a text for a list, to be sent later with a job',
      fields: [name, listLocator, senderLocator, template, options(...settings)],
      execute: eachRow(actions.createCampaign),
    },
    {
      name: 'Delete',
      value: 'delete',
      action: 'Delete a campaign',
      description: 'Delete a campaign',
      fields: [
        notice('deleteNotice', 'This deletes the campaign for good. Its pending jobs will fail.'),
        campaignLocator,
      ],
      execute: eachRow(actions.deleteCampaign),
    },
    {
      name: 'Get',
      value: 'get',
      action: 'Get a campaign',
      description: "Get a campaign's text, list and sender",
      fields: [campaignLocator],
      execute: eachRow(actions.getCampaign),
    },
    {
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many campaigns',
      description: "Get the account's campaigns, newest first",
      fields: limitFields,
      execute: eachRow(actions.getCampaigns),
    },
    {
      name: 'Preview',
      value: 'preview',
      action: 'Preview a campaign',
      description: "See each contact's text and the total segments, with nothing sent",
      fields: previewFields,
      newDefaults: CAMPAIGN_DEFAULTS,
      execute: eachRow(actions.previewCampaign),
    },
    {
      name: 'Send to a List',
      value: 'sendToList',
      action: 'Send a campaign to a list',
      description: 'Text every subscribed contact of a list: creates a campaign and schedules it',
      fields: [
        listLocator,
        senderLocator,
        template,
        options(
          ...settings,
          optional(name, 'Has to be new. Leave empty for a name made from the time.'),
          text.sendAt,
          text.maxSegments,
          text.allowDuplicates,
          text.reference,
        ),
        campaignSafeguards,
      ],
      newDefaults: CAMPAIGN_DEFAULTS,
      execute: eachRow(actions.sendToList),
    },
    {
      name: 'Update',
      value: 'update',
      action: 'Update a campaign',
      description: 'Change the given fields of a campaign, and keep the others',
      fields: [
        notice(
          'callbackNotice',
          "SentlyPlus does not show a campaign's callback URL, so an update may clear it. If it has one, also from a Delivery Trigger, enter it again here.",
        ),
        campaignLocator,
        updateFields(name, listLocator, senderLocator, template, ...settings),
      ],
      execute: eachRow(actions.updateCampaign),
    },
  ],
};
