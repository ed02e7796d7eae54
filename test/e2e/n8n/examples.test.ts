import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { loadExamples, readExample, submitForm } from '../../../scripts/n8n/examples';
import { contactsIn, LIST_ID } from '../../support/data';
import { startServer } from '../../support/servers';
import { useStack } from '../support/stack';
import { clientFor, storedState } from '../support/triggers';
import { callWebhook, executionsOf, postJson, runByHand, turnOn } from '../support/workflows';

const stack = useStack();
let ids;

beforeAll(async () => {
  ids = await loadExamples(stack.api, stack.credential);
});

test('loading them again adds nothing', async () => {
  expect(await loadExamples(stack.api, stack.credential)).toEqual(ids);
  expect(await stack.api.call('GET', '/workflows')).toHaveLength(5);
});

test('form to SMS', async () => {
  await submitForm(stack.n8n.url, 'Zoë', '0491 570 156');
  await executionsOf(stack.api, ids['form-to-sms']);

  expect(stack.sandbox.store.texts).toMatchObject([
    { to: '+61491570156', message: 'Hi Zoë, thanks for signing up to Fern Cafe!' },
  ]);
});

test('campaign to a list', async () => {
  await runByHand(stack.api, ids['campaign-to-list'], 'Start by Hand');
  const [run] = await executionsOf(stack.api, ids['campaign-to-list']);
  stack.sandbox.advance(2);

  expect(run.output('Preview')).toMatchObject([{ recipientCount: 4, totalSegments: 4 }]);
  expect(stack.sandbox.store.texts).toHaveLength(4);
  expect(stack.sandbox.store.texts[0].message).toMatch(/^Hi Alex, cake is half price today\./);
});

test('delivery status and opt-outs back to the CRM', async () => {
  const { sandbox } = stack;
  const crm = await startServer();
  const turnOnWithCrm = async (name) => {
    const { nodes, connections } = JSON.parse(
      JSON.stringify(readExample(name)).replace('https://crm.example.com', crm.url),
    );
    return {
      id: await turnOn(stack, nodes, connections),
      webhookId: nodes.find((node) => node.webhookId)?.webhookId,
    };
  };
  const optOuts = await turnOnWithCrm('opt-outs-to-crm');
  await waitFor('the baseline', () => storedState(stack, optOuts.id));
  const callbackUrl = `${stack.n8n.url}/webhook/${(await turnOnWithCrm('delivery-to-crm')).webhookId}/delivery`;
  await callWebhook(callbackUrl);

  const client = clientFor(sandbox);
  const campaign = (await client.campaigns.getAll())[0];
  await client.campaigns.update(campaign.campaignId, { ...campaign, callbackUrl });
  await client.jobs.schedule(campaign.campaignId);
  sandbox.advance(5);
  await waitFor('the CRM updates', () => crm.requests.length >= 5).finally(crm.close);

  const bodies = (path) =>
    crm.requests.filter(({ url }) => url === path).map(({ body }) => JSON.parse(body));
  expect(
    bodies('/sms-status')
      .map(({ contactId, status }) => `${contactId} ${status}`)
      .sort(),
  ).toEqual(['crm-1 delivered', 'crm-2 delivered', 'crm-3 failed', 'crm-4 delivered']);
  expect(bodies('/sms-opt-outs')).toEqual([
    { contactId: 'crm-4', phoneNumber: TEST_NUMBERS.unsubscribes },
  ]);
});

test('CRM to list', async () => {
  const contacts = [
    { id: 'crm-7', mobile: '0491 570 158', first_name: 'Kim' },
    { id: 'crm-1', mobile: '0491 570 156', first_name: '', visits: '3' },
    { id: 'crm-8', mobile: 'n/a', first_name: 'Lee' },
  ];
  await postJson(`${stack.n8n.url}/webhook/sentlyplus-crm`, { contacts });
  const [run] = await executionsOf(stack.api, ids['crm-to-list']);

  expect(run.output('Synced').map(({ status }) => status)).toEqual(['created', 'updated']);
  expect(run.output('Rows to Fix')).toMatchObject([
    { id: 'crm-8', error: expect.stringContaining('not a phone number') },
  ]);
  expect(contactsIn(stack.sandbox, LIST_ID)).toMatchObject({
    'crm-7': { 'First Name': 'Kim' },
    'crm-1': { 'First Name': 'Alex', Visits: '3' },
  });
});
