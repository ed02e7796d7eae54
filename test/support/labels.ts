import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SentlyPlusApi } from '../../credentials/SentlyPlusApi.credentials';
import { SentlyPlus } from '../../nodes/SentlyPlus/SentlyPlus.node';
import { RESOURCES } from '../../nodes/SentlyPlus/actions';
import { NEWEST_VERSION } from '../../nodes/SentlyPlus/versions';
import { SentlyPlusDeliveryTrigger } from '../../nodes/SentlyPlusDeliveryTrigger/SentlyPlusDeliveryTrigger.node';
import { SentlyPlusTrigger } from '../../nodes/SentlyPlusTrigger/SentlyPlusTrigger.node';
import { bookingButtons } from '../../sandbox/calendar';
import { monitorButtons } from '../../sandbox/monitors';
import { consentButtons } from '../../sandbox/people';
import { app } from '../../zapier/app';

/** n8n's own words, as version 2.41 shows them. No definition of ours holds these. */
const EDITOR = [
  ...['Create workflow', 'Add first step…', 'Import', 'From file', 'Settings', 'Timezone'],
  ...['Execute step', 'Execute workflow', 'Executions', 'Publish', 'Published', 'Unpublish'],
  ...['Expression', 'On Error', 'Continue (using error output)', 'Operation'],
  ...['Mapping Column Mode', 'Map Automatically'],
  ...[
    'On form submission',
    'Form Title',
    'Add Form Element',
    'Label',
    'Production URL',
    'Authentication',
    'Respond When',
    'Workflow Finishes',
  ],
  ...['On a schedule', 'Trigger Interval', 'Minutes', 'Minutes Between Triggers'],
  ...['Trigger manually', 'HTTP Request', 'URL', 'Wait', 'No Operation, do nothing'],
  ...['Listen for test event', 'Path', 'Summarize', 'Weeks', 'Error Trigger', 'Data tables'],
  'Retry with currently saved workflow',
  ...['On webhook call', 'HTTP Method', 'If', 'Filter', 'is equal to', 'is not equal to'],
];

const sandboxPage = readFileSync(join(__dirname, '../../sandbox/page/index.html'), 'utf8');

const SANDBOX = [
  ...[...sandboxPage.matchAll(/<button.*>(.+)<\/button>/g)].map(([, label]) => label),
  ...[
    ...['Confirmed', 'Cancelled'].flatMap((status) => bookingButtons({ status })),
    ...['up', 'down'].flatMap((status) => monitorButtons({ status })),
    ...['yes', 'no'].flatMap((sms_consent) => consentButtons({ sms_consent })),
  ].map(({ label }) => label),
];

/** A field's label, a group's button, and the names of what can be chosen. */
const labelsOf = ({ displayName, name, type, placeholder, options = [], values = [] }) => [
  displayName ?? name,
  ...(/collection$/i.test(type) ? [placeholder] : []),
  ...[...options, ...values].flatMap(labelsOf),
];

const operations = RESOURCES.flatMap((resource) => resource.operations);

export const N8N_LABELS = [
  ...EDITOR,
  ...SANDBOX,
  new SentlyPlus().description.displayName,
  ...operations.flatMap(({ name, action, twoOutputs }) => [
    name,
    action,
    ...(twoOutputs?.names ?? []),
  ]),
  ...[
    ...operations.flatMap(({ formIn }) => formIn(NEWEST_VERSION).properties),
    ...new SentlyPlusTrigger().description.properties,
    ...new SentlyPlusDeliveryTrigger().description.properties,
    ...new SentlyPlusApi().properties,
  ].flatMap(labelsOf),
];

export const ZAPIER_LABELS = [
  ...app.authentication.fields.map(({ label }) => label),
  ...[app.creates, app.searches, app.triggers]
    .flatMap(Object.values)
    .filter(({ display }) => !display.hidden)
    .flatMap(({ display, operation: { inputFields, inputFieldGroups = [] } }) => [
      display,
      ...inputFieldGroups,
      ...inputFields.flatMap((field) => [field, ...(field.children ?? [])]),
    ])
    .map(({ label }) => label),
];
