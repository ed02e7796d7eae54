import { RunError } from 'sentlyplus-core/hosted';
import { settleRepeatable } from '../../zapier/common/output';
import { expectFitsZapier } from '../../zapier/common/size';
import { withRun } from '../../zapier/common/connect';
import { phone } from '../support/data';
import { useZapier } from '../support/zapier';

const zap = useZapier();

const withList = (input) => () => ({ ...input, remember_in: zap.sandbox.store.addList('M').id });

test.each([
  ['no memory', () => ({}), 'Do not replay.* Send only the others'],
  ['a key', () => ({ send_once_key: 'a' }), 'A replay is safe'],
  ['a window', () => ({ repeat_window_minutes: '5' }), 'A replay until .+ texts nobody twice'],
  ['a list', withList({}), 'A replay until .+ \\(Australia/Sydney\\)'],
  ['a list and no window', withList({ repeat_window_minutes: '0' }), 'Do not replay'],
  ['a list, as an alert', withList({ purpose: 'alert' }), 'Do not replay'],
  ['a list and a key', withList({ send_once_key: 'a' }), 'A replay is safe'],
])(
  'a send with %s that fails part-way halts, and says what a replay does',
  async (_, own, advice) => {
    zap.sandbox.faults.add({ kind: 'rejectFirstRow', endpoint: 'POST sms', skip: 1 });
    const texts = ['A', 'B'].map((message) => ({ to: phone(0), message }));
    const { send_once_key, ...input } = own();
    if (send_once_key) for (const text of texts) text.send_once_key = text.message;
    const error = await zap
      .perform('send_many_sms', { sender_id: 'FernCafe', texts, ...input })
      .catch((thrown) => thrown);

    expect(error).toMatchObject({
      name: 'HaltedError',
      message: expect.stringMatching(`^1 sent, 1 \\w+. ${advice}.* Row 2: `),
    });
  },
);

test('work that is safe to repeat ends in an error, which Zapier may replay', async () => {
  const results = [
    { row: 1, status: 'created', reason: null },
    { row: 2, status: 'not_done', reason: 'Time ran out.' },
  ];
  const problem = new RunError('', 'Details.', true, undefined, 2);
  const step = (z, bundle) =>
    withRun(z, bundle, async (run) => settleRepeatable(run, { results, problem }));

  expect(await zap.run(step, { inputData: {} }).catch((error) => error)).toMatchObject({
    name: 'AppError',
    message: expect.stringContaining('1 created, 1 not done. It is safe to replay this step.'),
  });
});

test('an estimate past 20 MB is refused, with what to do', () => {
  expect(() => expectFitsZapier(20_000_000, 'To')).not.toThrow();
  expect(() => expectFitsZapier(20_000_001, 'To')).toThrow(/^To: .* 21 MB.* Nothing .* Split/);
});
