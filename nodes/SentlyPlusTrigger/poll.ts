import type { IDataObject, IPollFunctions } from 'n8n-workflow';
import {
  fingerprint,
  InputError,
  pollForEvents,
  type PollState,
  SentlyPlusError,
  toError,
  type TriggerEvent,
  type Watcher,
} from '../../shared/hosted';
import { CREDENTIAL } from '../common/account';
import { connect } from '../common/connect';
import { parameterOf } from '../common/dropdowns';
import { EVENT_CHOICE, EVENTS } from './events';

interface Stored {
  state?: PollState;
  /** When the baseline that the state grew from was taken, in epoch milliseconds. */
  baselineAt?: number;
}

/**
 * The trigger's state between polls. With durable cursors, n8n drops the node's data after a poll at
 * activation that has no events, and a baseline never has any. It does save the workflow's data
 * then, so a baseline has a copy there until the node's own data has caught up.
 */
function openState(context: IPollFunctions): {
  state?: PollState;
  save(state: PollState, isBaseline: boolean): void;
} {
  const own: IDataObject & Stored = context.getWorkflowStaticData('node');
  const workflow = context.getWorkflowStaticData('global');
  const key = `sentlyPlusBaseline ${context.getNode().id}`;
  const copy = workflow[key] as Stored | undefined;
  const latest = copy && (copy.baselineAt ?? 0) > (own.baselineAt ?? 0) ? copy : own;
  return {
    state: latest.state,
    save(state, isBaseline) {
      const { baselineAt = 0 } = latest;
      // A new baseline has to count as later, even if this machine's clock is behind another's.
      const next = {
        state,
        baselineAt: isBaseline ? Math.max(Date.now(), baselineAt + 1) : baselineAt,
      };
      Object.assign(own, next);
      if (isBaseline) workflow[key] = next;
      else if (copy && latest === own) delete workflow[key];
    },
  };
}

function chosenWatcher(context: IPollFunctions): Watcher<TriggerEvent, unknown> {
  const read = (name: string): unknown => parameterOf(context, name);
  const event = EVENTS.find(({ value }) => value === read(EVENT_CHOICE.name));
  if (!event) throw new InputError(EVENT_CHOICE.displayName, 'choose an event from the dropdown.');
  return event.watch(Object.fromEntries(event.fields.map(({ name }) => [name, read(name)])));
}

/** Older versions of n8n set no budget. */
type PollContext = IPollFunctions & { getPollBudgetMs?(): number };

/** The core starts no retry that would end past the deadline, so it may give up this much sooner. */
const LAST_SECONDS_MS = 5_000;

const outOfTime = (budgetMs: number, cause: unknown): SentlyPlusError =>
  new SentlyPlusError(
    `This poll did not finish in the ${Math.round(budgetMs / 1000)} seconds that n8n allows, so the next one starts from the same place. If it goes on, follow a smaller list or one campaign. The last fault: ${toError(cause).message}`,
  );

async function pollAndStore(context: PollContext, startsAfresh: boolean): Promise<TriggerEvent[]> {
  // Past its budget, n8n abandons a poll and runs no error workflow.
  const budgetMs = context.getPollBudgetMs?.() ?? Infinity;
  const deadline = Date.now() + budgetMs;
  const run = await connect(context);
  run.client.api.runtime.deadline = deadline;
  const { consumerKey } = await context.getCredentials(CREDENTIAL);
  const stored = openState(context);
  const earlier = startsAfresh ? undefined : stored.state;
  const { events, state } = await pollForEvents(
    run,
    chosenWatcher(context),
    earlier,
    fingerprint(`${run.client.api.root} ${String(consumerKey).trim()}`),
  ).catch((error: unknown) =>
    Promise.reject(Date.now() + LAST_SECONDS_MS < deadline ? error : outOfTime(budgetMs, error)),
  );
  stored.save(state, earlier?.scope !== state.scope);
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
