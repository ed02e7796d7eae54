import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DateTime } from 'luxon';
import { createAppTester } from 'zapier-platform-core';
import { ROOT, waitFor } from '../../../scripts/lib/shell';
import { app } from '../../../zapier/app';
import { contactsIn, phone, textedNumbers, times } from '../../support/data';
import { testEveryNo } from '../../support/every-no';
import { inThreeHours } from '../../support/purposes';
import { useStack } from '../support/stack';
import {
  AUTO_MAP,
  callWebhook,
  pick,
  rowsWorkflow,
  runRows,
  sendStep,
  step,
  VERSION_3,
  VERSION_4,
  VERSION_5,
} from '../support/workflows';

const stack = useStack();
const [KIM, SAM] = [phone(0), phone(1)];
const BOTH = [{ to: KIM }, { to: SAM }];
const statuses = (...outputs) => outputs.flat().map(({ status }) => status);

async function zap(key, inputData) {
  process.env.SENTLYPLUS_BASE_URL = stack.sandbox.url;
  const [tester, keys] = [
    createAppTester(app),
    { consumer_key: 'sandbox-key', consumer_secret: 'sandbox-secret' },
  ];
  const token = await tester(app.authentication.sessionConfig.perform, { authData: keys });
  return tester(app.creates[key].operation.perform, { authData: { ...keys, ...token }, inputData });
}

test('one workflow adds a number, and every other step then leaves that person alone', async () => {
  const { sandbox } = stack;
  const [guests, fresh] = ['Guests', 'Fresh'].map((name) => sandbox.store.addList(name));
  for (const number of [KIM, SAM]) guests.add(new Map([[guests.mobile, number]]));
  const sender = pick('FernCafe');

  const add = step(
    'contact',
    'addToDoNotText',
    { phoneNumber: '={{ $json.to }}', defaultCountry: 'AU' },
    VERSION_4,
  );
  const added = await runRows(stack, add, [{ to: 'unknown' }, { to: '0412 000 001' }]);
  expect(added.error.message).toMatch(/Row 1: Phone Number.* 1 rejected, 1 added/);

  expect(statuses((await runRows(stack, sendStep(), BOTH)).output())).toEqual(['sent', 'skipped']);

  const eventTime = DateTime.now().plus({ hours: 3 }).toISO();
  const booking = { sender, to: '={{ $json.to }}', message: 'Soon', eventTime, leadTime: '1 day' };
  const remind = step(
    'sms',
    'sendReminders',
    { ...booking, sendingHours: '00:00-24:00' },
    VERSION_3,
  );
  const reminded = await runRows(stack, remind, BOTH);
  expect(statuses(reminded.output(), reminded.output('Step', 1))).toEqual(['sent', 'skipped']);

  const offer = { listId: pick(guests.id), sender, message: 'Cake' };
  const refused = await runRows(stack, step('campaign', 'sendToList', offer));
  expect(refused.error.message).toContain(`1 contact who said no to such texts: ${SAM}`);

  const sync = step('contact', 'upsert', { listId: pick(fresh.id), fields: AUTO_MAP });
  const synced = await runRows(stack, sync, [{ mobile: KIM }, { mobile: SAM }]);
  expect(synced.output()).toMatchObject([
    { status: 'created' },
    { status: 'skipped', reason: expect.stringMatching(/^Do Not Text/) },
  ]);

  expect(await zap('send_sms', { sender_id: 'FernCafe', to: SAM, message: 'Hi' })).toMatchObject({
    status: 'skipped',
  });

  const removing = {
    ...offer,
    safeguards: { removeOptedOut: true },
    options: { checkCredits: false },
  };
  const sent = await runRows(stack, step('campaign', 'sendToList', removing, VERSION_4));
  expect(sent.output()).toMatchObject([{ removedContacts: [SAM] }]);
  sandbox.advance(5);
  expect(textedNumbers(sandbox)).toEqual([KIM, KIM, KIM]);
});

test("the example's form records a no, and deletes the person's contact", async () => {
  const { api, credential, n8n, sandbox } = stack;
  const example = JSON.parse(readFileSync(join(ROOT, 'examples/stop-texting.json'), 'utf8'));
  await api.activate((await api.createWorkflow(example, credential)).id);
  const body = new FormData();
  body.set('field-0', '0491 570 156');
  body.set('field-1', 'Phoned the desk');
  await callWebhook(
    `${n8n.url}/form/${example.nodes.find(({ webhookId }) => webhookId).parameters.options.path}`,
    { method: 'POST', body },
  );
  await waitFor('the removal', () => !contactsIn(sandbox)['crm-1']);

  const found = await runRows(
    stack,
    step('contact', 'getDoNotText', { phoneNumber: '+61491570156' }, VERSION_4),
  );
  expect(found.output()).toMatchObject([
    { holdsBack: 'all', reason: 'Asked for no texts: Phoned the desk' },
  ]);
});

describe('with new nodes', () => {
  beforeEach(() => stack.sandbox.store.lists.clear());

  const sending = (resource, operation, { sendingHours, listId, bookingId, ...values }, more) => [
    resource,
    operation,
    {
      ...{ sender: pick('FernCafe'), ...values, ...more },
      ...(listId && { listId: pick(listId) }),
      options: { sendingHours, checkCredits: false, ...(bookingId && { bookingId }) },
    },
  ];
  const STEPS = {
    text: (values) => sending('sms', 'send', values),
    reminder: (values) =>
      sending('sms', 'sendReminders', values, { eventTime: inThreeHours(), leadTime: '1 day' }),
    campaign: (values) => sending('campaign', 'sendToList', values),
    sync: ({ listId, noStops }) => [
      'contact',
      'upsert',
      {
        ...{ listId: pick(listId), fields: AUTO_MAP, customIdField: 'customId' },
        safeguards: { consentField: 'consent', ...(noStops && { noStops }) },
      },
    ],
    add: (values) => ['contact', 'addToDoNotText', values],
    remove: (values) => ['contact', 'removeFromDoNotText', values],
  };

  testEveryNo({
    sandboxOf: () => stack.sandbox,
    async perform(operation, values) {
      const node = step(...STEPS[operation](values), VERSION_5);
      const workflow = await rowsWorkflow(stack, [node], {
        settings: { timezone: 'Australia/Sydney' },
      });
      return (await workflow.run([values])).output()[0];
    },
  });

  test('an export of 5,000 rows is added in one step, also those whose Note fails', async () => {
    const values = {
      phoneNumber: '={{ $json.to }}',
      stops: '={{ $json.kind }}',
      note: '={{ $json.to.endsWith("4999") ? $json.to.toDateTime() : "import" }}',
    };
    const rows = times(5_000, (index) => ({
      to: phone(index),
      kind: index % 2 ? 'all' : 'Offers',
    }));
    stack.sandbox.requests = [];
    const run = await runRows(stack, step('contact', 'addToDoNotText', values, VERSION_5), rows);

    expect(statuses(run.output())).toEqual(times(5_000, () => 'added'));
    expect(run.output().slice(-2)).toMatchObject([
      { holdsBack: 'skip_opted_out', reason: 'Asked for no offers: import' },
      { holdsBack: 'all', warning: expect.stringMatching(/^Note: the expression failed/) },
    ]);
    expect(stack.sandbox.requests.length).toBeLessThanOrEqual(100);
  });
});
