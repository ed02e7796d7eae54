import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { createClient } from 'sentlyplus-core';
import { ensureRuntime } from '../../../scripts/lib/runtimes';
import { run } from '../../../scripts/lib/shell';
import { credentialFor } from '../../../scripts/lib/stack';
import { callWebhook, node, turnOn } from './workflows';

/** For what happens in the account behind n8n's back. */
export const clientFor = (sandbox) => createClient(credentialFor(sandbox));

export const deliveryTrigger = (parameters) =>
  node('Trigger', 'n8n-nodes-sentlyplus.sentlyPlusDeliveryTrigger', parameters, {
    webhookId: randomUUID(),
  });

export const pollTrigger = (event, parameters = {}) =>
  node('Trigger', 'n8n-nodes-sentlyplus.sentlyPlusTrigger', {
    pollTimes: { item: [{ mode: 'everyMinute' }] },
    event,
    ...parameters,
  });

export async function listenForDeliveries(stack, parameters = {}) {
  const trigger = deliveryTrigger(parameters);
  const id = await turnOn(stack, [trigger]);
  const url = `${stack.n8n.url}/webhook/${trigger.webhookId}/delivery`;
  await callWebhook(url);
  return { id, url };
}

const READ_STATIC_DATA = `
  const database = new (require('node:sqlite').DatabaseSync)(process.argv[1], { readOnly: true, timeout: 5000 });
  console.log(database.prepare('select staticData from workflow_entity where id = ?').get(process.argv[2]).staticData);`;

/** What n8n has saved for a workflow's trigger. Its REST API does not show that. */
export async function storedState({ userFolder }, id) {
  const { node } = await ensureRuntime('n8n');
  const saved = JSON.parse(
    await run(node, ['-e', READ_STATIC_DATA, join(userFolder, '.n8n', 'database.sqlite'), id]),
  );
  return Object.values(saved ?? {})[0]?.state;
}
