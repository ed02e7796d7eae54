import { randomUUID } from 'node:crypto';
import type { SavedList } from '../../sandbox/list';
import { SAMPLE_LIST_ID } from '../../sandbox/sample-data';
import type { Service } from '../../sandbox/service';
import { actions, type HostStore, runRows, sendBulk, startRun } from '../../shared/hosted';
import { type Account, openAccount } from './trigger-story';

// What a release remembers of its sends. Stored memories depend on these steps: add new ones, and
// change none.

export interface Step {
  /** A campaign goes to the sample list, and any other step to PEOPLE. */
  isCampaign?: boolean;
  options?: { sendAt: string };
  safeguards: Record<string, string | number | boolean>;
  /** What follows the send: its answer is lost, its readers opt out, or its execution fails. */
  ending?: 'lostAnswer' | 'optOut' | 'failure';
}

export const PEOPLE = ['+61491570110', '+61491570313', '+61491570737'];
export const MESSAGE = 'Your table is ready.';

const KEY = { sendOnceKey: 'Order-1001', repeatWindowMinutes: 0 };
const WINDOW = { repeatWindowMinutes: 60 };
const NO_WINDOW = { repeatWindowMinutes: 0 };

export const STEPS: Record<string, Step> = {
  key: { safeguards: KEY },
  keyAndWindow: { safeguards: { ...KEY, ...WINDOW } },
  keyInDoubt: { safeguards: KEY, ending: 'lostAnswer' },
  window: { safeguards: WINDOW },
  windowInDoubt: { safeguards: WINDOW, ending: 'lostAnswer' },
  windowWithSendAt: { safeguards: WINDOW, options: { sendAt: '2027-01-12T09:00:00Z' } },
  campaignKey: { safeguards: KEY, isCampaign: true },
  campaignWindow: { safeguards: WINDOW, isCampaign: true },
  retry: { safeguards: NO_WINDOW, ending: 'failure' },
  campaignRetry: { safeguards: NO_WINDOW, isCampaign: true, ending: 'failure' },
  optOut: { safeguards: { ...NO_WINDOW, skipOptedOut: true }, ending: 'optOut' },
  dailyLimit: { safeguards: { ...NO_WINDOW, dailyLimit: 4 } },
};

/** Plays one step in any host. `run` starts an execution of it, and waits for its end. */
export async function playStep(
  sandbox: Service,
  { ending }: Step,
  run: () => Promise<unknown>,
): Promise<void> {
  const before = sandbox.store.texts.length;
  if (ending === 'lostAnswer')
    sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms', afterWork: true });
  await run();
  sandbox.advance(5);
  if (ending !== 'optOut') return;
  for (const text of sandbox.store.texts.slice(before)) sandbox.optOut(text);
  await run();
  sandbox.clearDirectSends();
}

export interface Execution {
  store: HostStore;
  rememberIn?: string;
  /** The moment at which n8n began it, and the node's run index. */
  id: string;
  isRetry?: boolean;
  to?: string[];
  message?: string;
}

export const FIRST_EXECUTION = '1799539200000 0';

/** One execution of a step in the core. Gives each row's status and reason. */
export async function runStep(
  { client }: Account,
  { isCampaign, options, safeguards }: Step,
  { store, rememberIn, id, isRetry = false, to = PEOPLE, message = MESSAGE }: Execution,
): Promise<{ status: string; reason: string | null }[]> {
  // daea716 knows the execution as `lineage`.
  const host = { store, execution: { id, isRetry, formerId: id }, lineage: { id, isRetry } };
  const run = startRun(client, host);
  const row = { sender: 'FernCafe', message, rememberIn, ...options, ...safeguards };
  const { results } = isCampaign
    ? await runRows(run, actions.sendToList, [{ ...row, listId: SAMPLE_LIST_ID }])
    : await sendBulk(run, [{ ...row, to }]);
  return results;
}

/** The entries as the core hands them to a host, before n8n hashes them, and the list's rows. */
export interface StoredMemory {
  entries: string[];
  list?: SavedList;
}

/** A store that starts with these entries. It is never full. */
export function storeWith(entries: Set<string>): HostStore {
  const store = {
    id: randomUUID(),
    async add(added: string[]): Promise<string[]> {
      const fresh = added.filter((entry) => !entries.has(entry));
      for (const entry of fresh) entries.add(entry);
      return fresh;
    },
    async remove(removed: string[]): Promise<void> {
      for (const entry of removed) entries.delete(entry);
    },
    count: async (): Promise<number> => entries.size,
  };
  return store;
}

async function remember(step: Step, hasList: boolean): Promise<StoredMemory> {
  const account = openAccount();
  const entries = new Set<string>();
  const list = hasList ? account.sandbox.store.addList('Memory') : undefined;
  const execution = { store: storeWith(entries), rememberIn: list?.id, id: FIRST_EXECUTION };
  await playStep(account.sandbox, step, () => runStep(account, step, execution));
  return { entries: [...entries], list: list?.toJSON() };
}

/** What the core writes for each step, with each of the two stores. */
export async function currentMemories(): Promise<Record<string, Record<string, StoredMemory>>> {
  const stored: Record<string, Record<string, StoredMemory>> = {};
  for (const [name, step] of Object.entries(STEPS))
    stored[name] = {
      database: await remember(step, false),
      list: await remember(step, true),
    };
  return stored;
}

export const ASKED_FOR_NO_TEXTS = '+61491570159';

/** The Do Not Text list, once PEOPLE have used a link and one more has asked for no texts. */
export async function currentDoNotTextList(): Promise<SavedList | undefined> {
  const account = openAccount();
  const step = STEPS.optOut as Step;
  const execution = { store: storeWith(new Set()), id: FIRST_EXECUTION };
  await playStep(account.sandbox, step, () => runStep(account, step, execution));
  await runRows(startRun(account.client), actions.addToDoNotText, [
    { phoneNumber: ASKED_FOR_NO_TEXTS },
  ]);
  const lists = account.sandbox.store.visibleLists();
  return lists.find(({ name }) => name.startsWith('DO NOT TEXT'))?.toJSON();
}
