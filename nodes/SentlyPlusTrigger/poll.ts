import type { IDataObject, IPollFunctions } from 'n8n-workflow';
import {
  fingerprint,
  InputError,
  pollForEvents,
  type PollState,
  type TriggerEvent,
  type Watcher,
} from '../../shared/hosted';
import { CREDENTIAL } from '../common/account';
import { connect } from '../common/connect';
import { parameterOf } from '../common/parameter';
import { EVENTS } from './events';

// n8n makes one context each time it turns a trigger on, and passes it to every poll.
const started = new WeakSet<IPollFunctions>();
const polling = new WeakSet<IPollFunctions>();

function chosenWatcher(context: IPollFunctions): Watcher<TriggerEvent, unknown> {
  const read = (name: string): unknown => parameterOf(context, name);
  const event = EVENTS.find(({ value }) => value === read('event'));
  if (!event) throw new InputError('Trigger On', 'choose an event from the dropdown.');
  return event.watch({
    listId: read('listId'),
    campaignId: read('campaignId'),
    skipDirectSends: read('skipDirectSends'),
    statuses: read('statuses'),
    includeUnsubscribes: read('includeUnsubscribes'),
  });
}

async function pollAndRemember(context: IPollFunctions): Promise<TriggerEvent[]> {
  const run = await connect(context);
  const { consumerKey } = await context.getCredentials(CREDENTIAL);
  const stored: IDataObject & { state?: PollState } = context.getWorkflowStaticData('node');
  // What happened while the workflow was off is history. A restart or an edit keeps the state.
  const wasOff = context.getActivationMode() === 'activate' && !started.has(context);
  const { events, state } = await pollForEvents(
    run,
    chosenWatcher(context),
    wasOff ? undefined : stored.state,
    fingerprint(`${run.client.api.root} ${String(consumerKey).trim()}`),
  );
  stored.state = state;
  started.add(context);
  return events;
}

export async function poll(context: IPollFunctions): Promise<TriggerEvent[]> {
  if (context.getMode() === 'manual') {
    return (await chosenWatcher(context).recent(await connect(context), true)).slice(0, 1);
  }
  // A slow poll and the next one would start from the same state, and fire the same events.
  if (polling.has(context)) return [];
  polling.add(context);
  return pollAndRemember(context).finally(() => polling.delete(context));
}
