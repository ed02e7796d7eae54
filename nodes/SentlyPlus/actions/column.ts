import type { INodeProperties } from 'n8n-workflow';
import { actions, COLUMN_TYPES } from '../../../shared/hosted';
import { columnLocator, listLocator, titled } from '../../common/locators';
import { eachRow, type Resource } from '../operation';
import { limitFields, notice, requiredText } from './fields';

export const newColumnFields: INodeProperties[] = [
  requiredText('Column Name', 'name', 'First Name'),
  {
    displayName: 'Column Type',
    name: 'type',
    type: 'options',
    options: COLUMN_TYPES.map(titled),
    default: 'text',
  },
  {
    displayName: 'Required',
    name: 'isRequired',
    type: 'boolean',
    default: false,
    description: 'Whether every contact needs a value here',
  },
  {
    displayName: 'Default Value',
    name: 'defaultValue',
    type: 'string',
    default: '',
    description: 'For contacts that have no value of their own',
  },
];

export const column: Resource = {
  option: { name: 'Column', value: 'column' },
  defaultOperation: 'getAll',
  operations: [
    {
      name: 'Add',
      value: 'add',
      action: 'Add a column',
      description: 'Add a column to a list',
      fields: [listLocator, ...newColumnFields],
      execute: eachRow(actions.addColumn),
    },
    {
      name: 'Delete',
      value: 'delete',
      action: 'Delete a column',
      description: 'Delete a column and every value in it',
      fields: [
        notice('deleteNotice', "This erases the column's value for every contact, for good."),
        listLocator,
        columnLocator,
      ],
      execute: eachRow(actions.deleteColumn),
    },
    {
      name: 'Get',
      value: 'get',
      action: 'Get a column',
      description: "Get a column's type and default",
      fields: [listLocator, columnLocator],
      execute: eachRow(actions.getColumn),
    },
    {
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many columns',
      description: 'Get the columns of a list',
      fields: [listLocator, ...limitFields],
      execute: eachRow(actions.getColumns),
    },
    {
      name: 'Rename',
      value: 'rename',
      action: 'Rename a column',
      description: 'Give a column another name',
      fields: [listLocator, columnLocator, requiredText('New Name', 'newName', 'Given Name')],
      execute: eachRow(actions.renameColumn),
    },
  ],
};
