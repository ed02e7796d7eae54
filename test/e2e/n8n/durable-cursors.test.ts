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
  },
});

test('with durable poll cursors, a contact added just after activation fires, and one added while off does not', async () => {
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
  expect(run.output('Trigger')).toMatchObject([{ customId: 'just-after' }]);
});
