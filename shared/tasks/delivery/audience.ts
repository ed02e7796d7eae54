import { isNotFound } from '../../errors';
import type { Api } from '../../resources';
import { contactPages } from '../../resources/contact-pages';
import { Lists } from '../../resources/lists';
import type { Audience, Recipient } from './judge';

const NOBODY_KNOWN: Audience = { people: [], knownFrom: 'nowhere' };

/** The people in a job's list. A deleted list can't be read, and a direct send's may be hidden. */
export async function readAudience(api: Api, listId: string | null): Promise<Audience> {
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
