import { credentialFor } from '../../../scripts/lib/stack';
import { FORM_PATH, loadExamples } from '../../../scripts/n8n/examples';
import { contactsIn } from '../../support/data';
import { useStack } from '../support/stack';
import { deliveryTrigger, pollTrigger } from '../support/triggers';
import { chain, node, sendStep } from '../support/workflows';
import { openBrowser, screenshot } from './browser';

const stack = useStack();
let browser;
let page;

const byId = (id) => page.locator(`[data-test-id="${id}"]`);
const shown = (text) => page.getByText(text).locator('visible=true').first();
const field = (name) => byId(`parameter-input-${name}`).locator('visible=true');
const saveCredential = () =>
  stack.api.saveCredential('SentlyPlus sandbox', credentialFor(stack.sandbox));

async function pickFromList(name, label, shot) {
  await byId(`resource-locator-${name}`).locator('[data-test-id="rlc-input"]').click();
  const entry = byId('rlc-item').filter({ hasText: label }).locator('visible=true');
  await entry.waitFor();
  if (shot) await screenshot(page, shot);
  await entry.click();
}

async function openWorkflow(id, nodeName) {
  await page.goto(`${stack.n8n.url}/workflow/${id}`);
  await byId('canvas-node').filter({ hasText: nodeName }).last().dblclick();
}

beforeAll(async () => {
  ({ browser, page } = await openBrowser(stack));
});
afterEach(() => screenshot(page, `end of ${expect.getState().currentTestName.slice(0, 30)}`));
afterAll(() => browser?.close());

test('a new user finds the node, signs in, picks a list, maps columns, reads an error and runs it', async () => {
  await stack.api.call('DELETE', `/credentials/${stack.credential.id}`);
  await page.goto(`${stack.n8n.url}/workflow/new`);
  await byId('canvas-plus-button').click();
  await byId('node-creator-search-bar').fill('sently');
  await shown('SentlyPlus Delivery').waitFor();
  await screenshot(page, '01-search');
  await byId('item-iterator-item').filter({ hasText: 'SentlyPlus' }).first().click();
  await shown('Actions (').click();
  await screenshot(page, '02-actions');
  await shown('Create or update a contact').click();

  await shown(/Set up credential|Connect to SentlyPlus/i).click();
  await field('consumerKey').locator('input').fill('sandbox-key');
  await field('consumerSecret').locator('input').fill('wrong');
  await field('baseUrl').locator('input').fill(stack.sandbox.url);
  await byId('credential-save-button').click();
  await shown('More details').click();
  await shown('The consumer key or secret is wrong').waitFor();
  await screenshot(page, '03-wrong-credential');
  await field('consumerSecret').locator('input').fill('sandbox-secret');
  const tested = page.waitForResponse('**/rest/credentials/test');
  await byId('credential-save-button').click();
  expect((await (await tested).json()).data.status).toBe('OK');
  await byId('credential-save-button').waitFor({ state: 'hidden' });
  await screenshot(page, '04-signed-in');
  expect(await byId('node-parameters').innerText()).not.toContain('No columns found');

  await pickFromList('listId', 'Customers (4 contacts)', '05-lists');
  const mapped = byId('mapping-fields-container').locator('[data-test-id="parameter-input-field"]');
  await mapped.nth(0).fill('0491 570 158');
  await mapped.nth(1).fill('crm-9');
  await mapped.nth(2).fill('Kim');
  await byId('node-execute-button').first().click();
  await byId('node-error-message').getByText('has no country code').waitFor();
  await screenshot(page, '06-error');

  await field('defaultCountry').click();
  await page.keyboard.type('Austral');
  await shown('Australia (+61)').click();
  await byId('node-execute-button').first().click();
  await byId('output-panel').getByText('created').first().waitFor();
  await screenshot(page, '07-result');
  expect(contactsIn(stack.sandbox)['crm-9']).toEqual({
    'Mobile phone number': '+61491570158',
    'First Name': 'Kim',
    'Last Name': null,
    Visits: null,
  });
});

test("the form's text appears on the sandbox's page, as text", async () => {
  const ids = await loadExamples(stack.api, await saveCredential());
  stack.sandbox.settings.jobStepMs = 20;
  await page.goto(stack.n8n.url + FORM_PATH);
  await page.getByLabel('Name').fill('<b>Zoe</b>');
  await page.getByLabel('Mobile').fill('0491 570 156');
  await screenshot(page, '08-form');
  await page.getByRole('button', { name: 'Submit' }).click();
  await shown('Form Submitted').waitFor();

  await page.goto(stack.sandbox.url);
  await shown('delivered').waitFor();
  await screenshot(page, '09-sandbox');
  expect(await page.locator('tbody tr').innerText()).toContain('Hi <b>Zoe</b>, thanks');

  await openWorkflow(ids['form-to-sms'], 'Send SMS');
  await pickFromList('sender', 'NewBrand (not approved)', '10-senders');
  await openWorkflow(ids['crm-to-list'], 'Sync Contacts');
  await shown('Custom ID Field').waitFor();
  await screenshot(page, '11-auto-map');
});

test.each([
  ['12-polling', pollTrigger('messageFailed'), 'Include Unsubscribes'],
  ['13-delivery', deliveryTrigger({ source: 'campaign' }), "replaces the campaign's callback URL"],
])('the trigger form %s offers the campaigns', async (shot, trigger, words) => {
  const workflow = await stack.api.createWorkflow(
    { name: shot, nodes: [trigger], connections: {} },
    await saveCredential(),
  );
  await openWorkflow(workflow.id, 'Trigger');
  await pickFromList('campaignId', 'Welcome (to Customers)');
  await screenshot(page, shot);

  expect(await byId('node-parameters').innerText()).toMatch(new RegExp(words));
});

test("an error about several recipients says who is who, and keeps a user's markup as text", async () => {
  const nodes = [
    node('Start', 'n8n-nodes-base.manualTrigger', {}),
    sendStep({ to: '+61491570156, <b>none</b>, +65 8388' }, { position: [240, 0] }),
  ];
  const workflow = { name: 'Errors', nodes, connections: chain(nodes) };
  await openWorkflow((await stack.api.createWorkflow(workflow, await saveCredential())).id, 'Step');
  await byId('node-execute-button').first().click();
  const description = await byId('node-error-description').innerText();
  await screenshot(page, '14-errors');

  expect(description).toContain('For recipient 2: To: "<b>none</b>" is not a phone number');
  expect(await page.locator('b', { hasText: 'none' }).count()).toBe(0);
});
