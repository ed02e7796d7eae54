import { DateTime } from 'luxon';
import { startSandbox } from '../../../sandbox/server';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { waitFor } from '../../../scripts/lib/shell';
import { credentialFor } from '../../../scripts/lib/stack';
import { queryDatabase } from '../../../scripts/n8n/database';
import { countBy, LIST_ID, phone, requestsTo, textedNumbers, times } from '../../support/data';
import { useStack } from '../support/stack';
import {
  chain,
  executionsOf,
  VERSION_3,
  node,
  pick,
  rowsWorkflow,
  runRows,
  sendStep,
  step,
} from '../support/workflows';

const stack = useStack();
const rows = (count) => times(count, (index) => ({ to: phone(index) }));
const IN_TURN = { options: { concurrency: 1 } };
const CONTINUE = { ...VERSION_3, onError: 'continueRegularOutput' };
const guarded = (safeguards, more) => sendStep({ safeguards, ...more }, CONTINUE);
const resultsOf = (run) => run.output().map((json) => json.details ?? json);
const statusesOf = (run) => resultsOf(run).map(({ status }) => status);
const failSecondBatch = () =>
  stack.sandbox.faults.add({ kind: 'rateLimit', endpoint: 'POST sms', skip: 1, times: 4 });
const retry = (id) => stack.api.call('POST', `/executions/${id}/retry`, { loadWorkflow: true });

