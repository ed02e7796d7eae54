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
  AUTO_MAP,
  isOver,
  listExecutions,
  node,
  pick,
  postJson,
  readExecution,
  rowsWorkflow,
  runByHand,
  runRows,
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
  expect(await stack.api.call('GET', '/workflows')).toHaveLength(17);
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

const [ALEX, KIM] = ['+61491570110', '+61491570313'];
const hoursAgo = (hours) => DateTime.now().minus({ hours }).toISO();
const visit = (more) => ({ ended: hoursAgo(3), status: 'delivered', ...more });

const reviewStep = (options = {}) =>
  step(
    'sms',
    'sendFollowUps',
    {
      sender: pick('FernCafe'),
      to: '={{ $json.to }}',
      eventTime: '={{ $json.ended }}',
      bookingStatus: '={{ $json.status }}',
      followUps: { followUp: [{ after: '2 hours', message: 'How was it?' }] },
      safeguards: { sendingHours: 'any' },
      options,
    },
    VERSION_5,
  );

const stockStep = () =>
  step(
    'sms',
    'sendOnChange',
    {
      sender: pick('FernCafe'),
      to: ALEX,
      message: '={{ $json.name }}: {{ $json.stock }} in stock.',
      about: '={{ $json.id }}',
      state: '={{ $json.stock >= 5 }}',
      options: { normalState: 'true', repeatEvery: 'never' },
    },
    VERSION_5,
  );

describe("the guide's recipes", () => {
  beforeEach(() => void (stack.sandbox.settings.jobStepMs = 20));

  const messages = () => stack.sandbox.store.texts.map(({ message }) => message.split('\n')[0]);

  /** n8n's Filter, with Convert types where required. */
  function filter(...tests) {
    const conditions = tests.map(([field, type, operation]) => ({
      leftValue: `={{ $json.${field} }}`,
      rightValue: '',
      operator: { type, operation, singleValue: true },
    }));
    const options = { caseSensitive: true, leftValue: '', typeValidation: 'loose', version: 2 };
    const parameters = {
      conditions: { options, conditions, combinator: 'and' },
      looseTypeValidation: true,
    };
    return node('Filter', 'n8n-nodes-base.filter', parameters, { typeVersion: 2.2 });
  }

  test('a review is not asked of a refund, of a row with no number, or of someone who never agreed', async () => {
    const keep = filter(['to', 'string', 'notEmpty'], ['accepts_marketing', 'boolean', 'true']);
    const rows = [
      {},
      { status: 'refunded' },
      ...['', null, undefined].map((to) => ({ to })),
      ...[false, 'false', '', null, undefined].map((accepts_marketing) => ({ accepts_marketing })),
    ].map((more, index) => visit({ to: phone(800 + index), accepts_marketing: true, ...more }));
    const run = await runRows(stack, [keep, reviewStep({ remindStatuses: 'delivered' })], rows);

    expect(run.error).toBeUndefined();
    expect(textedNumbers(stack.sandbox)).toEqual([phone(800)]);
  });

  test('a product with no stock figure gives no alert, and one that is sold out does', async () => {
    const rows = [null, '', undefined, 0, 9].map((stock, id) => ({ id, name: `Tea ${id}`, stock }));
    const run = await runRows(stack, [filter(['stock', 'string', 'notEmpty']), stockStep()], rows);

    expect(run.error).toBeUndefined();
    expect(messages()).toEqual(['Tea 3: 0 in stock.']);
  });

  test("a column's Default Value stands in for a name that a sync found blank", async () => {
    const column = { name: 'First Name', defaultValue: 'there' };
    const create = step(
      'list',
      'create',
      { name: 'Shop', columns: { column: [column] } },
      VERSION_5,
    );
    const made = await runRows(stack, create);
    expect(made.error).toBeUndefined();
    const listId = pick(made.output('Step')[0].listId);
    const sync = { listId, fields: AUTO_MAP, options: { phoneField: 'billing.phone' } };
    const people = ['Kim', '', ' ', null, undefined].map((first_name, index) => ({
      billing: { first_name, phone: phone(820 + index) },
    }));
    const synced = await runRows(stack, step('contact', 'upsert', sync, VERSION_5), people);
    expect(synced.error).toBeUndefined();

    const offer = {
      listId,
      sender: pick('FernCafe'),
      message: 'Hi *|First Name|*, cake!',
      safeguards: { sendingHours: 'any' },
    };
    const sent = await runRows(stack, step('campaign', 'sendToList', offer, VERSION_5));
    expect(sent.error).toBeUndefined();
    await waitFor('the texts', () => messages().length === 5);
    expect(messages().sort()).toEqual(['Hi Kim, cake!', ...times(4, () => 'Hi there, cake!')]);

    // A column that is added later serves the contacts that the list already has.
    const again = [
      step('column', 'delete', { listId, column: pick(column.name) }, VERSION_5),
      step('column', 'add', { listId, ...column, defaultValue: 'friend' }, VERSION_5),
    ];
    for (const one of again) expect((await runRows(stack, one)).error).toBeUndefined();
    await runRows(stack, step('contact', 'upsert', sync, VERSION_5), people);
    await runRows(stack, step('campaign', 'sendToList', offer, VERSION_5));
    await waitFor('the later texts', () => messages().length === 10);
    expect(
      countBy(
        messages()
          .slice(5)
          .map((text) => ({ text })),
        'text',
      ),
    ).toEqual({ 'Hi Kim, cake!': 1, 'Hi friend, cake!': 4 });
  });
});

