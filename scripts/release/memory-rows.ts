import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import type { INode } from 'n8n-workflow';
import { SentlyPlus } from '../../nodes/SentlyPlus/SentlyPlus.node.ts';
import { SAMPLE_LIST_ID } from '../../sandbox/sample-data';
import { scratchFolder, waitFor } from '../lib/shell';
import { type Stack, startStack } from '../lib/stack';
import type { Workflow } from '../n8n/api';
import { type DatabaseRow, queryDatabase } from '../n8n/database';
import { MESSAGE, PEOPLE, playStep, type Step, STEPS } from './memory-story';

export interface StoredRows {
  /** With its IDs, by which n8n finds its rows. Its webhook takes `to` and `message`. */
  workflow: Workflow & { id: string };
  /** Epoch milliseconds. Windows and the Daily Limit count from here. */
  ranAt: number;
  /** By table. A failed execution is kept too, so that it can be retried. */
  rows: Record<string, DatabaseRow[]>;
}

/** An entry belongs to an account, which is known by its address. Stored rows depend on this port. */
export const SANDBOX_PORT = 4019;

/** A line of an error's stack in JSON, which names this machine's folders. */
const STACK_FRAME = /\\n {4}at [^"\\]*/g;

const pick = (value: string): INode['parameters'] => ({ __rl: true, mode: 'id', value });

function node(name: string, type: string, version: number, parameters: INode['parameters']): INode {
  return { id: randomUUID(), name, type, typeVersion: version, position: [0, 0], parameters };
}

function workflowOf(name: string, { isCampaign, safeguards, ending }: Step): Workflow {
  const hook = node('Hook', 'n8n-nodes-base.webhook', 2, { httpMethod: 'POST', path: name });
  const target: INode['parameters'] = isCampaign
    ? { resource: 'campaign', operation: 'sendToList', listId: pick(SAMPLE_LIST_ID) }
    : { resource: 'sms', operation: 'send', to: '={{ $json.body.to }}' };
  const newest = Math.max(...[new SentlyPlus().description.version].flat());
  const send = node('Step', 'n8n-nodes-sentlyplus.sentlyPlus', newest, {
    ...target,
    sender: pick('FernCafe'),
    message: '={{ $json.body.message }}',
    // Some stand on the main form, and n8n drops a value that is in the wrong place.
    ...safeguards,
    safeguards,
  });
  return {
    name,
    nodes: [
      { ...hook, webhookId: randomUUID() },
      ending === 'failure' ? send : { ...send, onError: 'continueRegularOutput' },
    ],
    connections: { Hook: { main: [[{ node: 'Step', type: 'main', index: 0 }]] } },
  };
}

async function play(
  stack: Stack,
  userFolder: string,
  name: string,
  step: Step,
): Promise<StoredRows> {
  const { api, credential, n8n, sandbox } = stack;
  const workflow = workflowOf(name, step);
  const { id } = await api.createWorkflow(workflow, credential);
  await api.activate(id);
  const select = (table: string, more = ''): Promise<DatabaseRow[]> =>
    queryDatabase({ userFolder }, `select * from ${table} where workflowId = ? ${more}`, id);
  async function post(to: string[]): Promise<void> {
    const ended = async (): Promise<number> =>
      (await select('execution_entity', 'and stoppedAt is not null')).length;
    const before = await ended();
    const body = JSON.stringify({ to: to.join(), message: MESSAGE });
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
    await waitFor('the webhook', async () => (await fetch(`${n8n.url}/webhook/${name}`, init)).ok);
    await waitFor('its run', async () => (await ended()) > before);
  }

  const ranAt = Date.now();
  if (step.ending !== 'failure') {
    await playStep(sandbox, step, () => post(PEOPLE));
    return {
      workflow: { id, ...workflow },
      ranAt,
      rows: { processed_data: await select('processed_data') },
    };
  }
  // The first try sends nothing and its retry sends, so only the memory holds a second retry back.
  const endpoint = step.isCampaign ? 'POST campaignjob' : 'POST sms';
  sandbox.faults.add({ kind: 'rateLimit', endpoint, times: 4 });
  await post(PEOPLE);
  const saved = await queryDatabase(
    { userFolder },
    'select * from execution_data where executionId in (select id from execution_entity where workflowId = ?)',
    id,
  );
  const failed = {
    execution_entity: await select('execution_entity'),
    execution_data: saved.map((row) => ({
      ...row,
      data: String(row.data).replace(STACK_FRAME, ''),
    })),
  };
  await api.call('POST', `/executions/${failed.execution_entity[0]?.id}/retry`, {});
  await waitFor(
    'the retry',
    async () => (await select('execution_entity', "and status = 'success'")).length,
  );
  return {
    workflow: { id, ...workflow },
    ranAt,
    rows: { processed_data: await select('processed_data'), ...failed },
  };
}

/** What a real n8n saves for each step of the story that names no time of its own. */
export async function currentMemoryRows(): Promise<Record<string, StoredRows>> {
  const userFolder = scratchFolder('release');
  const stack = await startStack({ userFolder, sandboxPort: SANDBOX_PORT });
  try {
    const stored: Record<string, StoredRows> = {};
    for (const [name, step] of Object.entries(STEPS))
      if (!step.options) stored[name] = await play(stack, userFolder, name, step);
    return stored;
  } finally {
    await stack.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
}
