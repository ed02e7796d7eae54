import { InputError } from '../errors';
import type { Row } from '../fields/define';
import { getJobsForm, jobRef } from '../fields/records';
import type { FailedMessage } from '../resources/failed-messages';
import { collect } from '../resources/paging';
import { type NamedJob, withCampaignNames } from '../run/choices';
import type { Action } from '../run/run-rows';
import { type Limited, readLimit } from './common';

type JobRef = Row<typeof jobRef>;

export const getJob: Action<JobRef, NamedJob> = async (context, input) =>
  withCampaignNames(context, [await context.client.jobs.get(jobRef.jobId.read(input))]);

export const getJobs: Action<Row<typeof getJobsForm>, NamedJob> = async (context, input) => {
  const campaignId = getJobsForm.campaignId.read(input);
  const statuses: string[] = getJobsForm.statuses.read(input);
  const jobs = (await context.client.jobs.getAll()).filter(
    (job) =>
      job.campaignId === (campaignId ?? job.campaignId) &&
      (statuses.length === 0 || statuses.includes(job.status)),
  );
  return withCampaignNames(context, jobs.slice(0, readLimit(input)));
};

export const cancelJob: Action<JobRef, { jobId: number; cancelled: true }> = async (
  context,
  input,
) => {
  const { jobId, status } = await context.client.jobs.get(jobRef.jobId.read(input));
  // The endpoint deletes; for a finished job it would erase the record and cancel nothing.
  if (status !== 'pending' && status !== 'unknown') {
    throw new InputError(
      'Job',
      `job ${jobId} is no longer pending (${status}), so it can't be cancelled. Choose a pending job.`,
    );
  }
  context.claim('Job', String(jobId));
  return {
    async commit() {
      await context.client.jobs.cancel(jobId);
      return { jobId, cancelled: true };
    },
  };
};

export const getFailedMessages: Action<Limited & JobRef, FailedMessage> = ({ client }, input) =>
  collect(client.failedMessages.iterate(jobRef.jobId.read(input)), readLimit(input));
