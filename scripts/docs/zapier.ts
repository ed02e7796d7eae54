import { app } from '../../zapier/app';
import type { Step } from '../../zapier/common/define';
import { code, fieldName, GENERATED, page, table } from './markdown';

interface Definition {
  key: string;
  display: { label?: string; description?: string; hidden?: boolean };
  operation: { inputFields: Step['fields']; sample: Step['sample'] };
}

export const visible = (steps: object = {}): Definition[] =>
  (Object.values(steps) as Definition[]).filter(({ display }) => !display.hidden);

function describeFields(fields: Step['fields']): string {
  const names = fields.flatMap((field) => {
    if (typeof field === 'function') return "the list's columns";
    // Of Value 1 to Value 10, the first and the last say it all.
    if (field.type === 'copy' || /_[3-9]$/.test(field.key)) return [];
    if (field.key.endsWith('_2')) return '…';
    const name = fieldName(field.label ?? field.key, field.required);
    return field.children ? `${name} (line items: ${describeFields(field.children)})` : name;
  });
  return names.join(', ');
}

const stepTable = (steps?: object): string =>
  table(
    ['Step', 'What it does', 'Fields'],
    visible(steps).map(({ key, display, operation }) => [
      `${display.label} ${code(key)}`,
      display.description ?? '',
      describeFields(operation.inputFields),
    ]),
  );

export const zapierPage = (): string =>
  page(
    '# Zapier: actions, searches and triggers',
    GENERATED,
    'Required fields are bold. Output fields are the same in both hosts, and are listed in [outputs](outputs.md).',
    '## Actions',
    stepTable(app.creates),
    '## Searches',
    'Find Contact by Phone can also create the contact, as Find or Create Contact.',
    stepTable(app.searches),
    '## Triggers',
    '[Triggers](../internals/triggers.md) says what is guaranteed.',
    stepTable(app.triggers),
  );
