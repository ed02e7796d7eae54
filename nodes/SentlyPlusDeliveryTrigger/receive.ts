import {
  type IDataObject,
  type IWebhookFunctions,
  type IWebhookResponseData,
  sleep,
} from 'n8n-workflow';
import {
  CallbackError,
  type DeliveryEvent,
  DeliveryLookups,
  fingerprint,
  parseCallback,
  passesFilter,
  possibleEvents,
} from '../../shared/hosted';
import { CREDENTIAL } from '../common/account';
import { connect } from '../common/connect';
import { readOptions } from './properties';

const KEPT_MS = 60_000;

/** A campaign's callbacks come in a burst, and share what they read of its job and its list. */
class RecentLookups {
  private readonly kept = new Map<string, { lookups: DeliveryLookups; since: number }>();

  of(context: IWebhookFunctions): DeliveryLookups {
    const now = Date.now();
    for (const [key, { since }] of this.kept) if (now - since > KEPT_MS) this.kept.delete(key);

    const { id, credentials } = context.getNode();
    const key = `${context.getWorkflow().id} ${id} ${credentials?.[CREDENTIAL]?.id}`;
    const entry = this.kept.get(key) ?? { lookups: new DeliveryLookups(), since: now };
    this.kept.set(key, entry);
    return entry.lookups;
  }
}

const KEPT_IN_PROCESS = 100_000;
const KEPT_WITH_WORKFLOW = 200;

/** The events that have fired, so that a repeated callback starts no second run. */
class FiredEvents {
  /** Callbacks that arrive together each get a copy of the stored data, so that alone is not enough. */
  private readonly inProcess = new Set<string>();

  /** Notes the event, and says whether it was noted before. */
  isRepeat(context: IWebhookFunctions, eventId: string): boolean {
    const key = fingerprint(`${context.getWorkflow().id} ${context.getNode().id} ${eventId}`);
    const stored: IDataObject & { seen?: string[] } = context.getWorkflowStaticData('node');
    if (this.inProcess.has(key) || stored.seen?.includes(key)) return true;

    this.inProcess.add(key);
    if (this.inProcess.size > KEPT_IN_PROCESS) {
      const [oldest = ''] = this.inProcess;
      this.inProcess.delete(oldest);
    }
    stored.seen = [...(stored.seen ?? []), key].slice(-KEPT_WITH_WORKFLOW);
    return false;
  }
}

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
