import { setTimeout as sleep } from 'node:timers/promises';
import {
  attachCallback,
  CallbackError,
  DELIVERY_STATUSES,
  type DeliveryEvent,
  isRecord,
  parseCallback,
  passesFilter,
  possibleEvents,
  recentDeliveryEvents,
} from 'sentlyplus-core/hosted';
import { type Bundle, defineTrigger, type ZObject } from 'zapier-platform-core';
import { connect, withRun } from '../common/connect';
import { formOf, headOf, performing, type Step } from '../common/define';
import { toZapierError } from '../common/errors';
import { campaign, notice, titled, toggle } from '../common/fields';
import { valuesOf } from '../common/input';
import * as samples from '../common/samples';

type HookEvent = Record<string, unknown> & { id: string };

/** How long an event waits for its exact Custom ID. */
const WAIT_MS = 2_000;

const withId = (event: DeliveryEvent): HookEvent => ({ id: event.eventId, ...event });

/** A GET carries its values in the query, and a POST in either place. */
async function receive(z: ZObject, bundle: Bundle): Promise<HookEvent[]> {
  const body: unknown = bundle.cleanedRequest;
  const raw: unknown = bundle.rawRequest;
  const queries = [body, raw].map((request) =>
    isRecord(request) ? request.querystring : undefined,
  );
  const options = valuesOf(bundle);
  const answered = new AbortController();
  const { signal } = answered;
  try {
    const callback = parseCallback(body, ...queries);
    if (!passesFilter(callback, options)) return [];
    const [event] = await possibleEvents(() => connect(z, bundle, { signal }), callback, options, {
      giveUp: () => sleep(WAIT_MS, undefined, { signal }),
    });
    return [withId(event)];
  } catch (error) {
    // An error would count against the Zap, and anyone who knows the URL could turn it off.
    if (error instanceof CallbackError) return [];
    throw toZapierError(z, error);
  } finally {
    answered.abort();
  }
}

const performList = performing(async (run, values) =>
  (await recentDeliveryEvents(run, values)).map(withId),
);

async function subscribe(z: ZObject, bundle: Bundle): Promise<{ campaignId?: number }> {
  // Loading a sample must not displace the URL of a Zap that is on.
  if (bundle.meta?.isLoadingSample) return {};
  return withRun(z, bundle, async (run) => ({
    campaignId: await attachCallback(run, bundle.inputData.campaign_id, bundle.targetUrl ?? ''),
  }));
}

/**
 * Zapier requires this step, but the campaign keeps its URL. Another Zap may have replaced it since,
 * the service does not show whose it is, and clearing it would cut that Zap off.
 */
const unsubscribe = async (): Promise<{ detached: false }> => ({ detached: false });

const anySend: Step = {
  key: 'delivery_update',
  noun: 'Delivery Update',
  label: 'Delivery Update',
  description: 'Triggers when SentlyPlus reports that a text was delivered or failed.',
  fields: [
    {
      key: 'statuses',
      label: 'Statuses',
      list: true,
      choices: titled(DELIVERY_STATUSES),
      helpText: 'Leave empty for Delivered and Failed. Sent means handed to the phone network.',
    },
    toggle(
      'include_recipient',
      'Include Recipient',
      "Look up the recipient's number and fields for each report.",
    ),
    toggle(
      'verify_job',
      'Verify Job',
      'Ignore a report about a job that this account provably does not have. Reports are unsigned, so anyone who knows the URL can send one.',
    ),
  ],
  sample: { id: samples.delivery.eventId, ...samples.delivery },
};

const oneCampaign: Step = {
  ...anySend,
  key: 'campaign_delivery_update',
  label: 'Campaign Delivery Update',
  description: "Triggers when SentlyPlus reports that a campaign's text was delivered or failed.",
  fields: [
    notice(
      'warning',
      'A campaign has one callback URL, so only the Zap that was turned on last gets its reports. To give them back to an earlier Zap, turn that one off and on.',
    ),
    campaign,
    ...anySend.fields,
  ],
};

export const deliveryTriggers = [
  defineTrigger({
    ...headOf(anySend),
    display: {
      ...headOf(anySend).display,
      directions:
        'Copy this URL, and paste it into the Callback URL field of a send or a campaign.',
    },
    operation: { type: 'hook', ...formOf(anySend), perform: receive, performList },
  }),
  defineTrigger({
    ...headOf(oneCampaign),
    operation: {
      type: 'hook',
      ...formOf(oneCampaign),
      perform: receive,
      performList,
      performSubscribe: subscribe,
      performUnsubscribe: unsubscribe,
    },
  }),
];