describe('the log', () => {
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

  /** As the guide says: two steps are copied from the scheduled example, and every output goes to the log. */
  function withLog(send, outputs = 1) {
    const copied = readExample('schedule-with-log', stack).nodes.slice(-2);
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

  /** A failed run is logged by a run of the error workflow, which starts after it. */
  async function logged(count) {
    const rows = [];
    await waitFor(
      `${count} rows in the log`,
      async () => rows.push(...(await newInLog())) >= count,
    );
    return rows;
  }

  test('keeps a text, a skip, and each order that has no number', async () => {
    const runs = [await order(1042, ALEX), await order(1042, ALEX)];
    const day = expect.stringMatching(/^[A-Z]\w\w \d+ [A-Z]\w+ \d{4}$/);
    const message = 'Hi Alex, your order 1042 is ready.';
    expect(await logged(2)).toMatchObject([
      { day, workflow: 'Order notice', phoneNumber: ALEX, status: 'sent', message },
      { phoneNumber: ALEX, status: 'skipped', reasonCode: 'repeat', execution: runs[1].id },
    ]);

    for (const id of [1043, 1044]) {
      const run = await order(id, '');
      const reason = expect.stringContaining('To: this is empty');
      expect(await logged(1)).toMatchObject([
        { day, workflow: 'Order notice', status: 'run_failed', reason, execution: run.id },
      ]);
    }
  });

  test('keeps an order that found no credits, and Retry then sends and logs its text', async () => {
    stack.sandbox.settings.credits = 0;
    const missed = await order(1045, KIM);
    expect(await logged(1)).toMatchObject([
      {
        status: 'run_failed',
        reasonCode: 'no_credits',
        reason: expect.stringContaining(KIM),
        execution: missed.id,
      },
    ]);

    stack.sandbox.settings.credits = 100;
    const [retry] = await runsOf('order-notice', () =>
      stack.api.call('POST', `/executions/${missed.id}/retry`, { loadWorkflow: true }),
    );

    expect([missed.status, retry.status]).toEqual(['error', 'success']);
    expect(await logged(1)).toMatchObject([
      { phoneNumber: KIM, status: 'sent', message: 'Hi Alex, your order 1045 is ready.' },
    ]);
    expect(countBy(paidTexts(), 'to')).toEqual({ [KIM]: 1 });
  });

  test('names the numbers of a failed run that had several', async () => {
    stack.sandbox.settings.credits = 0;
    await order(1046, `${ALEX}, ${KIM}`);
    expect(await logged(1)).toMatchObject([{ reason: expect.stringContaining(`${ALEX}, ${KIM}`) }]);
  });

  test('keeps each scheduled row that has no number, and such a row hides no outage', async () => {
    const { run } = await withLog(reviewStep(), 2);
    const [first, second] = ['A-1', 'A-2'].map((id) => visit({ id, to: '' }));

    expect((await run([{ ...first, ended: hoursAgo(1) }])).status).toBe('success');
    await newInLog();
    expect((await run([first])).status).toBe('error');
    expect((await run([second, first])).status).toBe('error');
    expect(await newInLog()).toMatchObject(
      ['A-1', 'A-2'].map((id) => ({ status: 'rejected', input: expect.stringContaining(id) })),
    );

    stack.sandbox.settings.credits = 0;
    const { error } = await run([second, first, visit({ to: phone(700) })]);
    expect(error.message).toMatch(/too few credits.*To: this is empty/);
    expect(await newInLog()).toMatchObject([{ phoneNumber: phone(700), reasonCode: 'no_credits' }]);
  });

  test('keeps each person whose row has no date, under their number', async () => {
    const { run } = await withLog(reviewStep(), 2);
    const [first, second] = [null, ''].map((ended, index) =>
      visit({ to: phone(710 + index), ended }),
    );
    const early = visit({ to: phone(712), ended: hoursAgo(1) });
    await run([early, first]);
    await run([early, first, second]);

    expect(await newInLog()).toMatchObject(
      [710, 711].map((person) => ({ phoneNumber: phone(person), status: 'skipped' })),
    );
  });

  test('keeps a preview, which may have been left on', async () => {
    const { run } = await withLog(reviewStep({ dryRun: true }), 2);
    await run([visit({ to: phone(720) })]);
    expect(await newInLog()).toMatchObject([{ phoneNumber: phone(720), status: 'ready' }]);
  });

  test('takes the rows of the scheduled example', async () => {
    const due = DateTime.now().minus({ days: 1 }).toISODate();
    stack.sandbox.crm.save('invoices', {
      id: 'INV-1',
      name: 'Al',
      mobile: ALEX,
      due,
      status: 'Paid',
    });
    const run = await byHand('schedule-with-log', 'Schedule');

    expect([run.status, lastNodeOf(run)]).toEqual(['success', 'Log']);
    await newInLog();
  });

  test('takes every output of follow-ups before the run fails, and a lasting skip once a day', async () => {
    const { run } = await withLog(reviewStep(), 2);
    const rows = [
      { to: phone(701), ended: hoursAgo(3), status: 'Completed' },
      { to: phone(702), ended: hoursAgo(3), status: 'No-show' },
      { to: phone(703), ended: hoursAgo(1), status: 'Completed' },
      { to: '+61 491', ended: hoursAgo(3), status: 'Completed' },
    ];

    expect((await run(rows)).status).toBe('error');
    expect(countBy(await newInLog(), 'status')).toEqual({ sent: 1, skipped: 1, rejected: 1 });
    await run(rows);
    expect(await newInLog()).toMatchObject([{ phoneNumber: phone(701), reasonCode: 'repeat' }]);
    await run(rows);
    expect(await newInLog()).toEqual([]);
  });

  test("follows the guide's stock alert, which catches up once there are credits", async () => {
    const { run } = await withLog(stockStep());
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
