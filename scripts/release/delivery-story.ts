import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import type { INode } from 'n8n-workflow';
import { scratchFolder, waitFor } from '../lib/shell';
import { type Stack, startStack } from '../lib/stack';
import type { Workflow } from '../n8n/api';
import { readStaticData, type StaticData } from './static-data';

/** Stands for n8n's address, whose port differs from run to run. */
export const N8N_URL = 'N8N_URL';

export interface StoredDelivery {
  /** With its IDs, from which the keys of `seen` are made. */
  workflow: Workflow & { id: string };
  /** The query of each callback that the state remembers. */
  callbacks: string[];
  staticData: StaticData;
}

const CALLBACKS = [
  'jobid=2&status=3&smsid=CRM-1',
  'jobid=2&status=2&smsid=CRM-3',
  'jobid=2&status=3&smsid=003Ab00000xYz',
  'jobid=4&status=3&smsid=0F8C2D1E-6B7A-4C39-9E51-3A2B1C0D9E8F',
];

async function play(
  { api, credential, n8n }: Stack,
  userFolder: string,
  parameters: INode['parameters'],
): Promise<StoredDelivery> {
  const trigger: INode = {
    id: randomUUID(),
    name: 'Trigger',
    type: 'n8n-nodes-sentlyplus.sentlyPlusDeliveryTrigger',
    typeVersion: 1,
    position: [0, 0],
    webhookId: randomUUID(),
    parameters,
  };
  const workflow = {
    name: `Reports from a ${parameters.source}`,
    nodes: [trigger],
    connections: {},
  };
  const { id } = await api.createWorkflow(workflow, credential);
  await api.activate(id);
  const saved = async (): Promise<Record<string, unknown>> =>
    (await readStaticData(userFolder, id))['node:Trigger'] ?? {};
  if (parameters.campaignId) await waitFor('the attachment', async () => (await saved()).attached);

  const url = `${n8n.url}/webhook/${trigger.webhookId}/delivery`;
  const runs = `/executions?filter=${encodeURIComponent(JSON.stringify({ workflowId: id, status: ['success'] }))}`;
  for (const [index, query] of CALLBACKS.entries()) {
    await waitFor('the webhook', async () => (await fetch(`${url}?${query}`)).ok);
    await waitFor(
      'its run',
      async () => (await api.call<{ results: unknown[] }>('GET', runs)).results.length > index,
    );
  }
  const text = JSON.stringify(await readStaticData(userFolder, id)).replaceAll(n8n.url, N8N_URL);
  return {
    workflow: { id, ...workflow },
    callbacks: CALLBACKS.slice(0, [(await saved()).seen ?? []].flat().length),
    staticData: JSON.parse(text) as StaticData,
  };
}

/** What a real n8n saves for each kind of delivery trigger, after some callbacks. */
export async function currentDeliveryState(): Promise<Record<string, StoredDelivery>> {
  const userFolder = scratchFolder('release');
  const stack = await startStack({ userFolder });
  try {
    const [campaign] = stack.sandbox.store.visibleCampaigns();
    const campaignId = { __rl: true, mode: 'id', value: String(campaign?.id) };
    return {
      url: await play(stack, userFolder, { source: 'url' }),
      campaign: await play(stack, userFolder, { source: 'campaign', campaignId }),
    };
  } finally {
    await stack.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
}
