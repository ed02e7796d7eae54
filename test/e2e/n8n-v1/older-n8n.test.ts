import { credentialFor } from '../../../scripts/lib/stack';
import { countBy, phone, requestsTo, textedNumbers, times } from '../../support/data';
import { useStack } from '../support/stack';
import { VERSION_3, rowsWorkflow, runRows, sendStep } from '../support/workflows';

const stack = useStack({ runtime: 'n8n-v1', env: { N8N_DISABLED_MODULES: '' } });
const rows = times(250, (index) => ({ to: phone(index) }));

test('this is n8n 1.123, and the credential test passes', async () => {
  const credentials = {
    ...stack.credential,
    type: 'sentlyPlusApi',
    data: credentialFor(stack.sandbox),
  };

  expect((await stack.api.call('GET', '/settings')).versionCli).toMatch(/^1\.123\./);
  expect(await stack.api.call('POST', '/credentials/test', { credentials })).toMatchObject({
    status: 'OK',
  });
});

test('it sends, and renews a token that expires between runs or during one', async () => {
  const { sandbox } = stack;
  const workflow = await rowsWorkflow(stack, [sendStep()]);
  await workflow.run([{ to: phone(999) }]);
  sandbox.store.texts.length = 0;
  sandbox.requests = [];

  sandbox.tokens.expire();
  sandbox.faults.add({ kind: 'expireToken', endpoint: 'POST sms', skip: 1 });
  expect(countBy((await workflow.run(rows)).output(), 'status')).toEqual({ sent: 250 });
  expect(textedNumbers(sandbox)).toEqual(times(250, phone));
  expect(requestsTo(sandbox, 'POST token')).toHaveLength(2);
});

test('Retry On Fail sends nothing twice', async () => {
  stack.sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms', afterWork: true });
  const run = await runRows(
    stack,
    sendStep({ options: { concurrency: 1 } }, { retryOnFail: true, waitBetweenTries: 10 }),
    rows,
  );

  expect(run.error.message).toContain('100 unknown, 150 sent');
  expect(textedNumbers(stack.sandbox)).toEqual(times(250, phone));
});

test('the newest version of the node skips a repeated run', async () => {
  const workflow = await rowsWorkflow(stack, [sendStep({}, VERSION_3)]);
  await workflow.run([{ to: phone(0) }]);

  expect((await workflow.run([{ to: phone(0) }])).output()).toMatchObject([{ status: 'skipped' }]);
  expect(stack.sandbox.store.texts).toHaveLength(1);
});
