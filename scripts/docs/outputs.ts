import { operationsIn, RESOURCES } from '../../nodes/SentlyPlus/actions';
import { SHAPES } from '../../nodes/SentlyPlus/schemas';
import { NEWEST_VERSION } from '../../nodes/SentlyPlus/versions';
import { EVENTS } from '../../nodes/SentlyPlusTrigger/events';
import { isRecord, outputs } from '../../shared/hosted';
import { app } from '../../zapier/app';
import { code, GENERATED, page, table } from './markdown';
import { visible } from './zapier';

interface Users {
  n8n: string[];
  zapier: string[];
}

const isShape = (value: unknown): value is outputs.Shape =>
  isRecord(value) && Object.values(value).every((field) => isRecord(field) && 'schema' in field);

const keysOf = (value: object): string => Object.keys(value).sort().join();

/** The shape behind a Zapier sample, whose `id` and whose counts around `results` are Zapier's own. */
export function shapeOfSample({ id, ...own }: Record<string, unknown>): outputs.Shape | undefined {
  const [row]: unknown[] = Array.isArray(own.results) ? own.results : [];
  const shapes = Object.values<unknown>(outputs).filter(isShape);
  return shapes.find((shape) => keysOf(shape) === keysOf(isRecord(row) ? row : own));
}

function describeFields({ properties = {} }: outputs.JsonSchema): string {
  const fields = Object.entries(properties).map(([key, field]) => {
    if (field.items?.properties) return `${code(key)} (each: ${describeFields(field.items)})`;
    return field.enum ? `${code(key)} (${field.enum.filter(Boolean).join(', ')})` : code(key);
  });
  return fields.join(' ');
}

function usersByFields(): Map<string, Users> {
  const found = new Map<string, Users>();
  const add = (host: keyof Users, name: string, shape: outputs.Shape | undefined): void => {
    // A test names each step that has no shape.
    if (!shape) return;
    const fields = describeFields(outputs.schemaOf(shape));
    const users = found.get(fields) ?? { n8n: [], zapier: [] };
    users[host].push(name);
    found.set(fields, users);
  };
  for (const resource of RESOURCES) {
    const { option } = resource;
    for (const { name, value } of operationsIn(resource, NEWEST_VERSION))
      add('n8n', `${option.name} > ${name}`, SHAPES[option.value]?.[value]);
  }
  add('n8n', 'Contact > Find by Phone, with no match', outputs.contactNotFound);
  for (const { name, shape } of EVENTS) add('n8n', name, shape);
  add('n8n', 'Delivery Trigger', outputs.deliveryEvent);
  for (const { display, operation } of [app.creates, app.searches, app.triggers].flatMap(visible))
    add('zapier', display.label ?? '', shapeOfSample(operation.sample));
  return found;
}

export const outputsPage = (): string =>
  page(
    '# Outputs',
    GENERATED,
    "Dates are ISO 8601 in UTC. `fields` holds a contact's values by column name. [Errors and retries](errors.md) explains each `status`, and [Codes](codes.md) each `reasonCode` and `warningCodes`. n8n's editor offers an action's fields to later nodes before the action has run.",
    table(
      ['n8n', 'Zapier', 'Fields'],
      [...usersByFields()].map(([fields, { n8n, zapier }]) => [
        n8n.join(', '),
        zapier.join(', '),
        fields,
      ]),
    ),
    'n8n gives one item for each recipient or contact. A Zapier step gives one object, so a step of many rows lists them in `results`, with a count for each status. Send SMS repeats the first good recipient at the top. Searches and triggers add an `id`.',
    'When Find by Phone has no match, n8n gives `found: false`, so that the row stays in the workflow. Zapier gives no result.',
  );
