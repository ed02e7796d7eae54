import { app } from '../../zapier/app';
import type { Step } from '../../zapier/common/define';
import { code, fieldName, GENERATED, page, table } from './markdown';

interface Definition {
  key: string;
  display: { label?: string; description?: string; hidden?: boolean };
  operation: { inputFields: Step['fields']; sample: Step['sample'] };
}

const visible = (steps: object = {}): Definition[] =>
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
    '[Triggers](triggers.md) says what is guaranteed.',
    stepTable(app.triggers),
  );

/** What Zapier adds around the core's output. */
const ZAPIER_ONLY = /^(id|results|(sent|skipped|rejected|created|updated|unchanged)Count)$/;

export function outputsPage(): string {
  const stepsByFields = new Map<string, string[]>();
  for (const { display, operation } of [app.creates, app.searches, app.triggers].flatMap(visible)) {
    const keys = Object.keys(operation.sample);
    const own = keys.filter(
      (key) => key !== 'id' && !(keys.includes('results') && ZAPIER_ONLY.test(key)),
    );
    const fields = own.map(code).join(' ');
    if (fields)
      stepsByFields.set(fields, [...(stepsByFields.get(fields) ?? []), display.label ?? '']);
  }
  return page(
    '# Outputs',
    GENERATED,
    "Both hosts give these fields; the table uses Zapier's names for the steps. Dates are ISO 8601 in UTC. `fields` holds a contact's values by column name. [Errors and retries](errors.md) explains each `status`.",
    table(
      ['Steps', 'Fields'],
      [...stepsByFields].map(([fields, steps]) => [steps.join(', '), fields]),
    ),
    'n8n gives one item for each recipient or contact. A Zapier step gives one object, so Send SMS, Preview SMS and Create or Update Many Contacts list everyone in `results`, with a count for each status. The two SMS steps repeat the first good recipient at the top. Searches and triggers add an `id`.',
    'When Find by Phone has no match, n8n gives `found: false`, so that the row stays in the workflow. Zapier gives no result.',
  );
}
