import { phoneKey } from '../../model/keys';
import type { Run } from '../run';
import { toCallback } from './callback';
import { type DeliveryEvent, type DeliveryOptions, toDeliveryEvent } from './delivery-events';
import { watchFailedMessages } from './failed-message-events';

/** Callbacks can't be fetched. A failed text is the only report that can be rebuilt truthfully. */
export async function recentDeliveryEvents(
  run: Run,
  input: DeliveryOptions & { campaignId?: unknown },
): Promise<DeliveryEvent[]> {
  const [failed] = await watchFailedMessages({ campaignId: input.campaignId }).recent(run, true);
  const listId = failed && (await run.client.jobs.get(failed.jobId)).listId;
  if (!failed || !listId) return [];
  const contact = (await run.lookups.contacts(listId)).byPhone.get(phoneKey(failed.phoneNumber));
  if (!contact) return [];
  const callback = toCallback(failed.jobId, contact.customId, 'failed');
  const event = await toDeliveryEvent(() => run, callback, input);
  return [{ ...event, exactCustomId: contact.customId }];
}
