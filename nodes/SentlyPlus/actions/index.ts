import { type ExpressionString, type INodeProperties, NodeConnectionTypes } from 'n8n-workflow';
import { shownWhen } from '../layout';
import type { Operation, Resource } from '../operation';
import { VERSION_GROUPS } from '../versions';
import { account, sender } from './account';
import { campaign, job } from './campaign';
import { contact } from './contact';
import { column, list } from './list';
import { sms } from './sms';

export const RESOURCES: Resource[] = [sms, contact, campaign, job, list, column, sender, account];

/** What all versions share stands once, as the editor loads the whole description. */
function inEveryVersion({ formIn }: Operation): INodeProperties[] {
  const forms = VERSION_GROUPS.map((versions) => ({
    versions,
    properties: formIn(Math.max(...versions)).properties,
  }));
  const newest = forms.at(-1)?.properties ?? [];
  const firstChange = newest.findIndex((property, index) =>
    forms.some(({ properties }) => JSON.stringify(properties[index]) !== JSON.stringify(property)),
  );
  if (firstChange < 0) return newest;
  return [
    ...newest.slice(0, firstChange),
    ...forms.flatMap(({ versions, properties }) =>
      properties.slice(firstChange).map(shownWhen({ '@version': versions })),
    ),
  ];
}

function propertiesOf({
  option: { value: resource },
  defaultOperation,
  operations,
}: Resource): INodeProperties[] {
  return [
    {
      displayName: 'Operation',
      name: 'operation',
      type: 'options',
      noDataExpression: true,
      displayOptions: { show: { resource: [resource] } },
      options: operations.map(({ name, value, action, description }) => ({
        name,
        value,
        action,
        description,
      })),
      default: `${defaultOperation}`,
    },
    ...operations.flatMap((operation) =>
      inEveryVersion(operation).map(
        shownWhen({ resource: [resource], operation: [operation.value] }),
      ),
    ),
  ];
}

export const properties: INodeProperties[] = [
  {
    displayName: 'Resource',
    name: 'resource',
    type: 'options',
    noDataExpression: true,
    options: RESOURCES.map(({ option }) => option),
    default: 'sms',
  },
  ...RESOURCES.flatMap(propertiesOf),
];

const sorted = RESOURCES.flatMap(({ option, operations }) =>
  operations.flatMap(({ value, twoOutputs }) => {
    if (!twoOutputs) return [];
    const named = twoOutputs.names.map((displayName) => ({
      type: NodeConnectionTypes.Main,
      displayName,
    }));
    return `$parameter.resource === '${option.value}' && $parameter.operation === '${value}' ? ${JSON.stringify(named)} : `;
  }),
);

/** One output, unless the chosen operation has two. */
export const outputs: ExpressionString = `={{ ${sorted.join('')}['${NodeConnectionTypes.Main}'] }}`;
