import {
  type INodeExecutionData,
  type INodeType,
  type INodeTypeDescription,
  type IPollFunctions,
  NodeConnectionTypes,
} from 'n8n-workflow';
import { listSearch } from '../common/dropdowns';
import { withNodeErrors } from '../common/errors';
import { properties } from './events';
import { poll } from './poll';

export class SentlyPlusTrigger implements INodeType {
  description: INodeTypeDescription = {
    displayName: 'SentlyPlus Trigger',
    name: 'sentlyPlusTrigger',
    icon: {
      light: 'file:../../icons/sentlyplus.svg',
      dark: 'file:../../icons/sentlyplus.dark.svg',
    },
    group: ['trigger'],
    version: 1,
    subtitle: '={{ $parameter["event"] }}',
    description:
      'Starts the workflow when a job ends, a text fails, or a contact joins or opts out',
    defaults: { name: 'SentlyPlus Trigger' },
    polling: true,
    inputs: [],
    outputs: [NodeConnectionTypes.Main],
    credentials: [{ name: 'sentlyPlusApi', required: true }],
    properties,
  };

  methods = { listSearch };

  async poll(this: IPollFunctions): Promise<INodeExecutionData[][] | null> {
    const events = await withNodeErrors(this, () => poll(this));
    return events.length > 0 ? [events.map((event) => ({ json: { ...event } }))] : null;
  }
}
