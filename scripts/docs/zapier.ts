import { app } from '../../zapier/app';
import { columnInputFields } from '../../zapier/common/column-fields';
import type { Operation } from '../../zapier/common/define';
import { helpTable, type ShownField, type ShownStep, stepTable } from './fields';
import { GENERATED, page, table } from './markdown';

interface Definition {
  key: string;
  display: { label?: string; description?: string; hidden?: boolean };
  operation: Operation & { lock?: { key: string } };
}

export const visible = (steps: object = {}): Definition[] =>
  (Object.values(steps) as Definition[]).filter(({ display }) => !display.hidden);

function shownFields(
  { inputFields, inputFieldGroups = [] }: Pick<Operation, 'inputFields' | 'inputFieldGroups'>,
  parent?: string,
): ShownField[] {
  return inputFields.flatMap((field): ShownField[] => {
    if (typeof field === 'function')
      return field === columnInputFields ? [{ label: "the list's columns" }] : [];
    const { key, label = key, type, required, helpText: help, children, group } = field;
    // Value 1 to Value 10 stand as one.
    if (type === 'copy' || /_([2-9]|10)$/.test(key)) return [];
    if (children) return shownFields({ inputFields: children }, `${label} (line items)`);
    const within = parent ?? inputFieldGroups.find((known) => known.key === group)?.label;
    const range = (text: string): string =>
      key.endsWith('_1') ? text.replace(' 1', ' 1 to 10') : text;
    return [{ label: range(label), within, required, help: help && range(help) }];
  });
}

const stepsOf = (steps?: object): ShownStep[] =>
  visible(steps).map(({ key, display, operation }) => ({
    name: display.label ?? key,
    key,
    description: display.description ?? '',
    fields: shownFields(operation),
  }));

const tableOf = (steps?: object): string => stepTable(['Step', 'What it does'], stepsOf(steps));

const lockRows = (): string[][] =>
  visible(app.creates).flatMap(({ key, display, operation: { lock, inputFields } }) =>
    inputFields.flatMap((field) =>
      typeof field !== 'function' && lock?.key.includes(`.${field.key}}}`)
        ? [[display.label ?? key, field.label ?? field.key]]
        : [],
    ),
  );

export const zapierPage = (): string =>
  page(
    '# Zapier: actions, searches and triggers',
    GENERATED,
    'Required fields are bold, and [Fields](#fields) says what each does. Output fields are the same in n8n and Zapier, and are listed in [outputs](outputs.md).',
    '## Actions',
    tableOf(app.creates),
    '### Line items',
    'A step with line items can take many rows at once, such as all the bookings of a sheet. It also takes a single row: map one plain value into each field.',
    'Zapier may hand line items over already split into rows, or as one list for each field. Which of the two it does has not been seen on its own servers, so the step takes both. It refuses to run if the lists have different lengths, or if one row would get the values of all rows, joined with commas.',
    '### Runs at the same time',
    "Two runs of a Zap at the same moment could both send a text before either has recorded it in a memory list. To make that less likely, the app asks Zapier to let runs take turns when they have exactly the same value in the field below, within one Zapier account. This is untested, as Zapier's local runtime ignores the request.",
    'Taking turns does not rule out a double text, but Redis does. Runs still overlap if they spell the value differently, such as `0491 570 156` and `+61491570156`, or reach one person through different fields.',
    'Taking turns does not skip a repeat either. The second run still sends its text, unless the step has a Send Once Key or a Repeat Window.',
    table(['Step', 'Takes turns by'], lockRows()),
    '## Searches',
    'Find Contact by Phone can also create the contact, as Find or Create Contact.',
    tableOf(app.searches),
    '## Triggers',
    '[Triggers](../internals/triggers.md) says which events a trigger can miss or repeat.',
    tableOf(app.triggers),
    '## Fields',
    helpTable([app.creates, app.searches, app.triggers].flatMap(stepsOf)),
  );
