import type { IHookFunctions, INodeProperties, IWebhookFunctions } from 'n8n-workflow';
import {
  DEFAULT_DELIVERY_STATUSES,
  type DeliveryOptions,
  fields,
  isRecord,
} from '../../shared/hosted';
import { notice, propertiesOf, shownWhen, toProperty } from '../common/property';

const { campaignId, statuses, ...optionFields } = fields.campaignReportForm;

const SOURCE = { name: 'source', url: 'url', campaign: 'campaign' };
const OPTIONS = 'options';

const forUrl = shownWhen({ [SOURCE.name]: [SOURCE.url] });
const forCampaign = shownWhen({ [SOURCE.name]: [SOURCE.campaign] });

export const properties: INodeProperties[] = [
  {
    displayName: 'Reports Come From',
    name: SOURCE.name,
    type: 'options',
    noDataExpression: true,
    options: [
      {
        name: 'Sends That Name This URL',
        value: SOURCE.url,
        description: "You paste this trigger's URL into a send or a campaign",
      },
      {
        name: 'One Campaign',
        value: SOURCE.campaign,
        description: 'The trigger attaches itself to the campaign',
      },
    ],
    // n8n's scanner takes only a literal here.
    default: 'url',
  },
  forUrl(
    notice(
      'urlNotice',
      'Copy the Production URL from Webhook URLs above, and paste it into the Callback URL option of a send or a campaign',
    ),
  ),
  forCampaign(
    notice(
      'campaignNotice',
      "Turning this workflow on replaces the campaign's callback URL, so only the workflow or Zap that was turned on last gets its reports. Turning it off, or listening for a test event, leaves the campaign alone.",
    ),
  ),
  forCampaign(toProperty(campaignId)),
  ...propertiesOf({ statuses }).map((field) => ({
    ...field,
    default: [...DEFAULT_DELIVERY_STATUSES],
  })),
  {
    displayName: 'Options',
    name: OPTIONS,
    type: 'collection',
    placeholder: 'Add option',
    default: {},
    options: propertiesOf(optionFields),
  },
];

export const followsOneCampaign = (context: IHookFunctions): boolean =>
  context.getNodeParameter(SOURCE.name) === SOURCE.campaign;

export function readOptions(context: IWebhookFunctions): DeliveryOptions {
  const added: unknown = context.getNodeParameter(OPTIONS, {});
  return {
    ...fields.rowOf(optionFields, ({ key }) => (isRecord(added) ? added[key] : undefined)),
    statuses: context.getNodeParameter(statuses.key, []),
  };
}
