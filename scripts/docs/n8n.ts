import type { INodeProperties } from 'n8n-workflow';
import { RESOURCES } from '../../nodes/SentlyPlus/actions';
import { properties as deliveryFields } from '../../nodes/SentlyPlusDeliveryTrigger/properties';
import { EVENTS } from '../../nodes/SentlyPlusTrigger/events';
import { code, fieldName, GENERATED, page, table } from './markdown';

function describeFields(fields: INodeProperties[]): string {
  const names = fields
    .filter(({ type }) => type !== 'notice')
    .map(({ displayName, required, type, options }) =>
      type === 'collection'
        ? `${displayName} (${describeFields(options as INodeProperties[])})`
        : fieldName(displayName, required),
    );
  return names.join(', ');
}

const rowsOf = (
  entries: { name: string; value: string; description: string; fields: INodeProperties[] }[],
): string[][] =>
  entries.map(({ name, value, description, fields }) => [
    `${name} ${code(value)}`,
    description,
    describeFields(fields),
  ]);

export const n8nPage = (): string =>
  page(
    '# n8n: actions and triggers',
    GENERATED,
    'Required fields are bold. Output fields are the same in both hosts, and are listed in [outputs](outputs.md).',
    '## SentlyPlus',
    'The node also works as a tool of an AI agent. Its credential works in the HTTP Request node, for addresses of the service only.',
    ...RESOURCES.flatMap(({ option, operations }) => [
      `### ${option.name} ${code(option.value)}`,
      table(['Operation', 'What it does', 'Fields'], rowsOf(operations)),
    ]),
    '## SentlyPlus Trigger',
    'It polls. [Triggers](../internals/triggers.md) says what is guaranteed.',
    table(['Event', 'When', 'Fields'], rowsOf(EVENTS)),
    '## SentlyPlus Delivery Trigger',
    `It receives delivery callbacks. Fields: ${describeFields(deliveryFields)}.`,
  );
