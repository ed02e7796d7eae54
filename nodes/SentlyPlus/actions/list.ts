import { actions } from '../../../shared/hosted';
import { listLocator } from '../../common/locators';
import { eachRow, type Resource } from '../operation';
import { newColumnFields } from './column';
import { limitFields, notice, requiredText } from './fields';

export const list: Resource = {
  option: { name: 'List', value: 'list' },
  defaultOperation: 'getAll',
  operations: [
    {
      name: 'Create',
      value: 'create',
      action: 'Create a list',
      description: 'Create a list of contacts, with its columns',
      fields: [
        requiredText('Name', 'name', 'Customers'),
        {
          displayName: 'Columns',
          name: 'columns',
          type: 'fixedCollection',
          typeOptions: { multipleValues: true },
          placeholder: 'Add column',
          default: {},
          description: 'SentlyPlus adds the mobile number column itself',
          options: [{ displayName: 'Column', name: 'column', values: newColumnFields }],
        },
      ],
      execute: eachRow(actions.createList),
    },
    {
      name: 'Delete',
      value: 'delete',
      action: 'Delete a list',
      description: 'Delete a list and its contacts',
      fields: [
        notice('deleteNotice', 'This deletes the list with its contacts and opt-outs, for good.'),
        listLocator,
      ],
      execute: eachRow(actions.deleteList),
    },
    {
      name: 'Get',
      value: 'get',
      action: 'Get a list',
      description: "Get a list's columns and counts",
      fields: [listLocator],
      execute: eachRow(actions.getList),
    },
    {
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many lists',
      description: "Get the account's lists",
      fields: limitFields,
      execute: eachRow(actions.getLists),
    },
    {
      name: 'Rename',
      value: 'rename',
      action: 'Rename a list',
      description: 'Give a list another name',
      fields: [listLocator, requiredText('New Name', 'newName', 'Regulars')],
      execute: eachRow(actions.renameList),
    },
  ],
};
