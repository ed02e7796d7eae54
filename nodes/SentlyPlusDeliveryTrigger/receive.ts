import { type IWebhookFunctions, type IWebhookResponseData, sleep } from 'n8n-workflow';
import {
  CallbackError,
  type DeliveryEvent,
  parseCallback,
  passesFilter,
  possibleEvents,
} from '../../shared/hosted';
import { connect } from '../common/connect';
import { readOptions } from './properties';
import { FiredEvents, RecentLookups } from './recent';

const ACKNOWLEDGED = { webhookResponse: { received: true } };

/** How long an event waits for its exact Custom ID, and how long before it is dropped as a repeat. */
const WAIT_MS = { event: 2_000, repeat: 15_000 };

/** Takes the callbacks of every workflow that has this trigger. */
export class Receiver {
  private readonly lookups = new RecentLookups();
  private readonly fired = new FiredEvents();

  receive(context: IWebhookFunctions): Promise<IWebhookResponseData> {
    return this.accept(context).catch((error: unknown) => {
      if (!(error instanceof CallbackError)) return Promise.reject(error);
      context.getResponseObject().status(400).json({ message: error.message });
      return { noWebhookResponse: true };
    });
  }

  private async accept(context: IWebhookFunctions): Promise<IWebhookResponseData> {
    const callback = parseCallback(context.getQueryData());
    const options = readOptions(context);
    if (!passesFilter(callback, options)) return ACKNOWLEDGED;

    const newEvent = async (waitMs: number): Promise<DeliveryEvent | undefined> => {
      const host = { lookups: this.lookups.of(context), giveUp: () => sleep(waitMs) };
      const events = await possibleEvents(() => connect(context), callback, options, host);
      return events.find(
        ({ eventId }) => context.getMode() === 'manual' || !this.fired.isRepeat(context, eventId),
      );
    };

    // What looks like a repeat may be another contact, whose ID differs only in case.
    const event = (await newEvent(WAIT_MS.event)) ?? (await newEvent(WAIT_MS.repeat));
    if (!event) return ACKNOWLEDGED;
    // n8n saves the node's data when the reply is sent, but not once the run has started. So reply first.
    context.getResponseObject().json(ACKNOWLEDGED.webhookResponse);
    return { noWebhookResponse: true, workflowData: [[{ json: { ...event } }]] };
  }
}
