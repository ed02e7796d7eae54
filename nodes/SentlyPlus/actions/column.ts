import { actions, fields } from '../../../shared/hosted';
import { eachRow, operation, type Resource } from '../operation';

export const column: Resource = {
  option: { name: 'Column', value: 'column' },
  defaultOperation: 'getAll',
  operations: [
    operation({
      name: 'Add',
      value: 'add',
      action: 'Add a column',
      description: 'Add a column to a list',
      form: fields.addColumnForm,
      execute: eachRow(actions.addColumn),
    }),
    operation({
      name: 'Delete',
      value: 'delete',
      action: 'Delete a column',
      description: 'Delete a column and every value in it',
      notice: "This erases the column's value for every contact, for good.",
      form: fields.columnRef,
      execute: eachRow(actions.deleteColumn),
    }),
    operation({
      name: 'Get',
      value: 'get',
      action: 'Get a column',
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
      action: 'Rename a column',
      description: 'Give a column another name',
      form: fields.renameColumnForm,
      execute: eachRow(actions.renameColumn),
    }),
  ],
};
