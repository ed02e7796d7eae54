import { TEST_NUMBERS } from '../../../sandbox/settings';
import { NOW, setUp } from '../../support/core';
import { phone } from '../../support/data';
import { addList, sendJob } from '../../support/deliveries';

const HOUR = 3_600_000;

async function ask({ client }, jobId, numbers) {
  const rows = numbers.map((phoneNumber) => ({ jobId, phoneNumber }));
  return (await client.getDeliveries(rows)).results;
}
const deliveries = async (...question) => (await ask(...question)).map(({ delivery }) => delivery);

async function scheduleFor({ client, sandbox }, list) {
  const settings = {
    name: 'Offer',
    message: 'Offer',
    listId: list.id,
    senderId: sandbox.store.identities[0].id,
    unsubscribeLink: true,
    header: false,
  };
  const campaignId = await client.campaigns.create(settings);
  const { jobId } = await client.jobs.schedule(campaignId, new Date(NOW + HOUR));
  const moveTo = ({ id }) => client.campaigns.update(campaignId, { ...settings, listId: id });
  return { jobId, moveTo };
}

function sendWhatIsDue({ clock, sandbox }) {
  clock.now += 2 * HOUR;
  sandbox.advance(5);
}

describe.each([true, false])('with sentCountsReported %s', (sentCountsReported) => {
  test('after a scheduled campaign moves to another list, neither list is said to get the text', async () => {
    const world = setUp({ sentCountsReported });
    const { jobId, moveTo } = await scheduleFor(world, addList(world, [phone(1)]));
    await moveTo(addList(world, [phone(2)]));
    const before = await deliveries(world, jobId, [phone(1), phone(2)]);
    sendWhatIsDue(world);

    expect(world.sandbox.store.texts).toMatchObject([{ to: phone(2), status: 'delivered' }]);
    expect(await ask(world, jobId, [phone(1), phone(2)])).toMatchObject([
      { delivery: 'unknown', deliveryReason: expect.stringContaining('another list') },
      { delivery: 'unknown' },
    ]);
    expect(before).toEqual(['unknown', 'unknown']);
  });

  test("where the job's list is hidden, a stranger is not said to be delivered", async () => {
    const world = setUp({ sentCountsReported, hideDirectLists: true });
    const { fails, unsubscribes } = TEST_NUMBERS;
    const [{ jobId }] = await sendJob(world, [phone(1), fails, unsubscribes]);
    world.sandbox.advance(5);

    // With one way of counting, the counts alone can't show that every report is in.
    expect(await deliveries(world, jobId, [phone(9), fails, unsubscribes])).toEqual(
      sentCountsReported ? ['pending', 'failed', 'pending'] : ['unknown', 'failed', 'delivered'],
    );
  });
});

test('a contact whom a scheduled campaign will leave out is not said to be scheduled', async () => {
  const world = setUp();
  const list = addList(world, [phone(1), phone(2)]);
  const { jobId } = await scheduleFor(world, list);
  list.items[1].unsubscribed = true;

  expect(await ask(world, jobId, [phone(1), phone(2)])).toMatchObject([
    { delivery: 'scheduled', optedOut: false },
    { delivery: 'not_sent', optedOut: true, deliveryReason: expect.stringContaining('opted out') },
  ]);
  sendWhatIsDue(world);
  expect(world.sandbox.store.texts.map(({ to }) => to)).toEqual([phone(1)]);
});
