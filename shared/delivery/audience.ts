import { isNotFound } from '../errors';
import { PromiseCache } from '../model/cache';
import { idKey } from '../model/keys';
import type { Api } from '../resources';
import { type Campaign, Campaigns } from '../resources/campaigns';
import { contactPages } from '../resources/contact-pages';
import type { Job } from '../resources/jobs';
import { Lists } from '../resources/lists';
import type { Audience, Recipient } from './judge';

const NOBODY_KNOWN: Audience = { people: [], knownFrom: 'nowhere' };

/** The people in a job's list. A deleted list can't be read, and a direct send's may be hidden. */
async function readList(api: Api, listId: string | null): Promise<Audience> {
  if (!listId) return NOBODY_KNOWN;
  try {
    const { columns, contactCount } = await new Lists(api).get(listId);
    const people: Recipient[] = [];
    for await (const page of contactPages(api, listId, { columns })) {
      for (const { phoneNumber, isUnsubscribed } of page)
        people.push({ phoneNumber, isUnsubscribed });
      // This saves the request that would only confirm the end.
      if (people.length === contactCount) break;
    }
    return { people, knownFrom: 'list' };
  } catch (error) {
    if (isNotFound(error, 'list')) return NOBODY_KNOWN;
    throw error;
  }
}

/** Finds who each job was for. Jobs share what was read, and a read that failed is tried again. */
export function audienceReader(): (job: Job, api: Api) => Promise<Audience> {
  const lists = new PromiseCache<string | null, Audience>('forget');
  const campaigns = new PromiseCache<'all', Campaign[]>('forget');
  return async ({ campaignId, listId }, api) => {
    const all = await campaigns.get('all', () => new Campaigns(api).getAll());
    const campaign = all.find((one) => one.campaignId === campaignId);
    // A job keeps the list that it was scheduled with, though it may go to the campaign's new one.
    if (campaign && listId && idKey(campaign.listId) !== idKey(listId))
      return { ...NOBODY_KNOWN, hasMoved: true };
    return lists.get(listId, () => readList(api, listId));
  };
}
