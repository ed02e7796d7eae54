export { isRecord } from './json';
export { type Column, COLUMN_TYPES, mobileColumn, type NewColumn } from './column';
export { JOB_STATUSES, type JobStatus } from './job-status';
