import { type ExpressionString, type INodeProperties, NodeConnectionTypes } from 'n8n-workflow';
import { shownWhen } from '../../common/property';
import type { Operation, Resource } from '../operation';
import { EARLIER_TOOL_DESCRIPTION, toolDescriptionOf } from '../tool';
import { VERSION_GROUPS } from '../versions';
import { account, sender } from './account';
import { campaign, job } from './campaign';
import { contact } from './contact';
import { column, list } from './list';
import { sms } from './sms';

export const RESOURCES: Resource[] = [sms, contact, campaign, job, list, column, sender, account];

export const operationsIn = ({ operations }: Resource, version: number): Operation[] =>
  operations.filter(({ versions }) => versions?.includes(version) ?? true);

/** What all versions share stands once, as the editor loads the whole description. */
function inEveryVersion(propertiesIn: (version: number) => INodeProperties[]): INodeProperties[] {
  const forms = new Map<string, { versions: number[]; properties: INodeProperties[] }>();
  for (const group of VERSION_GROUPS) {
    const properties = propertiesIn(Math.max(...group));
    const spelling = JSON.stringify(properties);
    if (!forms.get(spelling)?.versions.push(...group))
      forms.set(spelling, { versions: [...group], properties });
  }
  const all = [...forms.values()];
  const first = all[0]?.properties ?? [];
  const firstChange = first.findIndex((property, index) =>
    all.some(({ properties }) => JSON.stringify(properties[index]) !== JSON.stringify(property)),
  );
  const shared = firstChange < 0 ? first : first.slice(0, firstChange);
  return [
    ...shared,
    ...all.flatMap(({ versions, properties }) =>
      properties.slice(shared.length).map(shownWhen({ '@version': versions })),
    ),
  ];
}

function operationMenu(resource: Resource, version: number): INodeProperties {
  return {
    displayName: 'Operation',
    name: 'operation',
    type: 'options',
    noDataExpression: true,
    displayOptions: { show: { resource: [resource.option.value] } },
    options: operationsIn(resource, version).map(({ name, value, action, description }) => ({
      name,
      value,
      action,
      description,
    })),
    default: `${resource.defaultOperation}`,
  };
}

function propertiesOf(resource: Resource): INodeProperties[] {
  const formOf = (operation: Operation, version: number): INodeProperties[] =>
    operationsIn(resource, version).includes(operation) ? operation.formIn(version).properties : [];
  return [
    // n8n names a new step by the first menu that it finds, whatever the version.
    ...inEveryVersion((version) => [operationMenu(resource, version)]).reverse(),
    ...resource.operations.flatMap((operation) =>
      [
        toolDescriptionOf(operation),
        ...inEveryVersion((version) => formOf(operation, version)),
      ].map(shownWhen({ resource: [resource.option.value], operation: [operation.value] })),
    ),
  ];
}

export const properties: INodeProperties[] = [
  ...EARLIER_TOOL_DESCRIPTION,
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
