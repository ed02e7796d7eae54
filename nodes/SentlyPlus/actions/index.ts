import type { INodeProperties } from 'n8n-workflow';
import type { Resource } from '../operation';
import { account } from './account';
import { campaign } from './campaign';
import { column } from './column';
import { contact } from './contact';
import { shownWhen } from './fields';
import { job } from './job';
import { list } from './list';
import { sender } from './sender';
import { sms } from './sms';

export const RESOURCES: Resource[] = [sms, contact, campaign, job, list, column, sender, account];

function propertiesOf({
  option: { value: resource },
  defaultOperation,
  operations,
}: Resource): INodeProperties[] {
  return [
    {
      displayName: 'Operation',
      name: 'operation',
      type: 'options',
      noDataExpression: true,
      displayOptions: { show: { resource: [resource] } },
      options: operations.map(({ fields, newDefaults, execute, ...option }) => option),
      default: `${defaultOperation}`,
    },
    ...operations.flatMap(({ value, fields }) =>
      fields.map((field) => shownWhen({ resource: [resource], operation: [value] }, field)),
    ),
  ];
}

export const properties: INodeProperties[] = [
  {
    displayName: 'Resource',
    name: 'resource',
    type: 'options',
    noDataExpression: true,
    options: RESOURCES.map(({ option }) => option),
    default: 'sms',
  },
  ...RESOURCES.flatMap(propertiesOf),
];
