import { MERGE_TAG } from '../sending';
import { type Campaign, JobStatus, type Store } from '../store';
import { collection, dates, found, listOf, Refusal, type RouteRequest, type Routes } from './route';

export const LOCKED_BEFORE_SEND_MS = 60_000;

export const campaignOf = (store: Store, id = ''): Campaign =>
  found(store.campaigns.get(Number(id)), 5023, 'campaign');

function showSettings(campaign: Campaign): Record<string, unknown> {
  return {
    Id: campaign.id,
    ListId: campaign.listId,
    Text: campaign.text,
    SuppressUnsubscribe: campaign.suppressUnsubscribe,
    SupressHeader: campaign.suppressHeader,
    UserId: 1,
    CampaignName: campaign.name,
    DateCreated: dates.stored(campaign.created),
    DateModified: dates.stored(campaign.modified),
    SenderId: campaign.senderId,
    UnsubscribeTemplate: 'Opt out: https://example.com/u/{0}',
    CallbackUrlTemplate: 'https://example.com/d/{0}',
  };
}

function showCampaign(store: Store, campaign: Campaign): unknown {
  const list = store.lists.get(campaign.listId);
  return {
    SenderIdValue: store.identity(campaign.senderId)?.name ?? null,
    ListName: list?.name ?? null,
    Reach: list?.items.filter(({ unsubscribed }) => !unsubscribed).length ?? 0,
    ...showSettings(campaign),
  };
}

/** An update replaces every field, so one without a callback URL clears it. */
function readFields(
  { store, settings, body, now }: RouteRequest,
  own?: Campaign,
): Omit<Campaign, 'id' | 'created'> {
  const [name, text] = [body.text('campaignName'), body.text('text')];
  if (name.trim() === '') throw new Refusal(5024, 'A campaign needs a name.');
  if (text.trim() === '') throw new Refusal(5025, 'A campaign needs a text.');
  if (
    store
      .visibleCampaigns()
      .some((other) => other !== own && other.name.toLowerCase() === name.toLowerCase())
  ) {
    throw new Refusal(5016, 'That campaign name is taken.');
  }
  const list = listOf(store, body.text('listId'));
  for (const [, column = ''] of text.matchAll(MERGE_TAG))
    found(list.column(column), 5006, `field ${column}`);
  return {
    name,
    text,
    listId: list.id,
    senderId: found(store.identity(body.text('senderId')), 5014, 'identity').id,
    callbackUrl: body.text('callbackUrl') || null,
    suppressUnsubscribe:
      settings.campaignLinkKey === 'suppressUnsubscribe'
        ? body.flag('suppressUnsubscribe')
        : !body.flag('isUnsubscribeEnabled'),
    suppressHeader: body.flag('supressHeader'),
    modified: now,
    temporary: false,
  };
}

function idleCampaign({ store, now }: RouteRequest, id?: string): Campaign {
  const campaign = campaignOf(store, id);
  const isBusy = [...store.jobs.values()].some(
    (job) =>
      job.campaignId === campaign.id &&
      job.status < JobStatus.completed &&
      job.scheduled - now < LOCKED_BEFORE_SEND_MS,
  );
  if (isBusy) throw new Refusal(5013, 'The campaign is being sent.');
  return campaign;
}

export const campaignRoutes: Routes = {
  'GET campaign': ({ store, settings }) => {
    const listed = settings.listTemporary
      ? [...store.campaigns.values()]
      : store.visibleCampaigns();
    return collection(
      listed.map((campaign) => showCampaign(store, campaign)),
      5023,
      settings,
    );
  },

  'GET campaign/{id}': ({ store, params }) => showCampaign(store, campaignOf(store, params[0])),

  'POST campaign': (request) => {
    const campaign = { ...readFields(request), id: request.store.nextId(), created: request.now };
    request.store.campaigns.set(campaign.id, campaign);
    return { Id: campaign.id };
  },

  'PUT campaign': (request) => {
    const campaign = idleCampaign(request, request.body.text('id'));
    Object.assign(campaign, readFields(request, campaign));
    return {
      isCreditTopupNeeded:
        listOf(request.store, campaign.listId).items.length > request.settings.credits,
      campaign: { ...showSettings(campaign), DateModified: dates.fresh(campaign.modified) },
    };
  },

  'DELETE campaign/{id}': (request) => {
    request.store.campaigns.delete(idleCampaign(request, request.params[0]).id);
  },
};
