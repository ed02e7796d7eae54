import {
  type INodeExecutionData,
  type INodeType,
  type INodeTypeDescription,
  type IPollFunctions,
  NodeConnectionTypes,
} from 'n8n-workflow';
import { listSearch } from '../common/dropdowns';
import { withNodeErrors } from '../common/errors';
import { builderHint } from '../common/property';
import { properties } from './events';
import { Poller } from './poll';

const pollWith = (poller: Poller) =>
  async function (this: IPollFunctions): Promise<INodeExecutionData[][] | null> {
    const events = await withNodeErrors(this, () => poller.poll(this));
    return events.length > 0 ? [events.map((event) => ({ json: { ...event } }))] : null;
  };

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
    // The node picker shows this sentence for the SentlyPlus node too.
    description:
      'Send SMS, manage contacts and campaigns, and start workflows on SentlyPlus events',
    builderHint: builderHint(
      'Polls, so it needs no public URL. Use Contact Unsubscribed for opt-outs, and Message Failed for texts that did not arrive. No event gives incoming texts or replies.',
      'If the workflow sends an SMS after a job or message event, turn on Skip Direct Sends, or it triggers itself without end.',
    ),
    defaults: { name: 'SentlyPlus Trigger' },
    polling: true,
    inputs: [],
    outputs: [NodeConnectionTypes.Main],
    credentials: [{ name: 'sentlyPlusApi', required: true }],
    properties,
  };

  methods = { listSearch };

  // n8n calls this with its own context as `this`, so the node keeps its poller in a closure.
  poll = pollWith(new Poller());
}
