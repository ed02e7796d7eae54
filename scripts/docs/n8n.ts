import type { INodeProperties } from 'n8n-workflow';
import { operationsIn, RESOURCES } from '../../nodes/SentlyPlus/actions';
import type { Resource } from '../../nodes/SentlyPlus/operation';
import { NEWEST_VERSION } from '../../nodes/SentlyPlus/versions';
import { properties as deliveryFields } from '../../nodes/SentlyPlusDeliveryTrigger/properties';
import { EVENTS } from '../../nodes/SentlyPlusTrigger/events';
import { helpTable, type ShownField, type ShownStep, stepTable } from './fields';
import { code, GENERATED, page } from './markdown';

function shownFields(properties: INodeProperties[], within?: string): ShownField[] {
  // A field may have a twin that is never shown.
  const each = new Map(properties.map((property) => [property.name, property]));
  return [...each.values()].flatMap(
    ({ displayName: label, required, type, description, options = [] }) => {
      if (type === 'notice') return [];
      const inner = options.flatMap((option) =>
        'values' in option ? option.values : 'type' in option ? option : [],
      );
      if (inner.length > 0) return shownFields(inner, label);
      const help = description?.replace(/<\/?code>/g, '`').replace(/(?<!\.)$/, '.');
      return { label, within, required, help };
    },
  );
}

const stepsOf = (resource: Resource): ShownStep[] =>
  operationsIn(resource, NEWEST_VERSION).map(({ name, value, description, formIn }) => ({
    name,
    key: value,
    description,
    fields: shownFields(formIn(NEWEST_VERSION).properties),
  }));

const events = EVENTS.map(({ name, value, description, fields }) => ({
  name,
  key: value,
  description,
  fields: shownFields(fields),
}));

const delivery: ShownStep = {
  name: 'Delivery Trigger',
  key: 'sentlyPlusDeliveryTrigger',
  description: 'Receives delivery callbacks',
  fields: shownFields(deliveryFields),
};

const operations = RESOURCES.flatMap((resource) =>
  stepsOf(resource).map((step) => ({ ...step, name: `${resource.option.name} > ${step.name}` })),
);

export const n8nPage = (): string =>
  page(
    '# n8n: actions and triggers',
    GENERATED,
    'Required fields are bold, and [Fields](#fields) says what each does. Output fields are the same in n8n and Zapier, and are listed in [outputs](outputs.md).',
    '## SentlyPlus',
    'The node also works as a tool of an AI agent. The SentlyPlus credential also works in the HTTP Request node, but only for requests to SentlyPlus.',
    ...RESOURCES.flatMap((resource) => [
      `### ${resource.option.name} ${code(resource.option.value)}`,
      stepTable(['Operation', 'What it does'], stepsOf(resource)),
    ]),
    '### Versions',
    `This page describes version ${NEWEST_VERSION} of the node, which every new node has. A node that you added earlier keeps its version: see [Older versions](older-versions.md).`,
    '## SentlyPlus Trigger',
    'This trigger asks SentlyPlus for new events on a schedule. [Triggers](../internals/triggers.md) says which events it can miss or repeat.',
    stepTable(['Event', 'When'], events),
    '## SentlyPlus Delivery Trigger',
    stepTable(['Node', 'What it does'], [delivery]),
    '## Fields',
    helpTable([...operations, ...events, delivery]),
  );
