import type { INodeProperties } from 'n8n-workflow';
import { fields } from '../../shared/hosted';
import { toProperty } from './property';

// The core's fields that the triggers use too.

export const listLocator = toProperty(fields.common.listId);

export const campaignLocator = toProperty(fields.common.campaignId);

export const jobStatusesField = toProperty(fields.getJobsForm.statuses);

export const optional = (field: INodeProperties, description: string): INodeProperties => ({
  ...field,
  required: false,
  description,
});

export const titled = (word: string): { name: string; value: string } => ({
  name: word.replace(/^./, (letter) => letter.toUpperCase()),
  value: word,
});
