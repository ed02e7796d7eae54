import type { INodeProperties } from 'n8n-workflow';
import { operationsIn, RESOURCES } from '../../nodes/SentlyPlus/actions';
import type { Resource } from '../../nodes/SentlyPlus/operation';
import { NEWEST_VERSION } from '../../nodes/SentlyPlus/versions';
import { properties as deliveryFields } from '../../nodes/SentlyPlusDeliveryTrigger/properties';
import { EVENTS } from '../../nodes/SentlyPlusTrigger/events';
import { helpTable, type ShownField, type ShownStep, stepTable } from './fields';
import { code, GENERATED, page } from './markdown';

function shownFields(properties: INodeProperties[], within?: string): ShownField[] {
  return properties.flatMap(({ displayName: label, required, type, description, options = [] }) => {
    if (type === 'notice') return [];
    const inner = options.flatMap((option) =>
      'values' in option ? option.values : 'type' in option ? option : [],
    );
    if (inner.length > 0) return shownFields(inner, label);
    const help = description?.replace(/<\/?code>/g, '`').replace(/(?<!\.)$/, '.');
    return { label, within, required, help };
  });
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
    'Required fields are bold, and [Fields](#fields) says what each does. Output fields are the same in both hosts, and are listed in [outputs](outputs.md).',
    '## SentlyPlus',
    'The node also works as a tool of an AI agent. Its credential works in the HTTP Request node, for addresses of the service only.',
    ...RESOURCES.flatMap((resource) => [
      `### ${resource.option.name} ${code(resource.option.value)}`,
      stepTable(['Operation', 'What it does'], stepsOf(resource)),
    ]),
    '### Versions',
    `A new node has version ${NEWEST_VERSION}, which this page describes. A stored node keeps its version, shown at the foot of its Settings tab; to move on, add the node again.`,
    [
      '- Versions 1 to 4 have [no Purpose](purposes.md#steps-with-no-purpose). They have Skip Opted Out and the operation SMS > Preview, a bad row stops their sync, and they only warn of [some things](safeguards.md#strict-checks) that version 5 refuses.',
      '- Versions 1 to 3 have no [Strict Checks](safeguards.md#strict-checks). Check Credits (but for reminders) and Max Removals are off until you add them, and [Skip Opted Out starts otherwise](older-versions.md). Sending Hours is among the safeguards, Max Segments under Options, and How Long Before takes one time.',
      '- In versions 1 and 2, Repeat Window, Mobile Numbers Only, Skip Opted Out and Separate Jobs are under Safeguards. Allow Duplicates, Skip Unsubscribed In and Custom ID Field are under Options.',
      '- In both, Skip Opted Out is off until you add it, also for a text with an unsubscribe link.',
      '- Version 2 applies Repeat Window (10) and Mobile Numbers Only without showing them. In version 1 they are off.',
    ].join('\n'),
    '## SentlyPlus Trigger',
    'It polls. [Triggers](../internals/triggers.md) says what is guaranteed.',
    stepTable(['Event', 'When'], events),
    '## SentlyPlus Delivery Trigger',
    stepTable(['Node', 'What it does'], [delivery]),
    '## Fields',
    helpTable([...operations, ...events, delivery]),
  );
