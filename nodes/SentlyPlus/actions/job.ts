import { actions } from '../../../shared/hosted';
import { campaignLocator, jobLocator, jobStatusesField } from '../../common/locators';
import { eachRow, type Resource } from '../operation';
import { filters, limitFields, notice, options } from './fields';
import { CAMPAIGN_DEFAULTS, campaignSafeguards } from './safeguard-fields';
import { allowDuplicates, maxSegments, sendAt } from './text-fields';

export const job: Resource = {
  option: { name: 'Job', value: 'job' },
  defaultOperation: 'getAll',
  operations: [
    {
      name: 'Cancel',
      value: 'cancel',
      action: 'Cancel a job',
      description:
        'Stop a send that has not started. A job may hold many people, and is cancelled for all of them.',
      fields: [
        notice(
          'cancelNotice',
          'A job may hold many people, and is cancelled for all of them. To cancel one by one, send with the safeguard Separate Jobs.',
        ),
        jobLocator,
      ],
      execute: eachRow(actions.cancelJob),
    },
    {
      name: 'Get',
      value: 'get',
      action: 'Get a job',
      description: "Get a send's status and counts",
      fields: [jobLocator],
      execute: eachRow(actions.getJob),
    },
    {
      name: 'Get Failed Messages',
      value: 'getFailedMessages',
      action: 'Get the failed messages of a job',
      description: 'Get the people whose text failed, or who opted out',
      fields: [jobLocator, ...limitFields],
      execute: eachRow(actions.getFailedMessages),
    },
    {
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many jobs',
      description: "Get the account's sends, newest first",
      fields: [...limitFields, filters(campaignLocator, jobStatusesField)],
      execute: eachRow(actions.getJobs),
    },
    {
      name: 'Schedule',
      value: 'schedule',
      action: 'Schedule a job',
      description: 'Send a saved campaign, now or at a time',
      fields: [campaignLocator, sendAt, options(maxSegments, allowDuplicates), campaignSafeguards],
      newDefaults: CAMPAIGN_DEFAULTS,
      execute: eachRow(actions.scheduleJob),
    },
  ],
};
