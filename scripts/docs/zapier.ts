import { app } from '../../zapier/app';
import { columnInputFields } from '../../zapier/common/column-fields';
import type { Step } from '../../zapier/common/define';
import { helpTable, type ShownField, type ShownStep, stepTable } from './fields';
import { GENERATED, page, table } from './markdown';

interface Definition {
  key: string;
  display: { label?: string; description?: string; hidden?: boolean };
  operation: {
    inputFields: Step['fields'];
    inputFieldGroups?: { key: string; label: string }[];
    sample: Step['sample'];
    lock?: { key: string };
  };
}

export const visible = (steps: object = {}): Definition[] =>
  (Object.values(steps) as Definition[]).filter(({ display }) => !display.hidden);

function shownFields(
  { inputFields, inputFieldGroups = [] }: Omit<Definition['operation'], 'sample'>,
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
    'Required fields are bold, and [Fields](#fields) says what each does. Output fields are the same in both hosts, and are listed in [outputs](outputs.md).',
    '## Actions',
    tableOf(app.creates),
    '### Line items',
    'A step with line items also takes one plain value in each of their fields, as a single line. Lines that Zapier has already split are taken as they are. If the fields arrive unsplit, the step does nothing when they are lists of different lengths, or when one line would get the values of all, joined with commas. Which of these shapes Zapier sends has not been seen live.',
    '### Runs at the same time',
    "The app asks Zapier to run these steps one at a time when they have exactly the same value in one field, within one Zapier account. That makes it less likely that two copies of a run pass each other before either is noted in a memory list; with Redis they can't. It is no guarantee: runs that spell the value differently, or reach one person through different fields, still overlap. The lock remembers nothing, so a repeat is sent unless the step has a Send Once Key or a Repeat Window. Zapier's local runtime ignores locks, so this is untested.",
    table(['Step', 'Takes turns by'], lockRows()),
    '## Searches',
    'Find Contact by Phone can also create the contact, as Find or Create Contact.',
    tableOf(app.searches),
    '## Triggers',
    '[Triggers](../internals/triggers.md) says what is guaranteed.',
    tableOf(app.triggers),
    '## Fields',
    helpTable([app.creates, app.searches, app.triggers].flatMap(stepsOf)),
  );
