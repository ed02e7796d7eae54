import { DateTime } from 'luxon';
import { addSampleBookings } from '../../../sandbox/calendar';
import { addSamplePeople } from '../../../sandbox/people';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { loadExamples, readExample, submitForm } from '../../../scripts/n8n/examples';
import { contactsIn, countBy, LIST_ID, phone, textedNumbers, times } from '../../support/data';
import { useStack } from '../support/stack';
import { storedState } from '../support/triggers';
import {
  isOver,
  listExecutions,
  pick,
  postJson,
  readExecution,
  rowsWorkflow,
  runByHand,
  sendStep,
  step,
  to,
  VERSION_5,
} from '../support/workflows';

const stack = useStack();
let ids;

beforeAll(async () => {
  ids = await loadExamples(stack);
});
beforeEach(() => stack.sandbox.crm.tables.clear());

const inCrm = (table) => stack.sandbox.crm.tables.get(table) ?? [];
const crmIsDown = () =>
  stack.sandbox.faults.add({ kind: 'serverError', endpoint: 'crm', times: 99 });

/** The executions of an example that `start` brings about. */
async function runsOf(name, start, count = 1) {
  const before = (await listExecutions(stack.api, ids[name])).length;
  await start();
  const ended = async () => {
    const runs = (await listExecutions(stack.api, ids[name])).slice(before);
    return runs.length >= count && runs.every(isOver) && runs;
  };
  const runs = [];
  for (const { id } of await waitFor(`${count} runs of ${name}`, ended, 600_000))
    runs.push(await readExecution(stack.api, id));
  return runs;
}

const byHand = async (name, trigger) =>
  (await runsOf(name, () => runByHand(stack.api, ids[name], trigger)))[0];
const lastNodeOf = ({ runData }) => Object.keys(runData).at(-1);

test('loading them again adds nothing', async () => {
  expect(await loadExamples(stack)).toEqual(ids);
  expect(await stack.api.call('GET', '/workflows')).toHaveLength(16);
});

test('each delivery report is written back, and a CRM that is down is an error', async () => {
  const { sandbox, n8n } = stack;
  await runsOf('form-to-sms', () => submitForm(n8n.url, 'Zoë Brandt', '0491 570 156'));
  const [text] = sandbox.store.texts;
  expect(text).toMatchObject({
    to: '+61491570156',
    message: 'Hi Zoë, thanks for signing up to Fern Cafe!',
  });

  await runsOf('delivery-to-crm', () => sandbox.advance(5));
  expect(inCrm('texts')).toMatchObject([
    { reference: 'welcome', phone: text.to, status: 'delivered' },
  ]);
  await runsOf('delivery-to-crm', () => sandbox.failText(text));
  expect(inCrm('texts')).toMatchObject([{ status: 'failed' }]);

  await runsOf('form-to-sms', () => submitForm(n8n.url, 'Kim', '0491 570 157'));
  crmIsDown();
  const [failed] = await runsOf('delivery-to-crm', () => sandbox.advance(5));
  expect([failed.status, lastNodeOf(failed)]).toEqual(['error', 'Save Status']);
});

test('300 posts to the form text only allowed mobiles, each once, with no link, and within its limit', async () => {
  const BAD = [
    '+18765550143',
    '+449098790123',
    '+881612345678',
    '1900 654 321',
    '(02) 5550 1234',
    `${phone(900)}, ${phone(901)}`,
  ];
  const mobile = (index) => phone(index % 10 === 1 ? 2 : index);
  const posts = times(300, (index) =>
    index % 10 === 0 ? BAD[(index / 10) % BAD.length] : mobile(index),
  );
  const post = async () => {
    for (let first = 0; first < posts.length; first += 20)
      await Promise.all(
        posts
          .slice(first, first + 20)
          .map((to) => submitForm(stack.n8n.url, 'win.example/prize now', to)),
      );
  };
  const runs = await runsOf('form-to-sms', post, 300);

  // The test above used two of the day's 200.
  const texted = textedNumbers(stack.sandbox);
  expect(new Set(texted).size).toBe(texted.length);
  expect(texted).toHaveLength(198);
  expect(texted.filter((number) => !times(300, mobile).includes(number))).toEqual([]);
  expect(countBy(stack.sandbox.store.texts, 'message')).toEqual({
    'Hi there, thanks for signing up to Fern Cafe!': 198,
  });
  const endings = runs.map((run) => ({ ending: lastNodeOf(run) }));
  // 30 bad numbers, and 42 past the limit.
  expect(countBy(endings, 'ending')).toEqual({ 'Thank You': 228, 'No Text': 72 });
});

