import { z } from 'zod/v3';
import { onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import type { Code, Finding } from '../errors/findings';
import type { Api } from '../http/api';
import {
  type Schema,
  wireArray,
  wireCount,
  wireDate,
  wireFlag,
  wireInteger,
  wireNothing,
  wireObject,
  wireText,
} from '../http/wire';
import { pathSegment } from '../model/keys';
import { JOB_STATUSES, type JobStatus } from '../model/statuses';
import { delayUntil } from '../model/time';
import type { job } from '../outputs/records';
import type { Output } from '../outputs/shape';
import { expectStored } from './echo';

export type Job = Output<typeof job>;

/** In the order of the service's codes, from 1. */
const FAILURES = [
  [
    'Could not be queued',
    'Schedule the campaign again; contact SentlyPlus support if it fails again.',
  ],
  ['Too many recipients', 'Split the list, and send to each part.'],
  ['Insufficient credits', 'Buy credits, then schedule the campaign again.'],
  ['List deleted', 'Give the campaign another list, then schedule it again.'],
  ['Campaign deleted', 'Create the campaign again, then schedule it.'],
  ['Sender deleted', 'Give the campaign another sender, then schedule it again.'],
] as const;

/** The failures that come before any text is queued. With "Could not be queued", some may have gone. */
const NOTHING_SENT: Record<string, [Code, string]> = {
  'Too many recipients': [
    'too_many',
    'the job had too many recipients. Send to fewer people at a time.',
  ],
  'Insufficient credits': ['no_credits', 'the account has too few credits. Buy credits first.'],
  'List deleted': ['not_found', "the job's list was deleted. Send again, to a list that exists."],
  'Campaign deleted': ['not_found', "the job's campaign was deleted. Create it again, then send."],
  'Sender deleted': [
    'not_found',
    'the sender was deleted. Choose another sender, then send again.',
  ],
} satisfies Partial<Record<(typeof FAILURES)[number][0], [Code, string]>>;

/** The cause and the cure, if the job provably sent nothing. */
export function whyNothingWasSent(job: Job): Finding | undefined {
  const why = job.status === 'failed' && NOTHING_SENT[job.failureReason ?? ''];
  const countedTexts = job.sentCount + job.deliveredCount;
  if (!why || countedTexts > 0) return undefined;
  return { code: why[0], message: `SentlyPlus sent nothing, as ${why[1]}` };
}

const jobReply: Schema<Job> = wireObject({
  id: wireInteger,
  campaignid: wireInteger,
  listid: wireText,
  status: wireText,
  failurereason: wireText,
  datescheduled: wireDate,
  dateupdated: wireDate,
  creditsneeded: z.coerce.number().catch(0),
  iscreditdeductiondone: wireFlag,
  messagessent: wireCount,
  messagesdelivered: wireCount,
  messagesfailed: wireCount,
  messagesunsubscribed: wireCount,
}).transform((job) => {
  const status: JobStatus = JOB_STATUSES[Number(job.status) - 1] ?? 'unknown';
  const undocumented = [
    `Unknown reason (${job.failurereason ?? 'none given'})`,
    'Ask SentlyPlus support.',
  ];
  const failure =
    FAILURES[Number(job.failurereason) - 1] ?? (status === 'failed' ? undocumented : []);
  return {
    jobId: job.id,
    campaignId: job.campaignid,
    listId: job.listid,
    status,
    failureReason: failure[0] ?? null,
    failureAdvice: failure[1] ?? null,
    scheduledAt: job.datescheduled,
    updatedAt: job.dateupdated,
    creditsNeeded: job.creditsneeded,
    creditsDeducted: job.iscreditdeductiondone,
    sentCount: job.messagessent,
    deliveredCount: job.messagesdelivered,
    failedCount: job.messagesfailed,
    unsubscribedCount: job.messagesunsubscribed,
  };
});

const jobPath = (jobId: number): string => `campaignjob/${pathSegment(jobId, 'Job')}`;

export class Jobs {
  constructor(private readonly api: Api) {}

  /** Newest first. */
  async getAll(): Promise<Job[]> {
    const jobs = await this.api
      .call({
        method: 'GET',
        path: 'campaignjob',
        reply: wireArray(jobReply),
      })
      .catch(onCode([NO_SUCH.job], []));
    return jobs.sort((a, b) => b.jobId - a.jobId);
  }

  async get(jobId: number): Promise<Job> {
    return this.api.call({ method: 'GET', path: jobPath(jobId), reply: jobReply });
  }

  async schedule(campaignId: number, sendAt?: Date): Promise<Job> {
    const job = await this.api.call({
      method: 'POST',
      path: 'campaignjob',
      body: () => ({
        campaignId,
        sendWhenMilliseconds: delayUntil(sendAt, this.api.runtime.now()),
      }),
      reply: jobReply,
      howToCheck: `Look for a new job of campaign ${campaignId} in SentlyPlus before you schedule it again.`,
    });
    expectStored('campaignId', campaignId, job.campaignId);
    return job;
  }

  async cancel(jobId: number): Promise<void> {
    return this.api.call({ method: 'DELETE', path: jobPath(jobId), reply: wireNothing });
  }
}
