import { LIMITS } from '../limits';
import { idKey } from '../model/keys';
import type { Campaign } from './campaigns';
import type { List } from './lists';
import { DEFAULT_DESCRIPTION } from './sms';

/** Nobody gives a campaign of their own this name. */
export const isSurelyTemporary = ({ name }: Campaign): boolean =>
  name.startsWith(DEFAULT_DESCRIPTION);

/**
 * No reply marks the campaign behind a direct send. It is taken to carry the send's description as
 * its name, and as its list's, and never to have been edited.
 */
export const mayBeTemporary = (campaign: Campaign): boolean =>
  isSurelyTemporary(campaign) ||
  (campaign.name === campaign.listName &&
    !campaign.header &&
    campaign.createdAt === campaign.updatedAt &&
    (campaign.recipientCount ?? 0) <= LIMITS.batchSize);

/** Its list holds nothing but numbers, if it is listed at all. */
export function temporaryAmong(campaigns: Campaign[], lists: List[]): Set<Campaign> {
  const withColumns = new Set(
    lists.filter(({ columns }) => columns.length > 1).map(({ listId }) => idKey(listId)),
  );
  return new Set(
    campaigns.filter(
      (campaign) => mayBeTemporary(campaign) && !withColumns.has(idKey(campaign.listId)),
    ),
  );
}
