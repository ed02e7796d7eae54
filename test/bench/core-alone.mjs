// One measurement of the built core, in a plain Node process of its own.
import { strictEqual } from 'node:assert';
import { createClient } from 'sentlyplus-core';

const [task, count, baseUrl, listId] = process.argv.slice(2);
const client = createClient({
  consumerKey: 'sandbox-key',
  consumerSecret: 'sandbox-secret',
  baseUrl,
});
const rows = Array.from({ length: Number(count) }, (_, index) => {
  const phone = `+6141${2_000_000 + index}`;
  if (task === 'send') return { to: phone, message: 'Hello', sender: 'FernCafe' };
  return {
    listId,
    fields: { custom_id: `c${index}`, phone, first_name: index % 100 ? 'Old' : task },
  };
});

const start = performance.now();
const { problem } = await (task === 'send' ? client.sendBulk(rows) : client.syncContacts(rows));
const ms = Math.round(performance.now() - start);
strictEqual(problem?.message, undefined);
console.log(
  JSON.stringify({ ms, megabytes: Math.round((process.resourceUsage().maxRSS * 1024) / 1e6) }),
);
