import { actions, fields } from '../../../shared/hosted';
import { eachRow, operation, type Resource } from '../operation';

export const job: Resource = {
  option: { name: 'Job', value: 'job' },
  defaultOperation: 'getAll',
  operations: [
    operation({
      name: 'Cancel',
      value: 'cancel',
      action: 'Cancel a job',
      description:
        'Stop a send that has not started. A job may hold many people, and is cancelled for all of them.',
      notice:
        'A job may hold many people, and is cancelled for all of them. To cancel one by one, send with Separate Jobs.',
      form: fields.jobRef,
      execute: eachRow(actions.cancelJob),
    }),
    operation({
      name: 'Get',
      value: 'get',
      action: 'Get a job',
      description: "Get a send's status and counts",
      form: fields.jobRef,
      execute: eachRow(actions.getJob),
    }),
    operation({
      name: 'Get Failed Messages',
      value: 'getFailedMessages',
      action: 'Get the failed messages of a job',
      description: 'Get the people whose text failed, or who opted out',
      form: fields.failedMessagesForm,
      execute: eachRow(actions.getFailedMessages),
    }),
    operation({
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many jobs',
      description: "Get the account's sends, newest first",
      form: fields.getJobsForm,
      execute: eachRow(actions.getJobs),
    }),
    operation({
      name: 'Schedule',
      value: 'schedule',
      action: 'Schedule a job',
      description: 'Send a saved campaign, now or at a time',
      form: fields.scheduleJobForm,
      hasOlderForm: true,
      execute: eachRow(actions.scheduleJob),
    }),
  ],
};
