import { SentlyPlusError } from '../errors';
import type { Run } from '../run/run';

export interface TriggerEvent {
  /** The same for every sighting of one event, and for no other. */
  eventId: string;
}

/** One kind of polling trigger, for hosts with and without state of their own. */
export interface Watcher<Event extends TriggerEvent, Cursor> {
  /** What is watched. A cursor from another scope says nothing about this one. */
  scope: string;
  /**
   * The events since the cursor, which says what earlier polls have seen, and the next cursor under
   * the released name `memory`. With no cursor, it takes the present as its baseline and gives no events.
   */
  poll(run: Run, cursor?: Cursor): Promise<{ events: Event[]; memory: Cursor }>;
  /**
   * For a host that drops the IDs it has seen: the current events, newest first. `anyAge` is
   * for samples.
   */
  recent(run: Run, anyAge?: boolean): Promise<Event[]>;
  /**
   * `recent` may give only so many events, so an old one can appear in it once newer ones are removed.
   * These are the IDs of all such events. A host notes them when the trigger is turned on, so none fires.
   */
  pastEventIds?(run: Run): Promise<string[]>;
}

const STATE_VERSION = 1;

/** What a host stores between polls: plain JSON. */
export interface PollState {
  version: number;
  scope: string;
  /** The watcher's cursor. Workflows have it stored under this name. */
  memory: unknown;
}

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
