import { outputs } from 'sentlyplus-core/hosted';
import { schemaFiles } from '../../../nodes/SentlyPlus/schemas';
import { SentlyPlus } from '../../../nodes/SentlyPlus/SentlyPlus.node.ts';
import { useStack } from '../support/stack';
import { deliveryTrigger, pollTrigger } from '../support/triggers';
import { chain, listExecutions, node, sendStep } from '../support/workflows';
import { openBrowser, screenshot } from './browser';

const stack = useStack();
const VERSIONS = [new SentlyPlus().description.version].flat();
let browser;
let page;

const byId = (id) => page.locator(`[data-test-id="${id}"]`);

async function open(nodes, nodeName) {
  const workflow = { name: nodes[0].id, nodes, connections: chain(nodes) };
  const { id } = await stack.api.createWorkflow(workflow, stack.credential);
  await page.goto(`${stack.n8n.url}/workflow/${id}`);
  await byId('canvas-node').filter({ hasText: nodeName }).last().dblclick();
  return id;
}

beforeAll(async () => {
  ({ browser, page } = await openBrowser(stack));
  // The list of fields draws only the rows that are in view.
  await page.setViewportSize({ width: 1440, height: 1200 });
});
afterAll(() => browser?.close());

test('n8n serves the schema of every operation of every version', async () => {
  for (const [path, schema] of schemaFiles(VERSIONS)) {
    const url = path.replace(
      '__schema__/v',
      `${stack.n8n.url}/schemas/n8n-nodes-sentlyplus.sentlyPlus/`,
    );
    expect([path, await (await fetch(url)).json()]).toEqual([path, schema]);
  }
});

test.each(VERSIONS)(
  'version %s: a node after a send that has never run offers its fields',
  async (typeVersion) => {
    const nodes = [
      node('Start', 'n8n-nodes-base.manualTrigger', {}),
      sendStep({ to: '+61491570156' }, { typeVersion, position: [240, 0] }),
      node('Next', 'n8n-nodes-base.set', {}, { typeVersion: 3.4, position: [480, 0] }),
    ];
    const id = await open(nodes, 'Next');
    const offered = byId('ndv-input-panel').locator(
      '[data-test-id="run-data-schema-item"]:visible',
    );
    await offered.filter({ hasText: 'smsId' }).waitFor();

    await screenshot(page, `fields before a run, v${typeVersion}`);
    const names = (await offered.allInnerTexts()).map((text) => text.trim());
    expect(names).toEqual(expect.arrayContaining(Object.keys(outputs.sms)));
    expect(await offered.locator('[data-value="{{ $json.smsId }}"]').count()).toBe(1);
    expect(await listExecutions(stack.api, id)).toEqual([]);
    expect(stack.sandbox.store.texts).toEqual([]);
  },
);

test.each([
  ['Job Completed', pollTrigger('jobCompleted'), ['Skip Direct Sends', 'fire it again']],
  ['Message Failed', pollTrigger('messageFailed'), ['Skip Direct Sends', 'fire it again']],
  [
    'Delivery',
    deliveryTrigger({ options: { includeRecipient: true, verifyJob: true } }),
    ['Copy the Production URL', 'Include Recipient', 'Verify Job'],
  ],
])('%s: the form says what a builder has to know', async (name, trigger, phrases) => {
  await open([trigger], 'Trigger');
  await byId('node-parameters').getByText(phrases.at(-1)).first().waitFor();

  await screenshot(page, `trigger ${name}`);
  const form = await byId('node-parameters').innerText();
  expect(phrases.filter((phrase) => !form.includes(phrase))).toEqual([]);
});
