import { SentlyPlusError } from '../../errors';
import type { Run } from '../run';
import { type PollState, STATE_VERSION, type TriggerEvent, type Watcher } from './watcher';

/** One poll for a host that stores state. If it throws, the old state stands and nothing is lost. */
export async function pollForEvents<Event extends TriggerEvent, Cursor>(
  run: Run,
  watcher: Watcher<Event, Cursor>,
  state: PollState | undefined,
  /** Tells accounts apart, as one's job IDs say nothing about another's. */
  account = '',
): Promise<{ events: Event[]; state: PollState }> {
  if (state && state.version !== STATE_VERSION) {
    throw new SentlyPlusError(
      'This trigger was last run by a newer version of the connector. Update the connector, or turn the workflow off and on to start afresh.',
    );
  }
  const scope = `${account} ${watcher.scope}`;
  const { events, memory: cursor } = await watcher.poll(
    run,
    state?.scope === scope ? (state.memory as Cursor) : undefined,
  );
  return { events, state: { version: STATE_VERSION, scope, memory: cursor } };
}
