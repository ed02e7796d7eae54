import type { IExecuteFunctions } from 'n8n-workflow';
import { fingerprint } from '../../shared/hosted';
import { versionOf } from './versions';

/** n8n's stand-alone Agents run a tool with no workflow and no execution, so n8n keeps nothing for it. */
export const isStandAlone = (context: IExecuteFunctions): boolean =>
  !context.getWorkflow().id && context.getMode() === 'internal';

/** Such a tool gets a new node ID at each call, so it is known by its settings. */
export function toolIdOf(context: IExecuteFunctions): string {
  const node = context.getNode();
  return `tool ${fingerprint(JSON.stringify([versionOf(node), node.parameters, node.credentials]))}`;
}
