import { actions, fields, isBlank } from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';
import { create, outputOf } from '../common/define';
import { childrenOf, type Field, notice } from '../common/fields';
import { isEmptyLine, type LineGroup, linesOf, readRows } from '../common/input';
import * as samples from '../common/samples';

const textColumns: Field = {
  key: 'text_columns',
  label: 'Text Columns',
  type: 'string',
  list: true,
  helpText: `One name in each box. ${fields.createListForm.columns.help}`,
};

const otherColumns: LineGroup = {
  key: 'columns',
  label: 'Other Columns',
  children: childrenOf(fields.newColumnFields),
};

function columnsOf(bundle: Bundle): fields.Row<typeof fields.newColumnFields>[] {
  const names = [bundle.inputData[textColumns.key]].flat().filter((name) => !isBlank(name));
  const lines = linesOf(otherColumns, bundle).filter((line) => !isEmptyLine(line));
  return [...names.map((name) => ({ name })), ...readRows(fields.newColumnFields, lines, bundle)];
}

export const listCreates = [
  create({
    key: 'create_list',
    noun: 'List',
    label: 'Create List',
    description: 'Creates a list of contacts, with its columns.',
    form: fields.createListForm,
    replace: { columns: [textColumns, otherColumns] },
    sample: samples.list.get,
    perform: (run, row, bundle) =>
      outputOf(actions.createList)(run, { ...row, columns: columnsOf(bundle) }),
  }),
  create({
    key: 'rename_list',
    noun: 'List',
    label: 'Rename List',
    description: 'Gives a list another name.',
    form: fields.renameListForm,
    sample: samples.list.get,
    perform: outputOf(actions.renameList),
  }),
  create({
    key: 'delete_list',
    noun: 'List',
    label: 'Delete List',
    description: 'Deletes a list and its contacts.',
    notices: [
      notice(
        'warning',
        "This deletes the list with its contacts, and can't be undone. Its opt-outs move to the Do Not Text list.",
      ),
    ],
    form: fields.listRef,
    sample: samples.list.delete,
    perform: outputOf(actions.deleteList),
  }),
  create({
    key: 'add_column',
    noun: 'Column',
    label: 'Add Column',
    description: 'Adds a column to a list.',
    form: fields.addColumnForm,
    sample: samples.column.get,
    perform: outputOf(actions.addColumn),
  }),
  create({
    key: 'rename_column',
    noun: 'Column',
    label: 'Rename Column',
    description: 'Gives a column another name.',
    form: fields.renameColumnForm,
    sample: samples.column.get,
    perform: outputOf(actions.renameColumn),
  }),
  create({
    key: 'delete_column',
    noun: 'Column',
    label: 'Delete Column',
    description: 'Deletes a column and every value in it.',
    notices: [
      notice('warning', "This erases the column's value for every contact, and can't be undone."),
    ],
    form: fields.columnRef,
    sample: samples.column.delete,
    perform: outputOf(actions.deleteColumn),
  }),
];