describe('a whole run that is repeated', () => {
  test.each([
    [2, 1],
    [1, 2],
  ])('a webhook that arrives twice at version %i gives %i texts', async (typeVersion, texts) => {
    const workflow = await rowsWorkflow(stack, [sendStep({}, { typeVersion })]);
    await workflow.run(rows(1));
    const again = await workflow.run(rows(1));

    expect(stack.sandbox.store.texts).toHaveLength(texts);
    expect(again.output()[0].reason).toEqual(
      texts === 1 ? expect.stringMatching(/^Repeat Window/) : null,
    );
  });

  test.each([
    ['eight copies of a webhook', times(8, () => 0), 1],
    ['twelve people, twice over,', times(24, (index) => index % 12), 12],
  ])('%s at once', async (_what, people, texts) => {
    stack.sandbox.settings.latencyMs = 100;
    const workflow = await rowsWorkflow(stack, [sendStep({}, VERSION_3)]);
    await Promise.all(people.map((person) => workflow.start([{ to: phone(person) }])));
    const runs = await executionsOf(stack.api, workflow.id, people.length);

    expect(textedNumbers(stack.sandbox)).toEqual(times(texts, phone));
    expect(countBy(runs.flatMap(resultsOf), 'status')).toEqual({
      sent: texts,
      skipped: people.length - texts,
    });
  });

  test.each([
    ['with the defaults', {}],
    [
      'past any window, and with words that change',
      { safeguards: { repeatWindowMinutes: 0 }, message: '=Code {{ $execution.id }}' },
    ],
  ])('Retry is clicked twice on one failed execution, %s', async (_how, parameters) => {
    failSecondBatch();
    const workflow = await rowsWorkflow(stack, [
      sendStep({ ...IN_TURN, ...parameters }, VERSION_3),
    ]);
    const failed = await workflow.run(rows(250));
    await retry(failed.id);
    await retry(failed.id);

    const [, , second] = await executionsOf(stack.api, workflow.id, 3);
    expect(countBy(second.output(), 'status')).toEqual({ sent: 100, skipped: 150 });
    expect(textedNumbers(stack.sandbox)).toEqual(times(250, phone));
  });

  test('an Execute Workflow node with Retry On Fail calls a workflow that sends', async () => {
    const { api, credential, sandbox } = stack;
    const start = node(
      'Start',
      'n8n-nodes-base.executeWorkflowTrigger',
      { inputSource: 'passthrough' },
      { typeVersion: 1.1 },
    );
    const nodes = [start, sendStep(IN_TURN, VERSION_3)];
    const inner = await api.createWorkflow(
      { name: 'Inner', nodes, connections: chain(nodes) },
      credential,
    );
    await api.activate(inner.id);
    failSecondBatch();
    const caller = node(
      'Step',
      'n8n-nodes-base.executeWorkflow',
      { workflowId: inner.id },
      { retryOnFail: true, waitBetweenTries: 10 },
    );
    const run = await runRows(stack, caller, rows(250));

    expect(countBy(run.output(), 'status')).toEqual({ skipped: 100, sent: 150 });
    expect(textedNumbers(sandbox)).toEqual(times(250, phone));
  });

  test('one row of a sheet is corrected, and it is run again', async () => {
    const workflow = await rowsWorkflow(stack, [guarded({})]);
    await workflow.run([...rows(5), { to: '0491' }]);

    expect(countBy(resultsOf(await workflow.run(rows(6))), 'status')).toEqual({
      skipped: 5,
      sent: 1,
    });
    expect(textedNumbers(stack.sandbox)).toEqual(times(6, phone));
  });

  test('the same words go again once the window is over', async () => {
    const workflow = await rowsWorkflow(stack, [guarded({ repeatWindowMinutes: 0.05 })]);
    await workflow.run(rows(1));
    await waitFor(
      'the window to end',
      async () => statusesOf(await workflow.run(rows(1)))[0] === 'sent',
    );

    const [first, second] = stack.sandbox.store.texts;
    expect(second.sendAt - first.sendAt).toBeGreaterThan(2_000);
  });

  test("a key holds whatever the text, and n8n's store shows no number, text or key", async () => {
    const workflow = await rowsWorkflow(stack, [
      guarded({ sendOnceKey: '={{ $json.order }}' }, { message: '={{ $json.text }}' }),
    ]);
    await workflow.run([{ to: phone(0), order: 'A-1001', text: 'Packed' }]);
    const later = await workflow.run([
      { to: phone(0), order: 'A-1001', text: 'Packed again' },
      { to: phone(0), order: 'A-1002', text: 'Second order' },
      { to: phone(1), order: '', text: 'No order' },
    ]);

    expect(statusesOf(later)).toEqual(['skipped', 'sent', 'rejected']);
    const [{ value }] = await queryDatabase(
      stack,
      'select value from processed_data where workflowId = ?',
      workflow.id,
    );
    expect(JSON.parse(value).data.filter((entry) => !/^[\w+/]{22}==$/.test(entry))).toEqual([]);
  });

  test('two workflows share one memory through a list', async () => {
    const rememberIn = pick(stack.sandbox.store.addList('Memory').id);
    const run = (message) =>
      runRows(stack, guarded({ sendOnceKey: 'welcome', rememberIn }, { message }), rows(2));

    expect([...statusesOf(await run('Hi')), ...statusesOf(await run('Hello'))]).toEqual([
      'sent',
      'sent',
      'skipped',
      'skipped',
    ]);
  });

  test("Retry sends the second node's text, when two nodes share a list", async () => {
    const safeguards = { rememberIn: pick(stack.sandbox.store.addList('Memory').id) };
    const first = sendStep({ safeguards, message: 'First' }, { ...VERSION_3, name: 'First' });
    const second = sendStep(
      { safeguards, message: 'Second', to: '={{ $json.phoneNumber }}' },
      VERSION_3,
    );
    failSecondBatch();
    const workflow = await rowsWorkflow(stack, [first, second]);
    await retry((await workflow.run(rows(1))).id);
    await executionsOf(stack.api, workflow.id, 2);

    expect(stack.sandbox.store.texts.map(({ message }) => message)).toEqual(['First', 'Second']);
  });

  test('a rehearsal holds nothing back once the credential is switched to another account', async () => {
    const { api, sandbox } = stack;
    const rehearsal = await startSandbox({ jobStepMs: 0 });
    const credential = await api.saveCredential('Switched', credentialFor(rehearsal));
    const workflow = await rowsWorkflow({ ...stack, credential }, [
      guarded({ sendOnceKey: 'welcome' }),
    ]);
    const rehearsed = await workflow.run(rows(1)).finally(rehearsal.close);
    await api.saveCredential('Switched', credentialFor(sandbox));
    const runs = [rehearsed, await workflow.run(rows(1)), await workflow.run(rows(1))];

    expect(runs.flatMap(statusesOf)).toEqual(['sent', 'sent', 'skipped']);
    expect(textedNumbers(sandbox)).toEqual([phone(0)]);
  });

  test.each([
    ['campaign', 'sendToList', { listId: pick(LIST_ID), sender: pick('FernCafe'), message: 'Hi' }],
    ['job', 'schedule', { campaignId: pick(1) }],
  ])(
    '%s %s goes once, and the repeat stays in the output',
    async (resource, operation, parameters) => {
      const workflow = await rowsWorkflow(stack, [
        step(resource, operation, parameters, VERSION_3),
      ]);
      await workflow.run();

      expect((await workflow.run()).output()).toMatchObject([
        { status: 'skipped', skipped: true, reason: expect.stringMatching(/^Repeat Window/) },
      ]);
      expect(stack.sandbox.store.jobs.size).toBe(1);
    },
  );
});

