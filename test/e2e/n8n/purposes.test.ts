import { waitFor } from '../../../scripts/lib/shell';
import { phone, textedNumbers, times } from '../../support/data';
import { inThreeHours, testPurposes } from '../../support/purposes';
import { useStack } from '../support/stack';
import {
  AUTO_MAP,
  executionsOf,
  pick,
  rowsWorkflow,
  runRows,
  sendStep,
  step,
  VERSION_4,
  VERSION_5,
} from '../support/workflows';

const stack = useStack();
const SYDNEY = { settings: { timezone: 'Australia/Sydney' } };
const FROM = { sender: pick('FernCafe') };
const MESSAGE = { message: '={{ $json.message }}' };
const messages = () => stack.sandbox.store.texts.map(({ message }) => message);

/** The sandbox's jobs stand still here, so Check Credits would wait for them. */
const UNCHECKED = { checkCredits: false };

const send = (purpose, parameters) =>
  sendStep({ purpose, ...MESSAGE, options: UNCHECKED, ...parameters }, VERSION_5);

async function stepOf(kind, { purpose, ...settings }) {
  const texts = { ...FROM, ...MESSAGE, to: '={{ $json.to }}' };
  const [resource, operation, main] = {
    text: ['sms', 'send', texts],
    reminder: [
      'sms',
      'sendReminders',
      { ...texts, eventTime: inThreeHours(), leadTime: ['1 day'] },
    ],
    campaign: [
      'campaign',
      'sendToList',
      { ...FROM, ...MESSAGE, listId: pick('={{ $json.listId }}') },
    ],
    job: ['job', 'schedule', { campaignId: pick('={{ $json.campaignId }}') }],
  }[kind];
  const parameters = { purpose, ...main, options: { ...UNCHECKED, ...settings } };
  const workflow = await rowsWorkflow(
    stack,
    [step(resource, operation, parameters, VERSION_5)],
    SYDNEY,
  );
  return async (rows) => {
    const { error, output } = await workflow.run(rows);
    return {
      hasFailed: !!error,
      said: JSON.stringify([error?.message, output(), output('Step', 1)]),
    };
  };
}

const workflows = {};

/** One workflow serves every test that needs this step. */
const outside = async (name, make, to) =>
  (await (workflows[name] ??= rowsWorkflow(stack, [make()]))).run([{ to }]);

const block = (to) =>
  outside('block', () => step('contact', 'addToDoNotText', { phoneNumber: '={{ $json.to }}' }), to);

const sendOutside = (to) => outside('send', sendStep, to);

describe('in a new node', () =>
  testPurposes('n8n', () => ({ sandbox: stack.sandbox, step: stepOf, block, sendOutside })));

test('Send refuses to run with no Purpose', async () => {
  const outcome = await runRows(stack, send(undefined), [{ to: phone(0), message: 'Hi' }]).then(
    ({ error }) => error.message,
    ({ message }) => message,
  );
  expect(outcome).toMatch(/required parameters: purpose/);
  expect(messages()).toEqual([]);
});

test('staff who are told "down", "up" and "down" last read "down"', async () => {
  const workflow = await rowsWorkflow(stack, [send('alert')]);
  const states = ['down', 'up', 'down'].map((message) => ({ to: phone(0), message }));
  for (const row of states) await workflow.run([row]);
  await workflow.run([...states, states[2]]);

  expect(messages()).toEqual(['down', 'up', 'down', 'down', 'up', 'down']);
});

test('an alert may quote #N/A or Invalid Date', async () => {
  const quotes = ['Stock cell shows #N/A', 'Sync failed: Invalid Date'];
  const { output } = await runRows(
    stack,
    send('alert'),
    quotes.map((message) => ({ to: phone(0), message })),
  );

  expect(messages()).toEqual(quotes);
  expect(output()).toMatchObject(quotes.map(() => ({ warningCodes: ['bad_message'] })));
});

test('someone who unsubscribed from offers hears that their booking is cancelled', async () => {
  const { sandbox } = stack;
  const to = phone(1);
  const offer = await rowsWorkflow(stack, [send('offer', { safeguards: { sendingHours: 'any' } })]);
  await offer.run([{ to, message: 'Half price' }]);
  sandbox.advance(5);
  sandbox.optOut(sandbox.store.texts[0]);
  await runRows(stack, send('notice'), [{ to, message: 'Your booking is cancelled' }]);
  await offer.run([{ to, message: 'Free cake' }]);

  expect(messages()).toEqual([expect.stringContaining('Half price'), 'Your booking is cancelled']);
});

