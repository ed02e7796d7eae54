import { RunError } from 'sentlyplus-core/hosted';
import { expectFitsZapier, settle, settleRepeatable } from '../../zapier/common/output';
import { withRun } from '../../zapier/common/connect';
import { useZapier } from '../support/zapier';

const zap = useZapier();

/** How a step with this input ends when its second row is left undone. */
function stopPartWay(settling, [done, undone], inputData = {}) {
  const results = [
    { row: 1, status: done, reason: null },
    { row: 2, status: undone, reason: 'Time ran out.' },
  ];
  const problem = new RunError('', 'Details.', true, undefined, 2);
  const step = (z, bundle) =>
    withRun(z, bundle, async (run) => settling(run, { results, problem }));
  return zap.run(step, { inputData }).catch((error) => error);
}

test.each([
  [{}, 'Do not replay'],
  [{ remember_in: '' }, 'Do not replay'],
  [{ remember_in: '', send_once_key: 'a' }, 'A replay is safe'],
  [{ repeat_window_minutes: '5' }, 'A replay within the Repeat Window'],
  [{ remember_in: 'list', repeat_window_minutes: '0' }, 'Do not replay'],
  [{ remember_in: 'list' }, 'A replay within the Repeat Window'],
  [{ remember_in: 'list', texts: [{ send_once_key: '' }] }, 'A replay within the Repeat Window'],
  [{ remember_in: 'list', send_once_key: 'a' }, 'A replay is safe'],
  [{ remember_in: 'list', texts: [{ send_once_key: 'a' }] }, 'A replay is safe'],
])('a send with %j halts, and says "%s"', async (inputData, advice) => {
  expect(await stopPartWay(settle, ['sent', 'not_sent'], inputData)).toMatchObject({
    name: 'HaltedError',
    message: expect.stringMatching(`^1 sent, 1 not sent. ${advice}.* Row 2: Time ran out.`),
  });
});

test('work that is safe to repeat ends in an error, which Zapier may replay', async () => {
  expect(await stopPartWay(settleRepeatable, ['created', 'not_done'])).toMatchObject({
    name: 'AppError',
    message: expect.stringContaining('1 created, 1 not done. It is safe to replay this step.'),
  });
});

test('an estimate past 20 MB is refused, with what to do', () => {
  expect(() => expectFitsZapier(20_000_000, 'To')).not.toThrow();
  expect(() => expectFitsZapier(20_000_001, 'To')).toThrow(/^To: .* 21 MB.* Nothing .* Split/);
});
