import { FAULT_ANSWERS } from '../../../sandbox/faults';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { countBy, phone, requestsTo, times } from '../../support/data';
import { setUpLive } from '../../support/deliveries';

const { switchedOff } = TEST_NUMBERS;
const text = { message: 'Hi', sender: 'FernCafe' };
const send = async ({ client }, rows) =>
  (await client.sendBulk(rows.map((row) => ({ ...text, ...row })))).results;

test('one phone that is off leaves only its own text pending, unless Separate Jobs is turned off', async () => {
  const to = [switchedOff, ...times(99, phone)];
  const outcomes = async (more) =>
    countBy(await send(setUpLive(), [{ to, waitSeconds: 60, ...more }]), 'delivery');

  expect(await outcomes()).toEqual({ delivered: 99, pending: 1 });
  expect(await outcomes({ separateJobs: false })).toEqual({ pending: 100 });
});

test("a row that does not wait has no outcome, and its report is not taken for another row's", async () => {
  const results = await send(setUpLive(), [
    { to: switchedOff, waitSeconds: 60, separateJobs: false },
    { to: phone(1), separateJobs: false },
  ]);

  expect(results.map(({ delivery }) => delivery)).toEqual(['pending', null]);
});

test.each(Object.keys(FAULT_ANSWERS))(
  'the fault %s during the wait leaves the row sent, once',
  async (kind) => {
    const world = setUpLive();
    world.sandbox.faults.add({ kind, endpoint: 'GET campaignjob/{id}', times: 1e6 });

    expect(await send(world, [{ to: phone(1), waitSeconds: 30 }])).toMatchObject([
      { status: 'sent', delivery: 'pending' },
    ]);
    expect(requestsTo(world.sandbox, 'POST sms')).toHaveLength(1);
  },
);
