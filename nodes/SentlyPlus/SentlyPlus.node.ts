import {
  type IExecuteFunctions,
  type INodeExecutionData,
  type INodeType,
  type INodeTypeDescription,
  NodeConnectionTypes,
} from 'n8n-workflow';
import { listSearch } from '../common/dropdowns';
import { outputs, properties } from './actions';
import { getContactFields } from './actions/contact-fields';
import { route } from './router';
import { NEWEST_VERSION, VERSION_GROUPS } from './versions';

export class SentlyPlus implements INodeType {
  description: INodeTypeDescription = {
    displayName: 'SentlyPlus',
    name: 'sentlyPlus',
    icon: {
      light: 'file:../../icons/sentlyplus.svg',
      dark: 'file:../../icons/sentlyplus.dark.svg',
    },
    group: ['output'],
    version: VERSION_GROUPS.flat(),
    defaultVersion: NEWEST_VERSION,
    subtitle: '={{ $parameter["operation"] + ": " + $parameter["resource"] }}',
    description: 'Send SMS, and manage contacts, lists and campaigns in SentlyPlus',
    defaults: { name: 'SentlyPlus' },
    usableAsTool: true,
    inputs: [NodeConnectionTypes.Main],
    outputs,
    credentials: [{ name: 'sentlyPlusApi', required: true }],
    properties,
  };

  methods = { listSearch, resourceMapping: { getContactFields } };

  async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
    return route(this);
  }
}
