import { DateTime } from 'luxon';
import { waitFor } from '../../../scripts/lib/shell';
import { credentialFor } from '../../../scripts/lib/stack';
import { FORM_PATH, loadExamples } from '../../../scripts/n8n/examples';
import { contactsIn, LIST_ID } from '../../support/data';
import { zoneAt } from '../../support/purposes';
import { useStack } from '../support/stack';
import { clientFor, deliveryTrigger, pollTrigger, storedState } from '../support/triggers';
import {
  AUTO_MAP,
  chain,
  VERSION_3,
  VERSION_4,
  node,
  pick,
  sendStep,
  step,
} from '../support/workflows';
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

/** Opens a step that follows a manual trigger. */
async function openStep(own, settings) {
  const nodes = [node('Start', 'n8n-nodes-base.manualTrigger', {}), { ...own, position: [240, 0] }];
  const workflow = { name: own.id, nodes, connections: chain(nodes), settings };
  await openWorkflow((await stack.api.createWorkflow(workflow, await saveCredential())).id, 'Step');
}

async function formLabels() {
  const labels = await byId('node-parameters').locator('label:visible').allInnerTexts();
  const form = labels.map((label) => label.split('\n')[0]);
  return form.slice(form.indexOf('Operation') + 1);
}

async function addAction(name) {
  await saveCredential();
  await page.goto(`${stack.n8n.url}/workflow/new`);
  await byId('canvas-plus-button').click();
  await byId('node-creator-search-bar').fill('sently');
  await byId('item-iterator-item').filter({ hasText: 'SentlyPlus' }).first().click();
  await shown('Actions (').click();
  // The package's description starts with an action's name too.
  await page.getByText(name, { exact: true }).locator('visible=true').first().click();
}

const optionNamed = (label) =>
  page.getByRole('option').getByText(label, { exact: true }).locator('visible=true');

