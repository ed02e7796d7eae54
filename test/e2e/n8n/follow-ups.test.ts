import { DateTime } from 'luxon';
import { readExample } from '../../../scripts/n8n/examples';
import { waitFor } from '../../../scripts/lib/shell';
import { phone, textedNumbers } from '../../support/data';
import { useStack } from '../support/stack';
import {
  isOver,
  listExecutions,
  pick,
  readExecution,
  rowsWorkflow,
  runByHand,
  step,
  VERSION_5,
} from '../support/workflows';

const stack = useStack();
beforeEach(() => void (stack.sandbox.settings.jobStepMs = 20));

/** n8n has the real clock, so the studio is wherever it is about noon now. */
const offset = 12 - DateTime.utc().hour;
const timezone = `Etc/GMT${offset > 0 ? '-' : '+'}${Math.abs(offset)}`;
const now = DateTime.now().setZone(timezone).setLocale('en');
const ago = (length) => now.minus(length).toFormat('d MMM yyyy h:mm a');
const dayAgo = (days) => now.minus({ days }).toISODate();
const person = (index, more) => ({
  id: `P-${index}`,
  name: `Guest ${index}`,
  mobile: phone(index).replace('+61', '0'),
  ...more,
});

const EXAMPLES = ['review-request', 'invoice-chaser', 'welcome-series', 'birthday-text'];

/** Gives the function that runs the example on a sheet's rows, and gives the texts that went. */
async function example(name, table, safeguards = {}) {
  const { api, credential, sandbox } = stack;
  const workflow = readExample(name, stack);
  workflow.settings.timezone = timezone;
  Object.assign(workflow.nodes.at(-1).parameters.safeguards, {
    recipientTimeZone: timezone,
    ...safeguards,
  });
  const { id } = await api.createWorkflow(workflow, credential);
  return async (rows) => {
    sandbox.crm.tables.set(table, rows);
    const [runs, texts] = [(await listExecutions(api, id)).length, sandbox.store.texts.length];
    await runByHand(api, id, 'Schedule');
    const ended = async () => (await listExecutions(api, id)).slice(runs).find(isOver);
    const run = await readExecution(api, (await waitFor(`a run of ${name}`, ended)).id);
    expect(run.status).toBe('success');
    return sandbox.store.texts
      .slice(texts)
      .map(({ message }) => message.split('\n')[0])
      .sort();
  };
}

test.each(EXAMPLES)(
  'the example %s has three nodes, and no expression but dragged fields',
  (name) => {
    const nodes = readExample(name, stack).nodes.filter(({ type }) => !type.endsWith('stickyNote'));
    const expressions = JSON.stringify(nodes).match(/\{\{.*?\}\}/g);
    expect(nodes).toHaveLength(3);
    expect(expressions.filter((one) => !/^\{\{ \$json\.\w+ \}\}$/.test(one))).toEqual([]);
  },
);

test('a review is asked for 2 hours after a visit, and a regular only once', async () => {
  const run = await example('review-request', 'visits');
  const visit = (index, length, status = 'Completed') =>
    person(index, { ended: ago(length), status });
  const rows = [
    visit(0, { hours: 26 }),
    visit(0, { hours: 3 }),
    visit(1, { hours: 1 }),
    visit(2, { hours: 3 }, 'No-show'),
    visit(3, { days: 30 }),
  ];
  expect(await run(rows)).toEqual([expect.stringMatching(/^Hi Guest 0, thanks/)]);
  expect(await run([...rows, visit(0, { minutes: 130 }), visit(4, { minutes: 130 })])).toEqual([
    expect.stringMatching(/^Hi Guest 4, thanks/),
  ]);
});

test('an unpaid invoice is chased once for each time, on open days, and a paid one is not', async () => {
  const invoice = (index, days, status) => person(index, { due: dayAgo(days), status });
  const rows = [
    invoice(0, 1, 'Unpaid'),
    invoice(1, 7, 'Paid'),
    invoice(2, 14, 'Overdue'),
    invoice(3, 0, 'Unpaid'),
  ];
  // The file's own Mon-Fri would make the outcome depend on the day of the test.
  const hoursOn = (day) => ({ sendingHours: `${day.weekdayShort} 09:00-18:00` });
  const closed = await example('invoice-chaser', 'invoices', hoursOn(now.plus({ days: 2 })));
  expect(await closed(rows)).toEqual([]);
  const run = await example('invoice-chaser', 'invoices', hoursOn(now));
  expect(await run(rows)).toEqual([
    expect.stringMatching(/^Hi Guest 0, invoice P-0 from Fern Studio was due on \w+day/),
    expect.stringMatching(/^Hi Guest 2, invoice P-2 is two weeks overdue/),
  ]);
  expect(await run(rows)).toEqual([]);
});

test('a welcome reaches someone who joined at night, and stops at the first order', async () => {
  const run = await example('welcome-series', 'members');
  const member = (index, length, orders) => person(index, { joined: ago(length), orders });
  const rows = [
    member(0, { hours: 15 }, ''),
    member(1, { hours: 73 }, 0),
    member(2, { hours: 73 }, 1),
  ];
  expect(await run(rows)).toEqual([
    expect.stringMatching(/^Hi Guest 0, welcome/),
    expect.stringMatching(/^Hi Guest 1, new to/),
  ]);
  expect(await run(rows)).toEqual([]);
});

test('a birthday text goes on the day, from a raw date of birth', async () => {
  const run = await example('birthday-text', 'members');
  const born = [now.toFormat("'1988'-MM-dd"), now.toFormat('d MMMM'), dayAgo(2), ''];
  const rows = born.map((date, index) => person(index, { born: date }));
  expect(await run(rows)).toEqual(
    [0, 1].map((index) => expect.stringContaining(`birthday, Guest ${index}!`)),
  );
  expect(await run(rows)).toEqual([]);
});

test("an expression that fails in a later text holds back no earlier one, and a field's slip is named", async () => {
  const withLater = (message) =>
    rowsWorkflow(stack, [
      step(
        'sms',
        'sendFollowUps',
        {
          ...{ sender: pick('FernCafe'), to: phone(0), eventTime: now.minus({ hours: 1 }).toISO() },
          followUps: {
            followUp: [
              { after: '0 days', message: 'Welcome' },
              { after: '7 days', message },
            ],
          },
          safeguards: { sendingHours: 'any' },
        },
        VERSION_5,
      ),
    ]);
  const slip = await (await withLater('=Hi {{ $json.Name }}')).run([{ name: 'Kim' }]);
  expect(slip.error.message).toMatch(/no field "Name", but has "name"/);
  await (await withLater("={{ $('Gone').item.json.name }}")).run([{ name: 'Kim' }]);
  expect(textedNumbers(stack.sandbox)).toEqual([phone(0)]);
});
