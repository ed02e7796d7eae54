import { sendBulk } from 'sentlyplus-core/hosted';
import { countBy, phone, times } from '../../support/data';
import { Host } from '../../support/simulated-host';

test('at 250 ms, one Zapier step has the time for 1,000 people who are new to its list', async () => {
  const host = new Host();
  const run = { ...host.open(host.addStep('zapier'), { latencyMs: 250 }), hasAutomaticList: true };
  const row = { sender: 'FernCafe', message: 'Hi', sendOnceKey: 'offer', skipOptedOut: true };
  const { results } = await host.clock.through(
    sendBulk(run, [{ ...row, to: times(1_000, phone) }]),
  );
  expect(countBy(results, 'status')).toEqual({ sent: 1_000 });
  expect(results.filter(({ warning }) => warning)).toEqual([]);
});