test('the campaign goes once, and a refusal is an error', async () => {
  const { sandbox } = stack;
  sandbox.store.identities[0].approved = false;
  const refused = await byHand('campaign-to-list', 'Start by Hand');
  sandbox.store.identities[0].approved = true;
  expect(refused.error.message).toMatch(/not approved/);

  await byHand('campaign-to-list', 'Start by Hand');
  expect((await byHand('campaign-to-list', 'Start by Hand')).output('Send to List')).toMatchObject([
    { skipped: true },
  ]);
  expect([...sandbox.store.jobs.values()]).toMatchObject([{ listId: LIST_ID }]);
});

test('reminders follow the bookings that are moved and removed on the page, and a bad row fails the run', async () => {
  const { sandbox } = stack;
  let lastRun;
  const press = (action, booking) =>
    postJson(`${sandbox.url}/click`, { action, booking: `B-${booking}` });
  const remind = async () => {
    lastRun = await byHand('appointment-reminders', 'Schedule');
    return sandbox.store.texts.map(
      ({ message }) => /^Hi (\w+), see you .* on \w+day \d/.exec(message)[1],
    );
  };
  sandbox.settings.jobStepMs = 20;
  addSampleBookings(sandbox.crm);
  expect(await remind()).toEqual([]);

  await press('moveSoon', 1041);
  await press('moveSoon', 1044);
  await press('removeBooking', 1042);
  expect([await remind(), await remind()]).toEqual([['Priya'], ['Priya']]);
  expect(inCrm('calendar').map(({ name }) => name)).toEqual(['Sam', 'Priya', 'Mei', 'Omar']);
  expect(lastRun.error.message).toMatch(/^Row 4: To: .*not a phone number/);

  await press('moveAway', 1041);
  expect(await remind()).toEqual(['Priya']);
  const later = DateTime.now().setZone('Australia/Sydney').plus({ hours: 9 });
  sandbox.crm.save('calendar', { id: 'B-1041', start: later.toFormat('yyyy-MM-dd h:mm a') });
  expect(await remind()).toEqual(['Priya', 'Priya']);
});

test('the CRM sync adds only those who said yes, and reports a bad row', async () => {
  addSamplePeople(stack.sandbox.crm);
  const run = await byHand('crm-to-list', 'Every Night');

  expect(run.output('Sync Contacts').map(({ status }) => status)).toEqual([
    'updated',
    'created',
    'skipped',
  ]);
  expect(inCrm('tasks')).toMatchObject([
    { id: 'fix-crm-9', task: expect.stringContaining('0491 570') },
  ]);
  const contacts = contactsIn(stack.sandbox);
  expect(contacts['crm-7']).toMatchObject({
    'Mobile phone number': '+61491570158',
    'First Name': 'Kim',
  });
  expect(contacts['crm-8']).toBeUndefined();
});

test('the CRM sync deletes someone who takes back their yes', async () => {
  const { crm } = stack.sandbox;
  addSamplePeople(crm);
  await byHand('crm-to-list', 'Every Night');
  expect(contactsIn(stack.sandbox)['crm-7']).toBeDefined();

  crm.save('people', { id: 'crm-7', first_name: 'Kim', mobile: '0491 570 158', sms_consent: 'no' });
  await byHand('crm-to-list', 'Every Night');

  expect(contactsIn(stack.sandbox)['crm-7']).toBeUndefined();
});

