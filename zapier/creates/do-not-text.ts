import {
  actions,
  addAllToDoNotText,
  fields,
  hasFailed,
  InputError,
  isBlank,
  type RowResult,
  splitRecipients,
} from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';
import { create, outputOf, outputsOf, search } from '../common/define';
import { keyOf, toInputField } from '../common/fields';
import {
  expectFewEnough,
  holdsManyLines,
  isEmptyLine,
  type LineGroup,
  linesOf,
} from '../common/input';
import { countOf, settleRepeatable, type Warnings, warningsOf } from '../common/output';
import * as samples from '../common/samples';

const noun = 'Do Not Text Entry';

const form = fields.addToDoNotTextForm;

type AddRow = fields.Row<typeof form>;

const LINES: LineGroup = {
  key: 'numbers',
  label: 'Many Numbers',
  children: [
    {
      key: 'line_number',
      label: 'Number',
      helpText: 'To add a whole export, map its line items here.',
    },
    {
      key: 'line_stops',
      label: 'What It Stops',
      helpText: '`all` or `offers`, in place of Stops.',
    },
    { key: 'line_note', label: 'Note for It' },
  ],
};

const JOINED_NOTES = 'this holds the notes of all lines. Map them in Many Numbers.';

/** The row of Phone Number, and one for each line item. */
function rowsOf(row: AddRow, bundle: Bundle): AddRow[] {
  const lines = linesOf(LINES, bundle).filter((line) => !isEmptyLine(line));
  const isEveryones =
    holdsManyLines(bundle, keyOf(form.note)) &&
    (lines.length > 1 || holdsManyLines(bundle, keyOf(form.phoneNumber)));
  const note = isEveryones ? new InputError(form.note.label, JOINED_NOTES) : row.note;
  return [
    ...(isBlank(row.phoneNumber) && lines.length > 0 ? [] : [{ ...row, note }]),
    ...lines.map(({ line_number, line_stops, line_note }) => ({
      ...row,
      phoneNumber: line_number,
      stops: isBlank(line_stops) ? row.stops : line_stops,
      note: isBlank(line_note) ? note : line_note,
    })),
  ];
}

/** The first number at the top, and all as line items. */
const summarise = (results: (RowResult & Warnings)[]): Record<string, unknown> => ({
  ...results.find((result) => !hasFailed(result)),
  ...warningsOf(results),
  addedCount: countOf(results, 'added'),
  unchangedCount: countOf(results, 'unchanged'),
  results,
});

export const doNotTextCreates = [
  create({
    key: 'add_to_do_not_text',
    noun,
    label: 'Add to Do Not Text',
    description: 'Stops all texts, or just offers, to people who asked for that.',
    form,
    replace: { note: [toInputField(form.note), LINES] },
    sample: summarise([samples.contact.addToDoNotText]),
    async perform(run, row, bundle) {
      const rows = rowsOf(row, bundle);
      const numbers = rows.flatMap(({ phoneNumber }) => splitRecipients(phoneNumber));
      expectFewEnough(numbers.length, form.phoneNumber.label);
      return summarise(settleRepeatable(run, await addAllToDoNotText(run, rows)));
    },
  }),
  create({
    key: 'remove_from_do_not_text',
    noun,
    label: 'Remove from Do Not Text',
    description: 'Lets someone get texts again, once they have asked for that.',
    form: fields.removeFromDoNotTextForm,
    sample: samples.contact.removeFromDoNotText,
    perform: outputOf(actions.removeFromDoNotText),
  }),
];

export const findDoNotText = search({
  key: 'find_do_not_text',
  noun,
  label: 'Find in Do Not Text',
  description: 'Finds out whether a number said no to texts, or lists all that did.',
  form: fields.getDoNotTextForm,
  sample: samples.contact.getDoNotText,
  find: async (run, row) =>
    (await outputsOf(actions.getDoNotText)(run, row)).filter(({ found }) => found),
  idOf: ({ phoneNumber }) => phoneNumber,
});
