import type { INodeProperties } from 'n8n-workflow';
import { DEFAULT_DELIVERY_STATUSES, DELIVERY_STATUSES } from '../../shared/hosted';
import { campaignLocator, titled } from '../common/locators';

export const properties: INodeProperties[] = [
  {
    displayName: 'Reports Come From',
    name: 'source',
    type: 'options',
    noDataExpression: true,
    options: [
      {
        name: 'Sends That Name This URL',
        value: 'url',
        description: "You paste this trigger's URL into a send or a campaign",
      },
      {
        name: 'One Campaign',
        value: 'campaign',
        description: 'The trigger attaches itself to the campaign',
      },
    ],
    default: 'url',
  },
  {
    displayName:
      'Copy the Production URL from Webhook URLs above, and paste it into the Callback URL option of a send or a campaign',
    name: 'urlNotice',
    type: 'notice',
    default: '',
    displayOptions: { show: { source: ['url'] } },
  },
  {
    displayName:
      'A campaign has one callback URL, so only the workflow or Zap that was turned on last gets its reports. Turning this workflow off, or listening for a test event, leaves the campaign alone.',
    name: 'campaignNotice',
    type: 'notice',
    default: '',
    displayOptions: { show: { source: ['campaign'] } },
  },
  { ...campaignLocator, displayOptions: { show: { source: ['campaign'] } } },
  {
    displayName: 'Statuses',
    name: 'statuses',
    type: 'multiOptions',
    options: DELIVERY_STATUSES.map(titled),
    default: [...DEFAULT_DELIVERY_STATUSES],
    description:
      'Reports with another status start no run. Sent means handed to the phone network.',
  },
  {
    displayName: 'Options',
    name: 'options',
    type: 'collection',
    placeholder: 'Add option',
    default: {},
    options: [
      {
        displayName: 'Include Recipient',
        name: 'includeRecipient',
        type: 'boolean',
        default: false,
        description: "Whether to look up the recipient's number and fields for each report",
      },
      {
        displayName: 'Verify Job',
        name: 'verifyJob',
        type: 'boolean',
        default: false,
        description:
          'Whether to refuse a report about a job that this account provably does not have. Reports are unsigned, so anyone who knows the URL can send one.',
      },
    ],
  },
];
