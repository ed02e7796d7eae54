import { EVENTS } from '../../nodes/SentlyPlusTrigger/events';
import { addSampleData, SAMPLE_LIST_ID } from '../../sandbox/sample-data';
import { Service } from '../../sandbox/service';
import { TEST_NUMBERS } from '../../sandbox/settings';
import { type Client, createClient } from '../../shared/index';
import { pollForEvents, type PollState, startRun } from '../../shared/hosted';

// The same account history is played when a release's state is stored, and when it is opened again.
// Stored states depend on it: add to the end, and change nothing before that.

export interface Account {
  sandbox: Service;
  client: Client;
}

export interface StoredTrigger {
  state: PollState;
  /** What the release itself fired for the second half of the story. */
  laterEventIds: string[];
}

export function openAccount(): Account {
  const now = (): number => Date.parse('2027-01-10T00:00:00Z');
  const sandbox = new Service({}, now);
  addSampleData(sandbox.store);
  const client = createClient({
    ...sandbox.settings,
    baseUrl: 'http://127.0.0.1',
    runtime: { now },
    async transport({ headers, ...request }) {
      const answer = sandbox.handle({ ...request, authorization: headers.Authorization });
      if (typeof answer === 'string') throw new Error('The story has no faults.');
      return answer;
    },
  });
  return { sandbox, client };
}

/** One event of every kind, and a job that is still open at the end. */
export async function playHalf({ sandbox, client }: Account, half: 1 | 2): Promise<void> {
  const { fails, unsubscribes } = TEST_NUMBERS;
  const send = (to: string[]): Promise<unknown> =>
    client.sendBulk([{ to, message: `Half ${half}`, sender: 'FernCafe' }]);
  const customId = `Story-${half}`;
  await client.syncContacts([
    { listId: SAMPLE_LIST_ID, customId, phoneNumber: `+6149157031${half}` },
  ]);
  await client.jobs.schedule(1);
  await send([fails, unsubscribes]);
  sandbox.advance(5);
  const contact = sandbox.store.lists.get(SAMPLE_LIST_ID)?.item(customId);
  if (contact) contact.unsubscribed = true;

  const { credits } = sandbox.settings;
  sandbox.settings.credits = 0;
  await send(['+61491570156']);
  sandbox.advance(2);
  sandbox.settings.credits = credits;
  await send([fails]);
}

export async function pollAs(
  event: string,
  { client }: Account,
  state?: PollState,
): Promise<{ eventIds: string[]; state: PollState }> {
  const watcher = EVENTS.find(({ value }) => value === event)?.watch({
    listId: SAMPLE_LIST_ID,
    campaignId: '',
    statuses: [],
    includeUnsubscribes: true,
  });
  if (!watcher) throw new Error(`The trigger has no event "${event}".`);
  const polled = await pollForEvents(startRun(client), watcher, state, 'ACCOUNT');
  return { eventIds: polled.events.map(({ eventId }) => eventId), state: polled.state };
}

export async function currentTriggerStates(): Promise<Record<string, StoredTrigger>> {
  const stored: Record<string, StoredTrigger> = {};
  for (const { value: event } of EVENTS) {
    const account = openAccount();
    const baseline = await pollAs(event, account);
    await playHalf(account, 1);
    const { state } = await pollAs(event, account, baseline.state);
    await playHalf(account, 2);
    stored[event] = { state, laterEventIds: (await pollAs(event, account, state)).eventIds };
  }
  return stored;
}
