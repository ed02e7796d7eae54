import { awaitDeliveries } from 'sentlyplus-core/hosted';
import { mixReadings } from '../../../sandbox/readings';
import { phone, times } from '../../support/data';
import { addList, sendCampaign, sendJob, setUpLive } from '../../support/deliveries';
import { runs } from '../../support/long-runs';

const SEEDS = runs(30);

/** A Lehmer generator. Gives a whole number below the bound. */
function dice(seed) {
  let state = ((seed + 1) * 2_654_435_761) % 2_147_483_647;
  return (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
}

async function play(seed, sentCountsReported) {
  const roll = dice(seed);
  const pick = (items) => items[roll(items.length || 1)];
  let isQuiet = true;

  /** The service moves on between any two requests, and while the core sleeps. */
  function somethingHappens() {
    if (isQuiet) return;
    const { sandbox } = world;
    const open = pick(sandbox.store.texts.filter(({ status }) => status === 'sent'));
    const arrived = pick(sandbox.store.texts.filter(({ status }) => status === 'delivered'));
    const event = roll(24);
    if (event < 3) sandbox.advance();
    else if (event < 7 && open) sandbox.deliverText(open);
    else if (event < 9 && open) sandbox.failText(open);
    else if (event === 9 && arrived) sandbox.optOut(arrived);
    else if (event === 10) sandbox.faults.add({ kind: pick(['drop', 'html']), times: 1 + roll(5) });
  }
  const world = setUpLive(
    {
      ...mixReadings(seed),
      deleteBetweenPages: false,
      sentCountsReported,
      holdReports: true,
      pageCap: 2 + roll(6),
      credits: 5 + roll(30),
    },
    {
      whileAsleep: somethingHappens,
      wrap: (transport) => (request) => (somethingHappens(), transport(request)),
    },
  );
  const { sandbox, client } = world;

  const people = () => ['+525555550100', ...times(5, phone)].slice(roll(6));
  const direct = [];
  for (let jobs = 1 + roll(4); jobs > 0; jobs--) direct.push(...(await sendJob(world, people())));
  const list = addList(world, people());
  for (const item of list.items) item.unsubscribed = roll(4) === 0;
  const rows = [
    ...direct,
    ...(await sendCampaign(world, list)),
    ...(await sendCampaign(world, list)),
  ];

  const textOf = ({ jobId, phoneNumber }) =>
    sandbox.store.texts.find((text) => text.jobId === jobId && text.to === phoneNumber);
  const answers = [];
  function note(asked, outcomes) {
    for (const [index, { delivery, optedOut }] of outcomes.entries()) {
      const text = textOf(asked[index]);
      answers.push({ row: asked[index], delivery, optedOut, statusThen: text?.status });
    }
  }

  isQuiet = false;
  for (let round = 0; round < 5; round++) {
    const waitSeconds = roll(6);
    note(rows, (await client.getDeliveries(rows.map((row) => ({ ...row, waitSeconds })))).results);
    note(
      direct,
      await awaitDeliveries(world.run(), direct, { seconds: 1 + roll(5), until: 'delivery' }),
    );
  }
  isQuiet = true;
  sandbox.faults.clear();
  sandbox.advance(5);
  // What is left fails, so that an early "delivered" can't turn out right by luck.
  for (const text of sandbox.store.texts) if (text.status === 'sent') sandbox.failText(text);

  for (const { row, delivery, optedOut, statusThen } of answers) {
    const status = textOf(row)?.status ?? 'cancelled';
    const truth = { cancelled: 'not_sent' }[status] ?? status;
    if (['delivered', 'failed', 'not_sent'].includes(delivery))
      expect({ seed, ...row, delivery }).toEqual({ seed, ...row, delivery: truth });
    if (delivery === 'delivered' || delivery === 'failed') expect(statusThen).toBe(delivery);
    if (optedOut) {
      const jobList = sandbox.store.lists.get(sandbox.store.jobs.get(row.jobId).listId);
      expect(
        jobList.items.find((item) => jobList.phoneOf(item) === row.phoneNumber).unsubscribed,
      ).toBe(true);
    }
  }

  // Once every text has its report, saying nothing is not good enough.
  const truths = direct.map((row) => textOf(row).status.replace('cancelled', 'not_sent'));
  const last = await awaitDeliveries(world.run(), direct, { seconds: 5, until: 'delivery' });
  expect(last.map(({ delivery }) => delivery)).toEqual(truths);
  if (!sandbox.settings.hideDirectLists) {
    const { results } = await client.getDeliveries(direct);
    expect(results.map(({ delivery }) => delivery)).toEqual(truths);
  }
  return answers.map(({ delivery }) => delivery);
}

test.each([true, false])(
  'with reports in any order and sentCountsReported %s, the sandbox contradicts no answer',
  async (sentCountsReported) => {
    const seen = new Set();
    for (let seed = 0; seed < SEEDS; seed++)
      for (const delivery of await play(seed, sentCountsReported)) seen.add(delivery);

    expect([...seen]).toEqual(
      expect.arrayContaining(['pending', 'delivered', 'failed', 'not_sent', 'unknown']),
    );
  },
  SEEDS * 1_000,
);
