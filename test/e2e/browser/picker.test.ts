import { useStack } from '../support/stack';
import { openBrowser } from './browser';

const stack = useStack();

test('the node picker finds the node by the jobs that it does', async () => {
  const { browser, page } = await openBrowser(stack);
  const byId = (id) => page.locator(`[data-test-id="${id}"]`);
  const entry = byId('node-creator-item-name').filter({ hasText: /^\s*SentlyPlus\s*$/ });
  try {
    await page.goto(`${stack.n8n.url}/workflow/new`);
    await byId('canvas-plus-button').click();
    for (const words of ['reminder', 'unsubscribe', 'opt out', 'do not text', 'stop']) {
      await byId('node-creator-search-bar').fill('qqqq');
      await entry.waitFor({ state: 'hidden' });
      await byId('node-creator-search-bar').fill(words);
      await expect(entry.waitFor().then(() => words)).resolves.toBe(words);
    }
  } finally {
    await browser.close();
  }
});

test("n8n has each node's hint for its AI builder", async () => {
  const reply = await fetch(`${stack.n8n.url}/types/nodes.json`, {
    headers: { cookie: stack.api.cookie },
  });
  const ours = (await reply.json()).filter(({ name }) => name.startsWith('n8n-nodes-sentlyplus.'));

  expect(ours.length).toBeGreaterThanOrEqual(3);
  expect(ours.filter(({ builderHint }) => !builderHint?.searchHint)).toEqual([]);
});