describe('safeguards', () => {
  const NUMBERS = ['+12025550143', '+18765550143', '+19005550143', '+61255501234'].map((to) => ({
    to,
  }));

  test.each([
    [1, {}, ['sent', 'sent', 'sent', 'sent']],
    [2, {}, ['sent', 'sent', 'rejected', 'rejected']],
    [2, { mobileOnly: false, allowedCountries: ['US'] }, ['sent', 'rejected', 'sent', 'rejected']],
    [2, { maxRecipients: 1 }, ['rejected', 'rejected', 'rejected', 'rejected']],
  ])('version %i with %j: %j', async (typeVersion, safeguards, expected) => {
    const run = await runRows(
      stack,
      sendStep({ safeguards }, { ...CONTINUE, typeVersion }),
      NUMBERS,
    );

    expect(statusesOf(run)).toEqual(expected);
    expect(stack.sandbox.store.texts.map(({ to }) => ({ to }))).toEqual(
      NUMBERS.filter((_, at) => expected[at] === 'sent'),
    );
  });

  test('a daily limit holds over runs that overlap', async () => {
    const workflow = await rowsWorkflow(stack, [guarded({ dailyLimit: 7 })]);
    await Promise.all(times(20, (index) => workflow.start([{ to: phone(index) }])));
    const results = (await executionsOf(stack.api, workflow.id, 20)).flatMap(resultsOf);

    expect(countBy(results, 'status')).toEqual({ sent: 7, not_sent: 13 });
    expect(stack.sandbox.store.texts).toHaveLength(7);
  });

  test('texts outside the hours wait for the opening, each in a job of its own', async () => {
    const opening = DateTime.now().setZone('Asia/Singapore').plus({ hours: 3 }).startOf('hour');
    const sendingHours = `${opening.toFormat('HH')}:00-${opening.toFormat('HH')}:59`;
    const run = await runRows(stack, guarded({ sendingHours, separateJobs: true }), [
      { to: '+6581234567, +6581234568' },
    ]);

    expect(run.output()).toMatchObject(times(2, () => ({ scheduledAt: opening.toUTC().toISO() })));
    const { texts } = stack.sandbox.store;
    expect(texts.map(({ sendAt }) => Math.floor((sendAt - +opening + 1_000) / 20_000))).toEqual([
      0, 0,
    ]);
    expect(new Set(texts.map(({ jobId }) => jobId)).size).toBe(2);
  });

  test('an opt-out through a direct text holds, also after the month has ended', async () => {
    const { sandbox } = stack;
    const workflow = await rowsWorkflow(stack, [
      guarded({ skipOptedOut: true }, { message: '={{ $json.text }}' }),
    ]);
    const offer = async (text) =>
      statusesOf(await workflow.run([{ to: TEST_NUMBERS.unsubscribes, text }]))[0];
    expect(await offer('One')).toBe('sent');
    sandbox.advance(5);
    expect(await offer('Two')).toBe('skipped');
    sandbox.clearDirectSends();
    expect(await offer('Three')).toBe('skipped');
    expect(requestsTo(sandbox, 'POST sms')).toHaveLength(1);
  });

  test("a sheet's empty row is skipped, and stops nothing", async () => {
    const run = await runRows(stack, sendStep({}, VERSION_3), [
      { row_number: 2, to: '', name: '' },
      { row_number: 3, to: phone(0) },
    ]);
    expect(statusesOf(run)).toEqual(['skipped', 'sent']);
  });
});
