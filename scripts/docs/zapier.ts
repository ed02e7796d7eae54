import { app } from '../../zapier/app';
import type { Step } from '../../zapier/common/define';
import { helpTable, type ShownField, type ShownStep, stepTable } from './fields';
import { GENERATED, page } from './markdown';

interface Definition {
  key: string;
  display: { label?: string; description?: string; hidden?: boolean };
  operation: {
    inputFields: Step['fields'];
    inputFieldGroups?: { key: string; label: string }[];
    sample: Step['sample'];
  };
}

export const visible = (steps: object = {}): Definition[] =>
  (Object.values(steps) as Definition[]).filter(({ display }) => !display.hidden);

function shownFields(
  { inputFields, inputFieldGroups = [] }: Omit<Definition['operation'], 'sample'>,
  parent?: string,
): ShownField[] {
  return inputFields.flatMap((field): ShownField[] => {
    if (typeof field === 'function') return [{ label: "the list's columns" }];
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

export const zapierPage = (): string =>
  page(
    '# Zapier: actions, searches and triggers',
    GENERATED,
    'Required fields are bold, and [Fields](#fields) says what each does. Output fields are the same in both hosts, and are listed in [outputs](outputs.md).',
    '## Actions',
    tableOf(app.creates),
    '## Searches',
    'Find Contact by Phone can also create the contact, as Find or Create Contact.',
    tableOf(app.searches),
    '## Triggers',
    '[Triggers](../internals/triggers.md) says what is guaranteed.',
    tableOf(app.triggers),
    '## Fields',
    helpTable([app.creates, app.searches, app.triggers].flatMap(stepsOf)),
  );