async function choose(name, label, shot) {
  await field(name).click();
  await optionNamed(label).click();
  await screenshot(page, shot);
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
  await shown('Create or update contact').click();

  await shown(/Set up credential|Connect to SentlyPlus/i).click();
  await field('consumerKey').locator('input').fill('sandbox-key');
  expect(await field('consumerKey').locator('input').getAttribute('type')).toBe('password');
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

describe('the examples', () => {
  let ids;
  beforeAll(async () => {
    ids = await loadExamples({ ...stack, credential: await saveCredential() });
  });
  const section = (name) => page.getByRole('region', { name });

  async function fillInForm(name, mobile) {
    await page.goto(stack.n8n.url + FORM_PATH);
    await page.getByLabel('Name').fill(name);
    await page.getByLabel('Mobile').fill(mobile);
    await page.getByRole('button', { name: 'Submit' }).click();
  }

  test('the form says what to fix about a bad number', async () => {
    await fillInForm('Zoe', '0491 570');
    await shown('enter one Australian mobile number').waitFor();
    await screenshot(page, '08-form');

    expect(stack.sandbox.store.texts).toEqual([]);
  });

  test("clicks on the sandbox's page fail a text and opt a reader out, and the examples fire", async () => {
    const { sandbox } = stack;
    sandbox.settings.jobStepMs = 20;
    await waitFor('the baseline', () => storedState(stack, ids['opt-outs-to-crm']));
    await fillInForm('Zoe', '0491 570 110');
    await shown('your welcome text is on its way').waitFor();
    await clientFor(sandbox).contacts.update('crm-2', { 'First Name': '<b>Billie</b>' });

    await page.goto(sandbox.url);
    await section('Pretend CRM: texts').getByText('delivered').waitFor();
    await section('Texts').first().getByRole('button', { name: 'Fail' }).click();
    await section('Pretend CRM: texts').getByText('failed').waitFor();
    await section('Campaigns').getByRole('button', { name: 'Send now' }).click();
    const size = Object.keys(contactsIn(sandbox)).length;
    await section('Jobs')
      .getByRole('row', { name: new RegExp(`Welcome .* ${size} ${size - 1} 1 1 completed`) })
      .waitFor();
    const text = page.getByRole('row', { name: 'Welcome to Fern Cafe, <b>Billie</b>!' });
    await text.getByRole('button', { name: 'Opt out' }).click();
    await section('Pretend CRM: contacts').getByText('crm-2').waitFor({ timeout: 90_000 });
    await page.setViewportSize({ width: 1440, height: 1400 });
    await screenshot(page, '09-sandbox');
    await page.setViewportSize({ width: 1440, height: 900 });

    expect(sandbox.crm.find('contacts', 'crm-2')).toMatchObject({ smsConsent: 'no' });
    expect(await section('List: Customers').innerText()).toMatch(/<b>Billie<\/b>.*opted out/);
    expect(await page.locator('b').count()).toBe(0);
  });

  test('each opens with its note, and with no node that needs attention', async () => {
    for (const [name, id] of Object.entries(ids)) {
      await page.goto(`${stack.n8n.url}/workflow/${id}`);
      await shown('Change:').waitFor();
      await byId('zoom-to-fit').click();
      await screenshot(page, `example ${name}`);
      expect([name, await byId('node-issues').count()]).toEqual([name, 0]);
    }
  });

  test('their nodes show what was chosen', async () => {
    await openWorkflow(ids['form-to-sms'], 'Send SMS');
    await shown('Daily Limit').scrollIntoViewIfNeeded();
    await screenshot(page, '10-safeguards');
    await pickFromList('sender', 'NewBrand (not approved)', '10-senders');
    await openWorkflow(ids['crm-to-list'], 'Sync Contacts');
    await shown('Consent Field').waitFor();
    await screenshot(page, '11-auto-map');

    expect(await byId('node-parameters').innerText()).toContain('Custom ID Field');
  });
});

test('a new Send node is of the newest version, and has a short form that says what its purpose turns on', async () => {
  await addAction('Send SMS');
  await shown('Safeguards').waitFor();
  await screenshot(page, '11-send');

  expect(await formLabels()).toEqual([
    'Purpose',
    'Sender',
    'To',
    'Default Country',
    'Message',
    'Send Once Key',
    'More Safeguards',
    'Options',
  ]);
  const lines = () => byId('node-parameters').getByRole('alert').allInnerTexts();
  expect(await lines()).toEqual([]);
  for (const purpose of ['Offer', 'Notice', 'Alert']) {
    await choose('purpose', purpose, `11-send, ${purpose}`);
    expect(await lines()).toEqual([expect.stringMatching(`^An? ${purpose.toLowerCase()} `)]);
  }
  await field('operation').click();
  await shown('Get Delivery').waitFor();
  expect(await optionNamed('Preview').count()).toBe(0);
  await page.keyboard.press('Tab');
  await byId('tab-settings').click();
  await shown('node version 5').waitFor();
});

test.each([
  [4, { skipOptedOut: false, mobileOnly: false, sendingHours: '09:00-20:00' }, {}],
  [5, { purpose: 'notice' }, { mobileOnly: false, sendingHours: '09:00-20:00' }],
  [5, { purpose: 'alert' }, { mobileOnly: true, sendingHours: '00:00-24:00' }],
])(
  'version %i goes from Send to Send Reminders and back, and keeps %j and all else that both have',
  async (typeVersion, main, safeguards) => {
    const shared = {
      ...main,
      to: '+61491570156',
      defaultCountry: 'AU',
      message: 'See you.',
      safeguards: {
        ...safeguards,
        allowedCountries: ['AU'],
        maxRecipients: 7,
        dailyLimit: 9,
        maxSegments: 2,
        recipientTimeZone: zoneAt(13),
      },
      options: {
        dryRun: true,
        checkCredits: false,
        unsubscribeLink: true,
        reference: 'r-1',
        waitSeconds: 5,
      },
    };
    await openStep(sendStep(shared, { typeVersion }));
    await choose('operation', 'Send Reminders', '11-switched');
    await field('eventTime').waitFor();
    await choose('operation', 'Send', '11-switched back');
    await field('eventTime').waitFor({ state: 'hidden' });

    const started = page.waitForRequest(/\/rest\/workflows\/\w+\/run/);
    await byId('node-execute-button').first().click();
    const [, id] = /workflows\/(\w+)\/run/.exec((await started).url());
    await byId('output-panel').getByText('This is a preview').waitFor();
    await screenshot(page, '11-preview');
    const saved = await stack.api.call('GET', `/workflows/${id}`);

    expect(saved.versionCounter).toBeGreaterThan(1);
    expect(saved.nodes.find(({ name }) => name === 'Step').parameters).toMatchObject(shared);
    expect(stack.sandbox.store.jobs.size).toBe(0);
  },
);

test.each([
  ['Send reminders', 'Notice'],
  ['Send follow-ups', 'Offer'],
  ['Send on change', 'Alert'],
  ['Send campaign to list', 'Offer'],
])('"%s" starts with the purpose %s', async (action, purpose) => {
  await addAction(action);
  await shown(new RegExp(`An? ${purpose.toLowerCase()} `)).waitFor();
  await screenshot(page, `11-${action}`);

  expect(await field('purpose').locator('input').inputValue()).toBe(purpose);
});

test('Add to Do Not Text has five fields', async () => {
  await openStep(step('contact', 'addToDoNotText', {}, VERSION_4));
  await shown('Remove From Lists').waitFor();
  await screenshot(page, '11-do-not-text');

  expect(await formLabels()).toEqual([
    'Phone Number',
    'Default Country',
    'Stops',
    'Note',
    'Remove From Lists',
  ]);
});

test('a stored Send node of version 2 keeps its form', async () => {
  await openStep(sendStep({}, { typeVersion: 2 }));
  await shown('Safeguards').waitFor();
  await screenshot(page, '11-send, v2');

  expect(await formLabels()).toEqual([
    'Sender',
    'To',
    'Default Country',
    'Message',
    'Safeguards',
    'Options',
  ]);
});

test.each([
  [2, false],
  [3, true],
])('the Contact form of version %i asks for the Custom ID Field: %s', async (typeVersion, asks) => {
  await openStep(
    step('contact', 'upsert', { listId: pick(LIST_ID), fields: AUTO_MAP }, { typeVersion }),
  );
  await shown('Mapping Column Mode').waitFor();
  await screenshot(page, `11-contact, v${typeVersion}`);

  expect((await formLabels()).includes('Custom ID Field')).toBe(asks);
});

test('a second click on Execute step shows why nothing went, beside the field that changes it', async () => {
  const sendAt = `${DateTime.now().setZone('Asia/Tokyo').plus({ days: 1 }).toISODate()}T09:00:00`;
  await openStep(sendStep({ to: '+61491570156', options: { sendAt } }, VERSION_3), {
    timezone: 'Asia/Tokyo',
  });
  const execute = () => byId('node-execute-button').first().click();
  const banner = (words) => byId('output-panel').getByRole('alert').filter({ hasText: words });
  async function expectInView(element) {
    const { x, y, width, height } = await element.boundingBox();
    const viewport = page.viewportSize();
    expect(
      Math.min(x, y, viewport.width - x - width, viewport.height - y - height),
    ).toBeGreaterThanOrEqual(0);
  }

  await execute();
  await expectInView(banner(/will go on .* 09:00 \(Asia\/Tokyo\)/));
  await screenshot(page, '11-scheduled');
  await execute();
  await expectInView(banner(/Skipped: 1\. .*Repeat Window/));
  await expectInView(field('repeatWindowMinutes'));
  await screenshot(page, '11-skipped');
  expect(stack.sandbox.store.jobs.size).toBe(1);

  await field('repeatWindowMinutes').locator('input').fill('0');
  await field('repeatWindowMinutes').locator('input').blur();
  await execute();
  await banner('will go on').waitFor();
  expect(stack.sandbox.store.jobs.size).toBe(2);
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
  await openStep(sendStep({ to: '+61491570156, <b>none</b>, +65 8388' }));
  await byId('node-execute-button').first().click();
  const description = await byId('node-error-description').innerText();
  await screenshot(page, '14-errors');

  expect(description).toContain('For recipient 2: To: "<b>none</b>" is not a phone number');
  expect(await page.locator('b', { hasText: 'none' }).count()).toBe(0);
});

test('the picker describes the whole package, and a new Get Delivery comes mapped', async () => {
  await saveCredential();
  await page.goto(`${stack.n8n.url}/workflow/new`);
  await byId('canvas-plus-button').click();
  await byId('node-creator-search-bar').fill('sently');
  await byId('item-iterator-item').filter({ hasText: 'SentlyPlus' }).first().click();
  await shown('Send SMS, manage contacts and campaigns').waitFor();
  await shown('Actions (').click();
  await shown('Get SMS delivery').click();
  await shown('$json.phoneNumber').waitFor();
  await screenshot(page, 'get-delivery');

  expect(await field('jobId').innerText()).toContain('$json.jobId');
});
