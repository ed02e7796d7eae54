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
import { EVENT_CHOICE, EVENTS } from './events';

function chosenWatcher(context: IPollFunctions): Watcher<TriggerEvent, unknown> {
  const read = (name: string): unknown => parameterOf(context, name);
  const event = EVENTS.find(({ value }) => value === read(EVENT_CHOICE.name));
  if (!event) throw new InputError(EVENT_CHOICE.displayName, 'choose an event from the dropdown.');
  return event.watch(Object.fromEntries(event.fields.map(({ name }) => [name, read(name)])));
}

/** Newer versions of n8n have this hook. It does nothing unless durable poll cursors are on. */
type PollContext = IPollFunctions & { __commitCursor?(): Promise<void> };

async function pollAndStore(context: PollContext, startsAfresh: boolean): Promise<TriggerEvent[]> {
  const run = await connect(context);
  const { consumerKey } = await context.getCredentials(CREDENTIAL);
  const stored: IDataObject & { state?: PollState } = context.getWorkflowStaticData('node');
  const earlier = startsAfresh ? undefined : stored.state;
  const { events, state } = await pollForEvents(
    run,
    chosenWatcher(context),
    earlier,
    fingerprint(`${run.client.api.root} ${String(consumerKey).trim()}`),
  );
  stored.state = state;
  // With durable cursors, n8n drops the state of the poll at activation if it has no events, and a
  // baseline never has any. Saving a baseline early can't lose an event.
  if (earlier?.scope !== state.scope) await context.__commitCursor?.();
  return events;
}

/** Runs the polls of every workflow that has this trigger. */
export class Poller {
  // n8n makes one context each time it turns a trigger on, and passes it to that trigger's polls.
  private readonly started = new WeakSet<IPollFunctions>();
  private readonly polling = new WeakSet<IPollFunctions>();

  async poll(context: IPollFunctions): Promise<TriggerEvent[]> {
    if (context.getMode() === 'manual') {
      return (await chosenWatcher(context).recent(await connect(context), true)).slice(0, 1);
    }
    // A slow poll and the next one would start from the same state, and fire the same events.
    if (this.polling.has(context)) return [];
    this.polling.add(context);
    // What happened while the workflow was off is history. A restart or an edit keeps the state.
    const wasOff = context.getActivationMode() === 'activate' && !this.started.has(context);
    const events = await pollAndStore(context, wasOff).finally(() => this.polling.delete(context));
    this.started.add(context);
    return events;
  }
}
