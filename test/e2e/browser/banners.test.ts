import { Editor } from '../../../scripts/docs/editor';
import { addAllToDoNotText, startRun } from '../../../shared/hosted';
import { LIST_ID } from '../../support/data';
import { useStack } from '../support/stack';
import { clientFor } from '../support/triggers';
import {
  AUTO_MAP,
  chain,
  node,
  pick,
  sendStep,
  step,
  VERSION_3,
  VERSION_5,
} from '../support/workflows';
import { openBrowser, screenshot } from './browser';

const stack = useStack();
const ANY_HOUR = { sendingHours: '00:00-24:00' };
let browser;
let page;
let editor;

beforeAll(async () => {
  ({ browser, page } = await openBrowser(stack));
  editor = new Editor(page, stack.n8n.url);
});
afterEach(() => screenshot(page, `banners, ${expect.getState().currentTestName.slice(0, 40)}`));
afterAll(() => browser?.close());

/** Opens a step that is fed these rows, and gives its workflow's ID. */
async function openStep(own, rows = [{}]) {
  const nodes = [node('Start', 'n8n-nodes-base.manualTrigger', {}), { ...own, position: [240, 0] }];
  const pinData = { Start: rows.map((json) => ({ json })) };
  const settings = { timezone: 'Australia/Sydney' };
  const workflow = { name: own.id, nodes, connections: chain(nodes), pinData, settings };
  const { id } = await stack.api.createWorkflow(workflow, stack.credential);
  await editor.open(id);
  await editor.openNode('Step');
  return id;
}

const execute = () => editor.part('node-execute-button').first().click();

async function bannersAfterRun() {
  await execute();
  const banners = editor.part('output-panel').getByRole('alert');
  await banners.first().waitFor();
  return (await banners.allInnerTexts()).map((words) => words.trim());
}

const ROWS = [
  { to: '+61491570156', words: 'Hi undefined' },
  { to: '0491 570', words: 'Hi Sam' },
  { to: '+61491570157', words: 'Hi Billie' },
];
const notices = (options) =>
  sendStep(
    {
      purpose: 'notice',
      defaultCountry: 'AU',
      message: '={{ $json.words }}',
      safeguards: ANY_HOUR,
      options: { reference: '={{ $json.order }}', ...options },
    },
    VERSION_5,
  );

test.each([
  [true, 'Preview Only'],
  [false, 'send: sms'],
])('with Preview Only at %s, the canvas says %j under the step', async (dryRun, words) => {
  await editor.open(await openStep(notices({ dryRun })));
  const onCanvas = page.locator('[data-test-id="canvas-node"][data-node-name="Step"]');
  await onCanvas.getByText(words).waitFor();
  expect(await onCanvas.innerText()).toContain(words);
});

test('a preview with a bad row shows every row, with its status, number and words in view', async () => {
  await openStep(notices({ dryRun: true }), ROWS);

  expect(await bannersAfterRun()).toEqual([
    expect.stringMatching(/^This is a preview, .* turn off Preview Only/),
    expect.stringMatching(/^A real run would fail at row 2, before it sends .* To: .* On Error/),
    expect.stringContaining('no field "order"'),
    expect.stringContaining('"undefined"'),
  ]);
  const output = editor.part('output-panel');
  await output.locator('[data-test-id="radio-button-table"]').click();
  const headings = (await output.locator('th').allInnerTexts()).map((one) => one.trim());
  expect(headings.filter(Boolean).slice(0, 3)).toEqual(['status', 'phoneNumber', 'message']);
  expect(await output.locator('tbody').first().innerText()).toMatch(
    /ready.*rejected.*would_fail.*ready/s,
  );
  const { x, width } = await output.getByText('Hi Billie').boundingBox();
  expect(x + width).toBeLessThan(page.viewportSize().width);
});

test('the real run fails, names On Error, and gives the warnings', async () => {
  await openStep(notices(), ROWS);
  await execute();

  expect(await editor.part('node-error-message').innerText()).toMatch(/^Row 2: .* set On Error to/);
  expect(await editor.part('node-error-description').innerText()).toMatch(
    /no field "order".*Warning for row 1: .*"undefined"/s,
  );
  expect(stack.sandbox.store.texts).toEqual([]);
});

test('reminders with none due say that they are a preview', async () => {
  const eventTime = new Date(Date.now() + 9 * 86_400_000).toISOString();
  const own = { sender: pick('FernCafe'), to: '+61491570156', message: 'See you.', eventTime };
  await openStep(
    step(
      'sms',
      'sendReminders',
      { ...own, leadTime: ['1 day'], options: { dryRun: true } },
      VERSION_5,
    ),
  );

  expect((await bannersAfterRun())[0]).toMatch(/^This is a preview/);
});

test('a sync shows Max Removals only with removal on, keeps its value, and says whom it deleted', async () => {
  const safeguards = { consentField: 'ok' };
  const own = { listId: pick(LIST_ID), fields: AUTO_MAP, safeguards };
  const id = await openStep(step('contact', 'upsert', own, VERSION_5), [
    { phone: '+61491570157', ok: 'no' },
    { phone: '+61491570158', ok: 'yes' },
  ]);
  const limit = editor.part('parameter-input-maxRemovals');
  await editor.part('parameter-input-consentField').waitFor();
  expect(await limit.count()).toBe(0);

  await editor.part('collection-parameter-add').first().click();
  await page
    .getByText('Remove Contacts Without Consent', { exact: true })
    .locator('visible=true')
    .click();
  const removal = editor.part('parameter-input-removeWithoutConsent').getByRole('switch');
  await removal.waitFor({ state: 'attached' });
  if (!(await removal.isChecked())) await removal.locator('..').click();
  expect(await limit.locator('input').inputValue()).toBe('50');
  await limit.locator('input').fill('7');
  await limit.locator('input').blur();

  expect(await bannersAfterRun()).toContain(
    'Deleted 1 contact without consent, from every list: +61491570157.',
  );
  const saved = await stack.api.call('GET', `/workflows/${id}`);
  expect(saved.nodes.at(-1).parameters.maxRemovals).toBe(7);
  await editor.open(id);
  await editor.openNode('Step');
  expect(await limit.locator('input').inputValue()).toBe('7');
});

test('a stored sync of version 3 shows its Max Removals once, among the safeguards', async () => {
  const safeguards = { consentField: 'ok', removeWithoutConsent: true, maxRemovals: 7 };
  await openStep(
    step('contact', 'upsert', { listId: pick(LIST_ID), fields: AUTO_MAP, safeguards }, VERSION_3),
  );

  // It fails if there are two.
  expect(await editor.part('parameter-input-maxRemovals').locator('input').inputValue()).toBe('7');
});

test('Remove from Do Not Text says that it found nobody', async () => {
  await openStep(
    step('contact', 'removeFromDoNotText', { phoneNumber: '+61491570110' }, VERSION_5),
  );

  expect(await bannersAfterRun()).toEqual([expect.stringMatching(/^Not found on Do Not Text/)]);
});

test("a campaign's preview says that Do Not Text would stop it", async () => {
  await addAllToDoNotText(startRun(clientFor(stack.sandbox)), [{ phoneNumber: '+61491570156' }]);
  await openStep(
    step('campaign', 'preview', { campaignId: pick(1), safeguards: ANY_HOUR }, VERSION_5),
  );

  expect((await bannersAfterRun()).slice(0, 2)).toEqual([
    'This is a preview, and nothing was sent or changed.',
    expect.stringMatching(/^A real run would not send this campaign\. .*\+61491570156/),
  ]);
});
