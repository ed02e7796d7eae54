import { createHash, randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { addSampleBookings, changeBooking } from '../../../sandbox/calendar';
import { addSamplePeople } from '../../../sandbox/people';
import { addSampleData } from '../../../sandbox/sample-data';
import { startSandbox } from '../../../sandbox/server';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { credentialFor } from '../../../scripts/lib/stack';
import { queryDatabase } from '../../../scripts/n8n/database';
import { FORM_PATH, submitForm } from '../../../scripts/n8n/examples';
import { N8N_URL } from '../../../scripts/release/delivery-story';
import { SANDBOX_PORT } from '../../../scripts/release/memory-rows';
import { MESSAGE, PEOPLE } from '../../../scripts/release/memory-story';
import { writeStaticData } from '../../../scripts/release/static-data';
import { playHalf } from '../../../scripts/release/trigger-story';
import {
  fixture,
  RELEASES,
  RELEASES_WITH_MEMORY,
  restoreDoNotText,
  workflowNames,
} from '../../release/releases';
import { contactsIn, countBy, LIST_ID, phone, requestsTo, textedNumbers } from '../../support/data';
import { startServer } from '../../support/servers';
import { useStack } from '../support/stack';
import { clientFor, pollTrigger, storedState } from '../support/triggers';
import { callWebhook, executionsOf, pick, postJson, runByHand, turnOn } from '../support/workflows';

const stack = useStack();
let sandbox, client, crm, host;

// Stored states name jobs by their IDs, so each test has an account of its own.
async function openAccount(port = 0) {
  sandbox = await startSandbox({ jobStepMs: 0, port });
  addSampleData(sandbox.store);
  client = clientFor(sandbox);
  crm = await startServer();
  const credential = await stack.api.saveCredential(randomUUID(), credentialFor(sandbox));
  host = { api: stack.api, credential };
}
afterEach(async () => {
  for (const { id, active } of await stack.api.call('GET', '/workflows'))
    if (active) await stack.api.call('POST', `/workflows/${id}/deactivate`, {});
  await Promise.all([sandbox.close(), crm.close()]);
});

const hookOf = ({ nodes }) =>
  `${stack.n8n.url}/webhook/${nodes.find((node) => node.webhookId).webhookId}/delivery`;

async function sendCampaign(callbackUrl) {
  const [campaign] = await client.campaigns.getAll();
  await client.campaigns.update(campaign.campaignId, { ...campaign, callbackUrl });
  await client.jobs.schedule(campaign.campaignId);
  sandbox.advance(5);
}

async function crmUpdates(count) {
  await waitFor('the CRM updates', () => crm.requests.length >= count, 200_000);
  return crm.requests.map(({ body }) => JSON.parse(body));
}

const inCrm = (table) => sandbox.crm.tables.get(table) ?? [];

async function runTwice(id, trigger) {
  for (const count of [1, 2]) {
    await runByHand(stack.api, id, trigger);
    await executionsOf(stack.api, id, count);
  }
}

/** How each stored workflow is used, and what it has to do. A new release adds its own. */
const USES = {
  '85bf9f1': {
    async 'form-to-sms'({ id }) {
      const url = `${stack.n8n.url}/form/sentlyplus-sms`;
      await stack.api.activate(id);
      await callWebhook(url);
      const body = new FormData();
      body.set('field-0', 'Zoë');
      body.set('field-1', '0491 570 156');
      await fetch(url, { method: 'POST', body });
      await executionsOf(stack.api, id);

      expect(sandbox.store.texts).toMatchObject([
        { to: '+61491570156', message: 'Hi Zoë, thanks for signing up to Fern Cafe!' },
      ]);
    },

    async 'campaign-to-list'({ id }) {
      await runByHand(stack.api, id, 'Start by Hand');
      const [run] = await executionsOf(stack.api, id);
      sandbox.advance(2);

      expect(run.output('Preview')).toMatchObject([{ recipientCount: 4, totalSegments: 4 }]);
      expect(sandbox.store.texts).toHaveLength(4);
      expect(sandbox.store.texts[0].message).toMatch(/^Hi Alex, cake is half price today\./);
    },

    async 'crm-to-list'({ id }) {
      const contacts = [
        { id: 'crm-7', mobile: '0491 570 158', first_name: 'Kim' },
        { id: 'crm-1', mobile: '0491 570 156', first_name: '', visits: '3' },
        { id: 'crm-8', mobile: 'n/a', first_name: 'Lee' },
      ];
      await stack.api.activate(id);
      await postJson(`${stack.n8n.url}/webhook/sentlyplus-crm`, { contacts });
      const [run] = await executionsOf(stack.api, id);

      expect(run.output('Synced').map(({ status }) => status)).toEqual(['created', 'updated']);
      expect(run.output('Rows to Fix')).toMatchObject([{ id: 'crm-8', error: expect.any(String) }]);
      expect(contactsIn(sandbox)).toMatchObject({
        'crm-7': { 'First Name': 'Kim' },
        'crm-1': { 'First Name': 'Alex', Visits: '3' },
      });
    },

    async 'delivery-to-crm'(workflow) {
      await stack.api.activate(workflow.id);
      await callWebhook(hookOf(workflow));
      await sendCampaign(hookOf(workflow));

      expect(
        (await crmUpdates(4)).map(({ contactId, status }) => `${contactId} ${status}`).sort(),
      ).toEqual(['crm-1 delivered', 'crm-2 delivered', 'crm-3 failed', 'crm-4 delivered']);
    },

    async 'opt-outs-to-crm'({ id }) {
      await stack.api.activate(id);
      await waitFor('the baseline', () => storedState(stack, id));
      await sendCampaign('');

      expect(await crmUpdates(1)).toEqual([
        { contactId: 'crm-4', phoneNumber: TEST_NUMBERS.unsubscribes },
      ]);
    },
  },

  daea716: {
    async 'form-to-sms'({ id }) {
      await stack.api.activate(id);
      await callWebhook(stack.n8n.url + FORM_PATH);
      for (const [index, mobile] of ['0491 570 156', '+61491570156', '+18765550143'].entries()) {
        await submitForm(stack.n8n.url, 'Zoë Brandt', mobile);
        await executionsOf(stack.api, id, index + 1);
      }

      expect(sandbox.store.texts).toMatchObject([
        { to: '+61491570156', message: 'Hi Zoë, thanks for signing up to Fern Cafe!' },
      ]);
    },

    async 'campaign-to-list'({ id }) {
      await runTwice(id, 'Start by Hand');
      // Outside its Sending Hours, the job waits for the morning.
      for (const job of sandbox.store.jobs.values()) job.scheduled = Date.now();
      sandbox.advance(2);

      expect(sandbox.store.texts).toHaveLength(4);
      expect(sandbox.store.texts[0].message).toMatch(/^Hi Alex, cake is half price/);
    },

    async 'appointment-reminders'({ id }) {
      await stack.api.activate(id);
      await runTwice(id, 'Every Morning');
      const body = new FormData();
      body.set('field-0', 'B-1042');
      await callWebhook(`${stack.n8n.url}/form/sentlyplus-cancel`, { method: 'POST', body });
      await executionsOf(stack.api, id, 3);

      expect(inCrm('tasks')).toMatchObject([{ id: 'fix-B-1044' }]);
      expect(
        sandbox.store.texts.map(({ message, status }) => `${message.slice(3, 6)} ${status}`).sort(),
      ).toEqual(['Mei scheduled', 'Pri scheduled', 'Tom cancelled']);
    },

    async 'crm-to-list'({ id }) {
      await runByHand(stack.api, id, 'Every Night');
      const [run] = await executionsOf(stack.api, id);

      expect(countBy(run.output('Synced'), 'status')).toEqual({
        created: 1,
        skipped: 1,
        updated: 1,
      });
      expect(inCrm('tasks')).toMatchObject([{ id: 'fix-crm-9' }]);
      expect(contactsIn(sandbox)['crm-7']).toMatchObject({ 'First Name': 'Kim' });
    },

    async 'delivery-to-crm'(workflow) {
      await stack.api.activate(workflow.id);
      await callWebhook(hookOf(workflow));
      await sendCampaign(hookOf(workflow));
      await executionsOf(stack.api, workflow.id, 4);

      expect(countBy(inCrm('texts'), 'status')).toEqual({ delivered: 3, failed: 1 });
      expect(inCrm('tasks')).toMatchObject([{ task: expect.stringContaining(TEST_NUMBERS.fails) }]);
    },

    async 'opt-outs-to-crm'({ id }) {
      await stack.api.activate(id);
      await waitFor('the baseline', () => storedState(stack, id));
      await sendCampaign('');
      await executionsOf(stack.api, id);

      expect(inCrm('contacts')).toMatchObject([{ id: 'crm-4', smsConsent: 'no' }]);
    },
  },
};

USES['3c1e39c'] = {
  ...USES.daea716,

  async 'appointment-reminders'({ id }) {
    addSampleBookings(sandbox.crm);
    for (const booking of ['B-1041', 'B-1044'])
      changeBooking(sandbox.crm, { action: 'moveSoon', booking });
    sandbox.settings.jobStepMs = 20;
    await runTwice(id, 'Schedule');

    expect(sandbox.store.texts).toMatchObject([{ message: expect.stringMatching(/^Hi Priya/) }]);
    expect(inCrm('tasks')).toMatchObject([{ id: 'fix-B-1044' }]);
  },

  async 'crm-to-list'({ id }) {
    addSamplePeople(sandbox.crm);
    await runByHand(stack.api, id, 'Every Night');
    const [run] = await executionsOf(stack.api, id);

    const statuses = run.output('Sync Contacts').map(({ status }) => status);
    expect(statuses).toEqual(['updated', 'created', 'skipped']);
    expect(inCrm('tasks')).toMatchObject([{ id: 'fix-crm-9' }]);
  },

  async 'delivery-to-crm'(workflow) {
    await stack.api.activate(workflow.id);
    await callWebhook(hookOf(workflow));
    await sendCampaign(hookOf(workflow));
    await executionsOf(stack.api, workflow.id, 4);

    expect(countBy(inCrm('texts'), 'status')).toEqual({ delivered: 3, failed: 1 });
  },

  async 'sms-with-fallback'({ id }) {
    sandbox.settings.jobStepMs = 20;
    await runTwice(id, 'Start by Hand');

    expect(textedNumbers(sandbox).sort()).toEqual(['+61491570156', TEST_NUMBERS.fails]);
    expect(inCrm('tasks')).toMatchObject([{ task: expect.stringContaining(TEST_NUMBERS.fails) }]);
  },
};

USES['35d4c82'] = {
  ...USES['3c1e39c'],

  async 'appointment-reminders'({ id }) {
    addSampleBookings(sandbox.crm);
    changeBooking(sandbox.crm, { action: 'moveSoon', booking: 'B-1041' });
    sandbox.settings.jobStepMs = 20;
    await runTwice(id, 'Schedule');

    expect(sandbox.store.texts).toMatchObject([{ message: expect.stringMatching(/^Hi Priya/) }]);
  },

  async 'stop-texting'({ id }) {
    const url = `${stack.n8n.url}/form/sentlyplus-stop`;
    await stack.api.activate(id);
    await callWebhook(url);
    const body = new FormData();
    body.set('field-0', '0491 570 156');
    body.set('field-1', 'By phone');
    await fetch(url, { method: 'POST', body });
    const [run] = await executionsOf(stack.api, id);

    expect(run.output('Add to Do Not Text')).toMatchObject([
      { status: 'added', phoneNumber: '+61491570156' },
    ]);
    expect(contactsIn(sandbox)).not.toHaveProperty('crm-1');
  },
};

describe.each(RELEASES)('release %s', (release) => {
  beforeEach(() => openAccount());

  test.each(workflowNames(release))('the stored workflow %s still runs', async (name) => {
    const use = USES[release]?.[name];
    if (!use) throw new Error(`Add ${name} of ${release} to USES.`);
    const stored = JSON.stringify(fixture(release, `workflows/${name}`));
    const workflow = JSON.parse(
      stored
        .replaceAll('https://crm.example.com', crm.url)
        .replaceAll('http://127.0.0.1:4010/', `${sandbox.url}/`)
        .replaceAll('http://127.0.0.1:5678/', `${stack.n8n.url}/`)
        // A reminder does not wait for the morning, and this test runs at any hour.
        .replace(/("sendReminders".*"sendingHours":)"09:00-20:00"/, '$1"00:00-24:00"'),
    );

    await use({ ...workflow, id: (await host.api.createWorkflow(workflow, host.credential)).id });
  });

  test('after an update, stored trigger state loses no event and repeats none', async () => {
    const { api, userFolder } = stack;
    const eventIds = async (id) =>
      (await executionsOf(api, id, 0)).flatMap((run) =>
        run.output('Trigger').map(({ eventId }) => eventId),
      );
    const polls = [];
    for (const [event, stored] of Object.entries(fixture(release, 'triggers'))) {
      // Each poll waits for a minute, so a state that two releases stored alike is tried once.
      const isAlike = (other) => isDeepStrictEqual(fixture(other, 'triggers')[event], stored);
      if (RELEASES.find(isAlike) !== release) continue;
      const settings = { listId: pick(LIST_ID), statuses: [], includeUnsubscribes: true };
      const id = await turnOn(host, [pollTrigger(event, settings)]);
      await waitFor('the baseline', () => storedState(stack, id));
      polls.push({ event, id, ...stored });
    }
    const deliveries = Object.values(fixture(release, 'delivery'));
    for (const { workflow } of deliveries) {
      expect((await api.createWorkflow(workflow, host.credential)).id).toBe(workflow.id);
      await api.activate(workflow.id);
    }
    const [campaign] = sandbox.store.visibleCampaigns();
    const url = await waitFor('the attachment', () => campaign.callbackUrl);
    expect(deliveries.map(({ workflow }) => hookOf(workflow))).toContain(url);

    // The release's state takes the place of the baseline, which knows neither half of the story.
    await stack.restart(async () => {
      const account = createHash('sha256')
        .update(`${sandbox.url}/api ${sandbox.settings.consumerKey}`)
        .digest('base64url')
        .slice(0, 12);
      for (const { id, state } of polls) {
        const scope = state.scope.replace('ACCOUNT', account);
        await writeStaticData(userFolder, id, { 'node:Trigger': { state: { ...state, scope } } });
      }
      for (const { workflow, staticData } of deliveries) {
        const saved = JSON.stringify(staticData).replaceAll(N8N_URL, stack.n8n.url);
        await writeStaticData(userFolder, workflow.id, JSON.parse(saved));
      }
      campaign.callbackUrl = null;
      for (const half of [1, 2]) await playHalf({ sandbox, client }, half);
      campaign.callbackUrl = url;
      sandbox.requests = [];
    });

    expect(deliveries.flatMap(({ callbacks }) => callbacks)).not.toEqual([]);
    for (const { workflow, callbacks } of deliveries) {
      for (const query of [...callbacks, 'jobid=2&status=3&smsid=CRM-2'])
        expect((await callWebhook(`${hookOf(workflow)}?${query}`)).status).toBe(200);
    }
    for (const { event, id, laterEventIds } of polls) {
      await executionsOf(api, id, 1);
      expect([event, await eventIds(id)]).toEqual([event, laterEventIds]);
    }
    for (const { workflow } of deliveries) {
      await executionsOf(api, workflow.id, 1);
      expect(await eventIds(workflow.id)).toEqual(['2-crm-2-delivered']);
    }

    // The campaign's trigger knows that it is attached.
    expect(requestsTo(sandbox, 'PUT campaign')).toEqual([]);
  });
});

// Windows and the Daily Limit have run out since these rows were stored. test/release sets the clock back for them.
describe.each(RELEASES_WITH_MEMORY)("what %s left in n8n's database", (release) => {
  beforeEach(() => openAccount(SANDBOX_PORT));

  const stored = fixture(release, 'memory-rows');
  const statusesOf = (run) => run.output().map((json) => (json.details ?? json).status);

  async function restore(name) {
    const { workflow, rows } = stored[name];
    await stack.api.createWorkflow(workflow, host.credential);
    const [{ free }] = await queryDatabase(
      stack,
      'select coalesce(max(id), 0) + 1 as free from execution_entity',
    );
    const renumbered = { execution_entity: { id: free }, execution_data: { executionId: free } };
    for (const [table, tableRows] of Object.entries(rows)) {
      for (const row of tableRows.map((one) => ({ ...one, ...renumbered[table] }))) {
        const columns = Object.keys(row);
        const sql = `insert into ${table} ("${columns.join('","')}") values (${columns.map(() => '?')})`;
        await queryDatabase(stack, sql, ...Object.values(row));
      }
    }
    await stack.api.activate(workflow.id);
    return workflow.id;
  }

  test.each([
    ['key', ['skipped', 'skipped', 'skipped', 'sent']],
    ['keyAndWindow', ['skipped', 'skipped', 'skipped', 'sent']],
    ['keyInDoubt', ['unknown', 'unknown', 'unknown', 'sent']],
    ['optOut', ['skipped', 'skipped', 'skipped', 'sent']],
    ['campaignKey', ['skipped']],
  ])('holds back what it held back: %s', async (name, statuses) => {
    const id = await restore(name);
    if (name === 'optOut') restoreDoNotText(release, sandbox);
    const to = [...PEOPLE, phone(0)].join();
    await postJson(`${stack.n8n.url}/webhook/${name}`, { to, message: `${MESSAGE} Again.` });
    const [run] = await executionsOf(stack.api, id);
    sandbox.advance(2);

    expect(statusesOf(run)).toEqual(statuses);
    expect(textedNumbers(sandbox)).toEqual(statuses.includes('sent') ? [phone(0)] : []);
  });

  test.each(['retry', 'campaignRetry'])('holds back a second Retry: %s', async (name) => {
    const id = await restore(name);
    const [failed] = await executionsOf(stack.api, id);
    await stack.api.call('POST', `/executions/${failed.id}/retry`, { loadWorkflow: true });
    const [, retried] = await executionsOf(stack.api, id, 2);

    expect([...new Set(statusesOf(retried))]).toEqual(['skipped']);
    expect(sandbox.store.jobs.size).toBe(0);
  });
});
