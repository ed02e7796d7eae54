import { actions, COLUMN_TYPES, isBlank, isRecord } from 'sentlyplus-core/hosted';
import { create, outputOf } from '../common/define';
import { column, type Field, list, notice, optional, text, titled, toggle } from '../common/fields';
import type { Values } from '../common/input';
import * as samples from '../common/samples';

const newName = text('new_name', 'New Name');

const newColumn: Field[] = [
  text('column_name', 'Column Name'),
  {
    key: 'column_type',
    label: 'Column Type',
    choices: titled(COLUMN_TYPES),
    helpText: 'Text by default.',
  },
  toggle('is_required', 'Required', 'Whether every contact needs a value here.'),
  optional(text('default_value', 'Default Value'), 'For contacts that have no value of their own.'),
];

/** Line items keep Zapier's keys. A form whose column fields were left empty gives one empty line. */
const columnsOf = ({ columns }: Values): Values[] =>
  [columns]
    .flat()
    .filter(isRecord)
    .filter((line) => !Object.values(line).every(isBlank))
    .map((line) => ({
      name: line.column_name,
      type: line.column_type,
      isRequired: line.is_required,
      defaultValue: line.default_value,
    }));

export const listCreates = [
  create({
    key: 'create_list',
    noun: 'List',
    label: 'Create List',
    description: 'Creates a list of contacts, with its columns.',
    fields: [
      text('name', 'Name'),
      {
        ...optional(text('text_columns', 'Text Columns')),
        list: true,
        helpText: 'One name in each box. SentlyPlus adds the mobile number column itself.',
      },
      {
        key: 'columns',
        label: 'Other Columns',
        children: newColumn.map((field) => optional(field)),
      },
    ],
    sample: samples.list,
    perform(run, values) {
      const named = [values.textColumns].flat().filter((name) => !isBlank(name));
      const columns = [...named.map((name) => ({ name })), ...columnsOf(values)];
      return outputOf(actions.createList)(run, { name: values.name, columns });
    },
  }),
  create({
    key: 'rename_list',
    noun: 'List',
    label: 'Rename List',
    description: 'Gives a list another name.',
    fields: [list, newName],
    sample: samples.list,
    perform: outputOf(actions.renameList),
  }),
  create({
    key: 'delete_list',
    noun: 'List',
    label: 'Delete List',
    description: 'Deletes a list and its contacts.',
    fields: [
      notice(
        'warning',
        "This deletes the list with its contacts and opt-outs, and can't be undone.",
      ),
      list,
    ],
    sample: samples.deletedList,
    perform: outputOf(actions.deleteList),
  }),
  create({
    key: 'add_column',
    noun: 'Column',
    label: 'Add Column',
    description: 'Adds a column to a list.',
    fields: [list, ...newColumn],
    sample: samples.column,
    perform: (run, values) =>
      outputOf(actions.addColumn)(run, {
        ...values,
        name: values.columnName,
        type: values.columnType,
      }),
  }),
  create({
    key: 'rename_column',
    noun: 'Column',
    label: 'Rename Column',
    description: 'Gives a column another name.',
    fields: [list, column, newName],
    sample: samples.column,
    perform: outputOf(actions.renameColumn),
  }),
  create({
    key: 'delete_column',
    noun: 'Column',
    label: 'Delete Column',
    description: 'Deletes a column and every value in it.',
    fields: [
      notice('warning', "This erases the column's value for every contact, and can't be undone."),
      list,
      column,
    ],
    sample: samples.deletedColumn,
    perform: outputOf(actions.deleteColumn),
  }),
];
