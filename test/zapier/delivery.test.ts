import { TEST_NUMBERS } from '../../sandbox/settings';
import { LIST_ID, phone, SENDER_ID } from '../support/data';
import { expectLikeSample, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
const { fails, unsubscribes, switchedOff } = TEST_NUMBERS;

const send = (to, more) =>
  zap.perform('send_sms', { to, sender_id: SENDER_ID, message: 'Hello', ...more });

async function find(job_id, phone_number, more) {
  const [found, ...others] = await zap.perform('find_delivery', { job_id, phone_number, ...more });
  expect(others).toEqual([]);
  expectLikeSample(found, stepOf('find_delivery').operation.sample);
  return found;
}

/** Jobs move on whenever the service is asked about one. */
function advanceWhenAsked() {
  const { sandbox } = zap;
  const handle = sandbox.handle.bind(sandbox);
  sandbox.handle = (request) => {
    const answer = handle(request);
    if (request.url.includes('campaignjob')) sandbox.advance(5);
    return answer;
  };
}

describe('Find Delivery', () => {
  test('gives each outcome, and none is an error', async () => {
    const { jobId } = await send([phone(1), fails, unsubscribes].join(', '));
    const off = await send(switchedOff);
    const later = await send(phone(2), { send_at: new Date(Date.now() + 3_600_000).toISOString() });
    zap.sandbox.advance(5);
    zap.sandbox.settings.credits = 0;
    const unpaid = await send(phone(3));
    zap.sandbox.advance(5);

    expect([
      await find(String(jobId), phone(1)),
      await find(jobId, '0491 579 760', { default_country: 'AU' }),
      await find(jobId, unsubscribes),
      await find(off.jobId, switchedOff),
      await find(later.jobId, phone(2)),
      await find(unpaid.jobId, phone(3)),
      await find(9999, phone(1)),
      await find('', phone(1)),
    ]).toMatchObject([
      { id: `${jobId}-${phone(1)}`, delivery: 'delivered', optedOut: false },
      { delivery: 'failed', phoneNumber: fails },
      { delivery: 'delivered', optedOut: true },
      { delivery: 'pending' },
      { delivery: 'scheduled', deliveryReason: expect.stringContaining('Australia/Sydney') },
      { delivery: 'not_sent', deliveryReason: expect.stringContaining('Buy credits') },
      { delivery: 'unknown' },
      { status: 'skipped', delivery: null },
    ]);
  });

  test("in a loop over a send's results, answers for each person though another's phone is off", async () => {
    const { results } = await send([phone(1), switchedOff, fails].join(), {
      separate_jobs: 'true',
    });
    zap.sandbox.advance(5);
    const found = [];
    for (const { jobId, phoneNumber } of results)
      found.push(await find(String(jobId), phoneNumber));

    expect(found.map(({ delivery }) => delivery)).toEqual(['delivered', 'pending', 'failed']);
  });

  test("waits for a campaign's job, and refuses a number that is not in its list", async () => {
    const { jobId } = await zap.perform('send_to_list', {
      list_id: LIST_ID,
      sender_id: SENDER_ID,
      message: 'Offer',
    });
    const alex = zap.list.phoneOf(zap.list.item('crm-1'));
    advanceWhenAsked();

    expect(await find(jobId, alex, { wait_seconds: '15' })).toMatchObject({
      delivery: 'delivered',
    });
    await expect(find(jobId, phone(7))).rejects.toThrow('is not in the list of job');
  });

  test('asks Zapier for a new token, and does not pass an old one off as pending', async () => {
    const { jobId } = await send(phone(1));
    zap.sandbox.tokens.expire();

    await expect(find(jobId, phone(1), { wait_seconds: 15 })).rejects.toMatchObject({
      name: 'RefreshAuthError',
    });
  });
});

describe('Send SMS with Wait for Delivery', () => {
  test("gives each person's outcome, and none without a wait", async () => {
    advanceWhenAsked();
    const { results } = await send(`${phone(1)}, ${fails}`, { wait_seconds: '15' });

    expect(results).toMatchObject([
      { status: 'sent', delivery: 'delivered' },
      { status: 'sent', delivery: 'failed' },
    ]);
    expect(await send(phone(2))).toMatchObject({ status: 'sent', delivery: null });
  });

  test('an empty account fails the step, and a replay sends the same key once', async () => {
    const { sandbox } = zap;
    const keyed = {
      wait_seconds: 15,
      send_once_key: 'order-1',
      remember_in: sandbox.store.addList('Sent').id,
    };
    advanceWhenAsked();
    sandbox.settings.credits = 0;
    const error = await send(phone(1), keyed).catch((thrown) => thrown);
    expect(error.message).toContain('Buy credits');
    expect(error.name).not.toBe('HaltedError');

    sandbox.settings.credits = 10;
    expect(await send(phone(1), keyed)).toMatchObject({ status: 'sent', delivery: 'delivered' });
    expect(await send(phone(1), keyed)).toMatchObject({ status: 'skipped' });
    expect(sandbox.store.texts.map(({ status }) => status)).toEqual(['cancelled', 'delivered']);
  });
});
