import { readFileSync } from 'node:fs';
import { waitFor } from '../../../scripts/lib/shell';
import { LIST_ID, phone, requestsTo } from '../../support/data';
import { useStack } from '../support/stack';
import { clientFor, pollTrigger } from '../support/triggers';
import { executionsOf, pick, turnOn } from '../support/workflows';

const stack = useStack({
  env: {
    N8N_SCHEDULER_ENABLED: 'true',
    N8N_SCHEDULER_POLL_TRIGGERS_ENABLED: 'true',
    N8N_POLLER_DURABLE_CURSORS_ENABLED: 'true',
    // n8n then gives a poll a budget of 7 seconds.
    N8N_SCHEDULER_POLL_TIMEOUT: '12',
  },
});

test('with durable poll cursors, a contact added just after activation fires, and one added while off does not; a poll that hangs ends within its budget', async () => {
  const { sandbox, api } = stack;
  const add = (customId, index) =>
    clientFor(sandbox).syncContacts([{ listId: LIST_ID, customId, phoneNumber: phone(index) }]);
  /** A poll reads the list's page, and then once more to find its end. */
  async function activation(start) {
    sandbox.requests = [];
    const id = await start();
    await waitFor('the baseline', () => requestsTo(sandbox, 'GET listitem/{id}').length >= 2);
    return id;
  }
  const until = (id, wanted) =>
    waitFor(
      wanted,
      async () => (await api.call('GET', `/workflows/${id}/publication-status`)).status === wanted,
    );

  // Both triggers wait for the same tick of the scheduler, which saves a minute.
  sandbox.faults.add({ kind: 'hang', endpoint: 'GET campaignjob', skip: 1, times: 100 });
  const hanging = await turnOn(stack, [pollTrigger('newJob')]);
  const id = await activation(() =>
    turnOn(stack, [pollTrigger('newContact', { listId: pick(LIST_ID) })]),
  );
  await until(id, 'published');
  await api.call('POST', `/workflows/${id}/deactivate`, {});
  await until(id, 'not_published');
  await add('while-off', 1);
  await activation(() => api.activate(id));
  await add('just-after', 2);

  const [run] = await executionsOf(api, id, 1, 150_000);
  const [failed] = await executionsOf(api, hanging, 1, 150_000);
  expect(failed.error.message).toContain('did not finish in the 7 seconds that n8n allows');
  expect(run.output('Trigger')).toMatchObject([{ customId: 'just-after' }]);
  expect(readFileSync(stack.n8n.logFile, 'utf8')).not.toContain('abandoned');
});

test('the packed trigger calls none of the hooks that n8n keeps for itself', () => {
  const node = 'n8n-nodes-sentlyplus/dist/nodes/SentlyPlusTrigger/SentlyPlusTrigger.node.js';
  const code = readFileSync(`${stack.userFolder}/.n8n/nodes/node_modules/${node}`, 'utf8');

  expect(code).toContain('getPollBudgetMs');
  expect(code).not.toMatch(/__(commitCursor|runPoll|emit)/);
});
