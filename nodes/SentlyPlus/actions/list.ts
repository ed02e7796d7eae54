import { actions, fields } from '../../../shared/hosted';
import { eachRow, operation, type Resource } from '../operation';

export const list: Resource = {
  option: { name: 'List', value: 'list' },
  defaultOperation: 'getAll',
  operations: [
    operation({
      name: 'Create',
      value: 'create',
      action: 'Create list',
      description: 'Create a list of contacts, with its columns',
      form: fields.createListForm,
      execute: eachRow(actions.createList),
    }),
    operation({
      name: 'Delete',
      value: 'delete',
      action: 'Delete list',
      description: 'Delete a list and its contacts',
      notice:
        'This deletes the list with its contacts, for good. Its opt-outs move to the Do Not Text list.',
      form: fields.listRef,
      execute: eachRow(actions.deleteList),
    }),
    operation({
      name: 'Get',
      value: 'get',
      action: 'Get list',
      description: "Get a list's columns and counts",
      form: fields.listRef,
      execute: eachRow(actions.getList),
    }),
    operation({
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many lists',
      description: "Get the account's lists",
      form: fields.getManyForm,
      execute: eachRow(actions.getLists),
    }),
    operation({
      name: 'Rename',
      value: 'rename',
      action: 'Rename list',
      description: 'Give a list another name',
      form: fields.renameListForm,
      execute: eachRow(actions.renameList),
    }),
  ],
};

export const column: Resource = {
  option: { name: 'Column', value: 'column' },
  defaultOperation: 'getAll',
  operations: [
    operation({
      name: 'Add',
      value: 'add',
      action: 'Add column',
      description: 'Add a column to a list',
      form: fields.addColumnForm,
      execute: eachRow(actions.addColumn),
    }),
    operation({
      name: 'Delete',
      value: 'delete',
      action: 'Delete column',
      description: 'Delete a column and every value in it',
      notice: "This erases the column's value for every contact, for good.",
      form: fields.columnRef,
      execute: eachRow(actions.deleteColumn),
    }),
    operation({
      name: 'Get',
      value: 'get',
      action: 'Get column',
      description: "Get a column's type and default",
      form: fields.columnRef,
      execute: eachRow(actions.getColumn),
    }),
    operation({
      name: 'Get Many',
      value: 'getAll',
      action: 'Get many columns',
      description: 'Get the columns of a list',
      form: fields.getColumnsForm,
      execute: eachRow(actions.getColumns),
    }),
    operation({
      name: 'Rename',
      value: 'rename',
      action: 'Rename column',
      description: 'Give a column another name',
      form: fields.renameColumnForm,
      execute: eachRow(actions.renameColumn),
    }),
  ],
};
