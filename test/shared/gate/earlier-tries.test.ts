import { TEST_NUMBERS } from '../../../sandbox/settings';
import { KIM, SAM, withSends } from '../../support/sends';

test.each([
  ['a list', ['delivered', 'failed', null]],
  ["n8n's database", ['unknown', 'unknown', null]],
])(
  'with %s, a retry that waits gives the outcomes of its own earlier try',
  async (memory, deliveries) => {
    const { send, listOf, texted } = withSends();
    const row = {
      sendOnceKey: 'a',
      waitSeconds: 30,
      rememberIn: memory === 'a list' ? listOf([]).id : undefined,
    };
    await send('text', { ...row, to: SAM });
    const rows = { ...row, to: [KIM, TEST_NUMBERS.fails, SAM] };
    await send('text', rows, { execution: 'one' });
    texted();

    const { results } = await send('text', rows, { execution: 'one', isRetry: true });
    expect(results.map(({ status, delivery }) => [status, delivery])).toEqual(
      deliveries.map((one) => ['skipped', one]),
    );
    expect(texted()).toEqual([]);
  },
);
