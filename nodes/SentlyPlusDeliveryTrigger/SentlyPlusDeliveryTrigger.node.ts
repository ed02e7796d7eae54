import {
  type IHookFunctions,
  type INodeType,
  type INodeTypeDescription,
  type IWebhookFunctions,
  type IWebhookResponseData,
  NodeConnectionTypes,
} from 'n8n-workflow';
import { listSearch } from '../common/dropdowns';
import { withNodeErrors } from '../common/errors';
import { builderHint } from '../common/property';
import { attach, forgetAttachment, isAttached } from './attachment';
import { properties } from './properties';
import { Receiver } from './receive';

const receiveWith = (receiver: Receiver) =>
  async function (this: IWebhookFunctions): Promise<IWebhookResponseData> {
    return withNodeErrors(this, () => receiver.receive(this));
  };

export class SentlyPlusDeliveryTrigger implements INodeType {
  description: INodeTypeDescription = {
    displayName: 'SentlyPlus Delivery Trigger',
    name: 'sentlyPlusDeliveryTrigger',
    icon: {
      light: 'file:../../icons/sentlyplus.svg',
      dark: 'file:../../icons/sentlyplus.dark.svg',
    },
    group: ['trigger'],
    version: 1,
    subtitle: '={{ $parameter["statuses"].join(", ") }}',
    description: 'Starts the workflow when SentlyPlus reports that a text was delivered or failed',
    builderHint: builderHint(
      'Needs an n8n that the internet can reach, and fires only for one chosen campaign, or for sends that have its URL as their Callback URL.',
      "To act on a text's outcome in the workflow that sends it, use the SentlyPlus node's Wait for Delivery or SMS > Get Delivery instead.",
    ),
    defaults: { name: 'SentlyPlus Delivery Trigger' },
    inputs: [],
    outputs: [NodeConnectionTypes.Main],
    credentials: [{ name: 'sentlyPlusApi', required: true }],
    webhooks: [
      { name: 'default', httpMethod: 'GET', responseMode: 'onReceived', path: 'delivery' },
    ],
    properties,
  };

  methods = { listSearch };

  webhookMethods = {
    default: {
      async checkExists(this: IHookFunctions): Promise<boolean> {
        return isAttached(this);
      },
      async create(this: IHookFunctions): Promise<boolean> {
        return withNodeErrors(this, () => attach(this));
      },
      async delete(this: IHookFunctions): Promise<boolean> {
        return forgetAttachment(this);
      },
    },
  };

  // n8n calls this with its own context as `this`, so the node keeps its receiver in a closure.
  webhook = receiveWith(new Receiver());
}
