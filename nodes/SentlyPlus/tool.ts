// The node as an AI agent's tool.

import type { IExecuteFunctions, INodeProperties } from 'n8n-workflow';
import { fingerprint, withoutWaysOut } from '../../shared/hosted';
import type { Operation, Result } from './operation';
import { BEFORE_VERSION_5, NEWEST_VERSION, versionOf } from './versions';

/** An agent's tool call. There, `$json` is not the node's input. */
export const isToolCall = (context: IExecuteFunctions): boolean =>
  context.getNode().type.endsWith('Tool');

/** n8n's stand-alone Agents run a tool with no workflow and no execution, so n8n keeps nothing for it. */
export const isStandAlone = (context: IExecuteFunctions): boolean =>
  !context.getWorkflow().id && context.getMode() === 'internal';

/** Such a tool gets a new node ID at each call, so it is known by its settings. */
export function toolIdOf(context: IExecuteFunctions): string {
  const node = context.getNode();
  return `tool ${fingerprint(JSON.stringify([versionOf(node), node.parameters, node.credentials]))}`;
}

const DESCRIPTION: INodeProperties = {
  displayName: 'Description',
  name: 'toolDescription',
  type: 'string',
  typeOptions: { rows: 4 },
  default: '',
  description: 'Tells the AI model what this tool does, and when to use it',
};

/** By itself, n8n would give the model only the action's name. */
export const toolDescriptionOf = ({ asTool, description }: Operation): INodeProperties => ({
  ...DESCRIPTION,
  displayName: 'Tool Description',
  default: asTool ?? description,
  displayOptions: { show: { '@tool': [true], '@version': [NEWEST_VERSION] } },
});

const IN_EARLIER_TOOLS = { '@tool': [true], '@version': BEFORE_VERSION_5 };

/** n8n adds these two only to a node that has no such parameter, and stored workflows have them. */
export const EARLIER_TOOL_DESCRIPTION: INodeProperties[] = [
  {
    displayName: 'Tool Description',
    name: 'descriptionType',
    type: 'options',
    noDataExpression: true,
    options: [
      { name: 'Set Automatically', value: 'auto' },
      { name: 'Set Manually', value: 'manual' },
    ],
    default: 'auto',
    displayOptions: { show: IN_EARLIER_TOOLS },
  },
  {
    ...DESCRIPTION,
    default: 'Send SMS, and manage contacts, lists and campaigns in SentlyPlus',
    displayOptions: { show: { ...IN_EARLIER_TOOLS, descriptionType: ['manual'] } },
  },
];

function remarksForModel<T extends object>(output: T): T {
  const { reason, warning }: Partial<Result> = output;
  return {
    ...output,
    ...(reason && { reason: withoutWaysOut(reason) }),
    ...(warning && { warning: withoutWaysOut(warning) }),
  };
}

/** A model is told why a text did not go, and not how to lift the safeguard. */
export function forModel(result: Result): Result {
  const { outputs } = result;
  return { ...remarksForModel(result), ...(outputs && { outputs: outputs.map(remarksForModel) }) };
}