// The browser tests show the opt-out that is saved.
test('an opt-out that the CRM does not take fails a run that holds the contact', async () => {
  await waitFor('the baseline', () => storedState(stack, ids['opt-outs-to-crm']));
  crmIsDown();
  const contact = stack.sandbox.store.lists.get(LIST_ID).itemWithPhone(TEST_NUMBERS.unsubscribes);
  const [run] = await runsOf('opt-outs-to-crm', () => (contact.unsubscribed = true));

  expect([run.status, lastNodeOf(run)]).toEqual(['error', 'Mark Opt-Out']);
  expect(run.output('Contact Unsubscribed')).toMatchObject([{ customId: 'crm-4' }]);
});

describe('the log', () => {
  const [ALEX, KIM] = ['+61491570110', '+61491570313'];
  let seen = 0;

  beforeEach(() => void (stack.sandbox.settings.jobStepMs = 20));

  /** The rows that were added since the last call. */
  async function newInLog() {
    const { data: tables } = await stack.api.call('GET', '/data-tables-global');
    expect(tables).toMatchObject([{ name: 'Text log' }]);
    const [{ id, projectId }] = tables;
    const path = `/projects/${projectId}/data-tables/${id}/rows?sortBy=id:asc&take=250&skip=${seen}`;
    const { data } = await stack.api.call('GET', path);
    seen += data.length;
    return data.length < 250 ? data : [...data, ...(await newInLog())];
  }

  const paidTexts = () => stack.sandbox.store.texts.filter(({ status }) => status !== 'cancelled');
  const post = (id, mobile) =>
    postJson(`${stack.n8n.url}/webhook/order-ready`, { id, name: 'Alex', mobile });
  const order = async (id, mobile) => (await runsOf('order-notice', () => post(id, mobile)))[0];

  /** As the guide says: two steps are copied from the order notice, and every output goes to the log. */
  function withLog(send, outputs = 1) {
    const copied = readExample('order-notice', stack).nodes.slice(-2);
    const main = [...times(outputs, () => to('Log')), [...to('Log'), ...to('Fail the Run')]];
    return rowsWorkflow(stack, [{ ...send, onError: 'continueErrorOutput' }, ...copied], {
      connections: { Step: { main } },
      settings: { timezone: 'Australia/Sydney' },
    });
  }

  test('makes its table, also for several first runs at once', async () => {
    const posts = () => Promise.all(times(4, (index) => post(index + 1, ALEX)));
    const runs = await runsOf('order-notice', posts, 4);

    expect(runs.map(({ error }) => error?.message)).toEqual(times(4, () => undefined));
    expect(countBy(await newInLog(), 'status')).toEqual({ sent: 4 });
  });

  test('keeps a text, a skip, a bad row and an empty account, and a missed order can be posted again', async () => {
    const runs = [await order(1042, ALEX), await order(1042, ALEX), await order(1043, '0491 570')];
    stack.sandbox.settings.credits = 0;
    runs.push(await order(1044, KIM));
    stack.sandbox.settings.credits = 100;
    await runsOf('order-notice', () =>
      stack.api.call('POST', `/executions/${runs[3].id}/retry`, {}),
    );
    expect(countBy(paidTexts(), 'to')).toEqual({ [ALEX]: 1 });
    runs.push(await order(1044, KIM));

    const day = expect.stringMatching(/^[A-Z]\w\w \d+ [A-Z]\w+ \d{4}$/);
    const [first, missed] = [1042, 1044].map((id) => `Hi Alex, your order ${id} is ready.`);
    expect(await newInLog()).toMatchObject([
      { day, workflow: 'Order notice', phoneNumber: ALEX, status: 'sent', message: first },
      { phoneNumber: ALEX, status: 'skipped', reasonCode: 'repeat' },
      { status: 'rejected', reasonCode: 'bad_number', reason: expect.stringContaining('0491 570') },
      { phoneNumber: KIM, status: 'not_sent', reasonCode: 'no_credits', message: missed },
      { phoneNumber: KIM, status: 'sent', message: missed, reason: null },
    ]);
    expect(runs.map(({ status }) => status).join()).toBe('success,success,error,error,success');
    expect(runs[3].error.message).toMatch(/too few credits/);
    expect(countBy(paidTexts(), 'to')).toEqual({ [ALEX]: 1, [KIM]: 1 });
  });

  test('takes every output of follow-ups before the run fails, and a lasting skip once a day', async () => {
    const parameters = {
      sender: pick('FernCafe'),
      to: '={{ $json.to }}',
      eventTime: '={{ $json.ended }}',
      bookingStatus: '={{ $json.status }}',
      followUps: { followUp: [{ after: '2 hours', message: 'How was it?' }] },
      safeguards: { sendingHours: 'any' },
    };
    const { run } = await withLog(step('sms', 'sendFollowUps', parameters, VERSION_5), 2);
    const ago = (hours) => DateTime.now().minus({ hours }).toISO();
    const rows = [
      { to: phone(701), ended: ago(3), status: 'Completed' },
      { to: phone(702), ended: ago(3), status: 'No-show' },
      { to: phone(703), ended: ago(1), status: 'Completed' },
      { to: '+61 491', ended: ago(3), status: 'Completed' },
    ];

    expect((await run(rows)).status).toBe('error');
    expect(countBy(await newInLog(), 'status')).toEqual({ sent: 1, skipped: 1, rejected: 1 });
    await run(rows);
    expect(await newInLog()).toMatchObject([{ phoneNumber: phone(701), reasonCode: 'repeat' }]);
    await run(rows);
    expect(await newInLog()).toEqual([]);
  });

  test("follows the guide's stock alert, which catches up once there are credits", async () => {
    const parameters = {
      sender: pick('FernCafe'),
      to: ALEX,
      message: '={{ $json.name }}: {{ $json.stock }} in stock.',
      about: '={{ $json.id }}',
      state: '={{ $json.stock >= 5 }}',
      options: { normalState: 'true', repeatEvery: 'never' },
    };
    const { run } = await withLog(step('sms', 'sendOnChange', parameters, VERSION_5));
    const read = (stock) => run([{ id: 'beans', name: 'Beans', stock }]);

    for (const stock of [9, 8]) await read(stock);
    stack.sandbox.settings.credits = 0;
    for (const stock of [4, 4]) await read(stock);
    stack.sandbox.settings.credits = 100;
    for (const stock of [3, 2, 0, 20]) await read(stock);

    const texts = paidTexts().map(({ message }) => message);
    const log = await newInLog();
    expect(texts).toEqual(['Beans: 3 in stock.', 'Beans: 20 in stock.']);
    expect(log.map(({ about, status }) => `${about} ${status}`)).toEqual(
      ['skipped', 'not_sent', 'sent', 'skipped', 'sent'].map((status) => `beans ${status}`),
    );
  });

  test("has one row for the guide's weekly offer, which goes once when it is run again with credits", async () => {
    const parameters = {
      listId: pick(LIST_ID),
      sender: pick('FernCafe'),
      message: 'Cake is half price this week.',
      safeguards: { atMostEvery: '6 days', removeOptedOut: true, sendingHours: 'any' },
    };
    const { run } = await withLog(step('campaign', 'sendToList', parameters, VERSION_5));

    stack.sandbox.settings.credits = 0;
    await run();
    stack.sandbox.settings.credits = 100;
    await run();
    await run();

    expect(await newInLog()).toMatchObject([
      { reasonCode: 'no_credits' },
      { phoneNumber: null, reasonCode: null, jobId: expect.stringMatching(/^\d+$/) },
      { status: 'skipped', reasonCode: 'repeat' },
    ]);
    expect(Math.max(...Object.values(countBy(paidTexts(), 'to')))).toBe(1);
  });

  test('takes a run of 300 texts, and their 300 repeats', async () => {
    const parameters = { purpose: 'notice', sendOnceKey: 'closed' };
    const { run } = await withLog(sendStep(parameters, VERSION_5));
    const rows = times(300, (index) => ({ to: phone(1_000 + index) }));

    for (const status of ['sent', 'skipped']) {
      await run(rows);
      expect(countBy(await newInLog(), 'status')).toEqual({ [status]: 300 });
    }
  });
});