describe('a run that runs out of credits half-way', () => {
  const rows = times(4, (index) => ({ to: phone(10 + index), message: `Order ${index} is ready` }));

  async function runOut(purpose, safeguards) {
    Object.assign(stack.sandbox.settings, { jobStepMs: 100, credits: 2 });
    const workflow = await rowsWorkflow(
      stack,
      [send(purpose, { options: { concurrency: 1 }, safeguards })],
      SYDNEY,
    );
    const failed = await workflow.run(rows);
    stack.sandbox.settings.credits = 100;
    return { workflow, failed };
  }
  const reached = () =>
    stack.sandbox.store.texts.filter(({ status }) => status !== 'cancelled').map(({ to }) => to);

  test('says to use Retry, which texts only the others, also once the window is over', async () => {
    const { workflow, failed } = await runOut('notice', { repeatWindowMinutes: 0.2 });
    expect(failed.error.message).toMatch(
      /2 sent, 2 not sent\. To go on, .* use Retry, which texts only those who got nothing\. A new run does the same until .* \(Australia\/Sydney\)/,
    );
    const end = Date.now() + 15_000;
    await waitFor('the end of the window', async () => Date.now() > end);
    await stack.api.call('POST', `/executions/${failed.id}/retry`, { loadWorkflow: true });

    expect((await executionsOf(stack.api, workflow.id, 2))[1].status).toBe('success');
    expect(reached().sort()).toEqual(rows.map(({ to }) => to));
  });

  test.each([
    ['notice', {}, /A new run does the same until/, 4],
    ['notice', { sendOnceKey: 'ready' }, /So does a new run with the same keys\.$/, 4],
    ['alert', {}, /A new run could text the others again\.$/, 6],
  ])('says truly what a new run does: %s with %j', async (purpose, safeguards, words, count) => {
    const { workflow, failed } = await runOut(purpose, safeguards);
    expect(failed.error.message).toMatch(words);
    await workflow.run(rows);
    expect(reached()).toHaveLength(count);
  });
});

describe('Send to a List after a sync of six rows', () => {
  const names = ['Ana', 'Bo', 'Cy', 'Di', 'Ed', 'Flo'];
  const rows = names.map((first_name, index) => ({ first_name, phone: phone(20 + index) }));

  async function run(message, version = VERSION_5) {
    const { store } = stack.sandbox;
    const list = store.addList(`Members ${store.nextId()}`);
    list.columns.push({ name: 'First Name', type: 'text', isRequired: false, defaultValue: null });
    const listId = pick(list.id);
    const sync = step(
      'contact',
      'upsert',
      { listId, fields: AUTO_MAP },
      { ...version, name: 'Sync' },
    );
    const options = { ...UNCHECKED, sendingHours: '00:00-24:00' };
    const campaign = step('campaign', 'sendToList', { ...FROM, listId, message, options }, version);
    const execution = await runRows(stack, [sync, campaign], rows, SYDNEY);
    stack.sandbox.advance(5);
    return execution;
  }
  const DRAGGED = "=Hi {{ $('Rows').item.json.first_name }}, we open on Sunday";

  test.each([
    [DRAGGED, /the field "first_name" is mapped into it.* type \*\|First Name\|\*/],
    ['=Your number is {{ $json.phoneNumber }}', /different words for one list.*\*\|First Name\|\*/],
  ])('sends nothing with %s, and shows the merge tag', async (message, problem) => {
    expect((await run(message)).error.message).toMatch(problem);
    expect(messages()).toEqual([]);
  });

  test('gives each person one text with the merge tag', async () => {
    await run('Hi *|First Name|*');
    expect(textedNumbers(stack.sandbox)).toEqual(rows.map((row) => row.phone));
    expect(messages().sort()).toEqual(names.map((name) => expect.stringContaining(`Hi ${name}`)));
  });

  test('in an older node goes as it did, with a banner', async () => {
    const { runData } = await run(DRAGGED, VERSION_4);
    expect(messages()).toHaveLength(36);
    expect(runData.Step[0].hints[0].message).toContain('*|First Name|*');
  });
});

test('a campaign whose job fails for credits after the run goes at the next, under its key', async () => {
  const { sandbox } = stack;
  const list = sandbox.store.addList('Late failure');
  list.add(new Map([[list.mobile, phone(30)]]));
  const options = { ...UNCHECKED, sendingHours: 'any', sendOnceKey: 'spring' };
  const parameters = { ...FROM, listId: pick(list.id), message: 'Spring sale', options };
  const workflow = await rowsWorkflow(stack, [
    step('campaign', 'sendToList', parameters, VERSION_5),
  ]);
  sandbox.settings.credits = 0;
  await workflow.run();
  sandbox.advance(5);
  sandbox.settings.credits = 10;

  expect((await workflow.run()).output()).toMatchObject([{ skipped: false }]);
  sandbox.advance(5);
  expect((await workflow.run()).output()).toMatchObject([{ skipped: true }]);
  expect(sandbox.store.texts.filter(({ status }) => status === 'delivered')).toHaveLength(1);
});
