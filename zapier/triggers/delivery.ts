import { setTimeout as sleep } from 'node:timers/promises';
import {
  attachCallback,
  CallbackError,
  fields,
  isRecord,
  parseCallback,
  passesFilter,
  possibleEvents,
  recentDeliveryEvents,
} from 'sentlyplus-core/hosted';
import { type Bundle, defineTrigger, type ZObject } from 'zapier-platform-core';
import { connect, withRun } from '../common/connect';
import { type FormStep, headOf, operationOf } from '../common/define';
import { toZapierError } from '../common/errors';
import { notice } from '../common/fields';
import { readRow } from '../common/input';
import { toZapierEvent } from '../common/output';
import * as samples from '../common/samples';

const { campaignReportForm, deliveryReportForm } = fields;

type HookEvent = Record<string, unknown> & { id: string };

/** How long an event waits for its exact Custom ID. */
const WAIT_MS = 2_000;

/** A GET carries its values in the query, and a POST in either place. */
async function receive(z: ZObject, bundle: Bundle): Promise<HookEvent[]> {
  const body: unknown = bundle.cleanedRequest;
  const raw: unknown = bundle.rawRequest;
  const queries = [body, raw].map((request) =>
    isRecord(request) ? request.querystring : undefined,
  );
  const options = readRow(deliveryReportForm, bundle);
  const answered = new AbortController();
  const { signal } = answered;
  try {
    const callback = parseCallback(body, ...queries);
    if (!passesFilter(callback, options)) return [];
    const [event] = await possibleEvents(() => connect(z, bundle, { signal }), callback, options, {
      giveUp: () => sleep(WAIT_MS, undefined, { signal }),
    });
    return [toZapierEvent(event)];
  } catch (error) {
    // An error would count against the Zap, and anyone who knows the URL could turn it off.
    if (error instanceof CallbackError) return [];
    throw toZapierError(z, error);
  } finally {
    answered.abort();
  }
}

const performList = (z: ZObject, bundle: Bundle): Promise<HookEvent[]> =>
  withRun(z, bundle, async (run) =>
    (await recentDeliveryEvents(run, readRow(campaignReportForm, bundle))).map(toZapierEvent),
  );

async function subscribe(z: ZObject, bundle: Bundle): Promise<{ campaignId?: number }> {
  // Loading a sample must not displace the URL of a Zap that is on.
  if (bundle.meta?.isLoadingSample) return {};
  const { campaignId } = readRow(campaignReportForm, bundle);
  return withRun(z, bundle, async (run) => ({
    campaignId: await attachCallback(run, campaignId, bundle.targetUrl ?? ''),
  }));
}

/**
 * Zapier requires this step, but the campaign keeps its URL. Another Zap may have replaced it since,
 * the service does not show whose it is, and clearing it would cut that Zap off.
 */
const unsubscribe = async (): Promise<{ detached: false }> => ({ detached: false });

const anySend: FormStep<typeof deliveryReportForm> = {
  key: 'delivery_update',
  noun: 'Delivery Update',
  label: 'Delivery Update',
  description: 'Triggers when SentlyPlus reports that a text was delivered or failed.',
  form: deliveryReportForm,
  sample: toZapierEvent(samples.delivery),
};

const oneCampaign: FormStep<typeof campaignReportForm> = {
  ...anySend,
  key: 'campaign_delivery_update',
  label: 'Campaign Delivery Update',
  description: "Triggers when SentlyPlus reports that a campaign's text was delivered or failed.",
  form: campaignReportForm,
  notices: [
    notice(
      'warning',
      'A campaign has one callback URL, so only the Zap that was turned on last gets its reports. To give them back to an earlier Zap, turn that one off and on.',
    ),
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
    operation: { type: 'hook', ...operationOf(anySend), perform: receive, performList },
  }),
  defineTrigger({
    ...headOf(oneCampaign),
    operation: {
      type: 'hook',
      ...operationOf(oneCampaign),
      perform: receive,
      performList,
      performSubscribe: subscribe,
      performUnsubscribe: unsubscribe,
    },
  }),
];
