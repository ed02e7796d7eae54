// One measurement in a process of its own: `core-alone.ts <send|sync> <rows> <sandbox URL>`.
import { strictEqual } from 'node:assert';
import { createClient } from 'sentlyplus-core';
import { runMain } from '../../scripts/lib/shell';
import { LIST_ID, phone, times } from '../support/data';

runMain(async () => {
  const [task, count, baseUrl] = process.argv.slice(2);
  const client = createClient({
    consumerKey: 'sandbox-key',
    consumerSecret: 'sandbox-secret',
    baseUrl,
  });
  const rows = times(Number(count), (index) =>
    task === 'send'
      ? { to: phone(index), message: 'Hello', sender: 'FernCafe' }
      : {
          listId: LIST_ID,
          fields: {
            custom_id: `c${index}`,
            phone: phone(index),
            first_name: index % 100 ? 'Old' : task,
          },
        },
  );

  const start = performance.now();
  const { problem } = await (task === 'send' ? client.sendBulk(rows) : client.syncContacts(rows));
  const ms = Math.round(performance.now() - start);
  strictEqual(problem?.message, undefined);
  console.log(
    JSON.stringify({ ms, megabytes: Math.round((process.resourceUsage().maxRSS * 1024) / 1e6) }),
  );
});
