import type { Readings } from '../readings';
import { type Campaign, type Job, JobStatus, type Store } from '../store';
import { campaignOf, LOCKED_BEFORE_SEND_MS } from './campaigns';
import { showRow } from './items';
import {
  collection,
  dates,
  found,
  page,
  Refusal,
  type RouteRequest,
  type Routes,
  trueOrFalse,
} from './route';

const jobOf = (store: Store, id = ''): Job => found(store.jobs.get(Number(id)), 5026, 'job');

/** The flag that arrives too late for this reading of the counters. */
function lateFlag(job: Job, { failBetweenReads }: Readings): Job['flags'][number] | undefined {
  if (!failBetweenReads) return undefined;
  const fresh = job.flags.slice(job.flagsShown);
  job.flagsShown = job.flags.length;
  return fresh.length > 1 ? fresh.at(-1) : undefined;
}

function showJob(job: Job, readings: Readings, date = dates.stored): unknown {
  const { sentCountsReported } = readings;
  const late = lateFlag(job, readings);
  const count = (...statuses: string[]): number =>
    job.texts.filter(({ status }) => statuses.includes(status)).length;
  return {
    Id: job.id,
    CampaignId: job.campaignId,
    ListId: job.listId,
    DateScheduled: date(job.scheduled),
    Status: job.status,
    CreditsNeeded: job.status > JobStatus.calculating ? job.texts.length : 0,
    MessagesSent: sentCountsReported ? count('sent', 'delivered', 'failed') : count('sent'),
    MessagesDelivered: count('delivered'),
    MessagesFailed: count('failed') - Number(late?.failed ?? 0),
    FailureReason: job.failureReason,
    DateUpdated: date(job.updated),
    IsCreditDeductionDone: job.status > JobStatus.calculating && job.status !== JobStatus.failed,
    MessagesUnsubscribed: job.flags.filter((flag) => flag.unsubscribed && flag !== late).length,
  };
}

export function addJob({ store, body, now }: RouteRequest, campaign: Campaign): Job {
  const job: Job = {
    id: store.nextId(),
    campaignId: campaign.id,
    listId: campaign.listId,
    status: JobStatus.pending,
    failureReason: null,
    // A 32-bit integer, as in the vendor's sample: a longer delay wraps round.
    scheduled: now + Math.max(0, Number(body.raw('sendWhenMilliseconds')) | 0),
    updated: now,
    texts: [],
    flags: [],
  };
  store.jobs.set(job.id, job);
  return job;
}

export const jobRoutes: Routes = {
  'GET campaignjob': ({ store, settings }) => {
    const listed = [...store.jobs.values()].filter(
      ({ campaignId }) => !(settings.hideDirectJobs && store.campaigns.get(campaignId)?.temporary),
    );
    return collection(
      listed.reverse().map((job) => showJob(job, settings)),
      5026,
      settings,
    );
  },

  'GET campaignjob/{id}': ({ store, params, settings }) =>
    showJob(jobOf(store, params[0]), settings),

  'POST campaignjob': (request) =>
    showJob(
      addJob(request, campaignOf(request.store, request.body.text('campaignId'))),
      request.settings,
      dates.fresh,
    ),

  'DELETE campaignjob/{id}': ({ store, params, now }) => {
    const job = jobOf(store, params[0]);
    if (job.status < JobStatus.completed && job.scheduled - now < LOCKED_BEFORE_SEND_MS) {
      throw new Refusal(5017, 'The job has started.');
    }
    for (const text of job.texts) if (text.status === 'scheduled') text.status = 'cancelled';
    store.jobs.delete(job.id);
  },

  'GET failedmessages/{id}': (request) => {
    const job = request.store.jobs.get(Number(request.params[0]));
    const list = request.store.lists.get(job?.listId ?? '');
    const flagged = (job?.flags ?? []).flatMap((flag) => {
      const item = job && request.store.recipient(job, flag.itemId);
      if (!list || !item) return [];
      const row = {
        ...showRow(list, item, request.settings),
        DateFlagged: dates.flagged(flag.at),
        IsUnsubscribedDueToCampaign: trueOrFalse(flag.unsubscribed),
        IsFailedDueToCampaign: trueOrFalse(flag.failed),
      };
      return { row, number: list.phoneOf(item) };
    });
    const { failedOrder } = request.settings;
    if (failedOrder === 'newestFirst') flagged.reverse();
    if (failedOrder === 'byNumber') flagged.sort((a, b) => a.number.localeCompare(b.number));
    const items = page(flagged, request).map(({ row }) => row);
    if (items.length === 0 && job && request.settings.emptyAs === 'null') return null;
    if (items.length === 0) throw new Refusal(5027, 'No failed messages there.');
    return { CampaignJobId: job?.id, Items: items };
  },
};
