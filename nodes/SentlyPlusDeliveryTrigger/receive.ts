import type { IWebhookFunctions, IWebhookResponseData } from 'n8n-workflow';
import {
  CallbackError,
  type DeliveryOptions,
  parseCallback,
  passesFilter,
  toDeliveryEvent,
} from '../../shared/hosted';
import { connect } from '../common/connect';
import { isRepeat } from './repeats';

const ACKNOWLEDGED = { webhookResponse: { received: true } };

async function accept(context: IWebhookFunctions): Promise<IWebhookResponseData> {
  const callback = parseCallback(context.getQueryData());
  const options: DeliveryOptions = {
    ...(context.getNodeParameter('options', {}) as DeliveryOptions),
    statuses: context.getNodeParameter('statuses', []),
  };
  if (!passesFilter(callback, options)) return ACKNOWLEDGED;
  const event = await toDeliveryEvent(() => connect(context), callback, options);
  if (context.getMode() !== 'manual' && isRepeat(context, event.eventId)) return ACKNOWLEDGED;
  return { ...ACKNOWLEDGED, workflowData: [[{ json: { ...event } }]] };
}

export function receive(context: IWebhookFunctions): Promise<IWebhookResponseData> {
  return accept(context).catch((error: unknown) => {
    if (!(error instanceof CallbackError)) return Promise.reject(error);
    context.getResponseObject().status(400).json({ message: error.message });
    return { noWebhookResponse: true };
  });
}
