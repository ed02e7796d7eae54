import { TEST_NUMBERS } from '../../sandbox/settings';
import { app } from '../../zapier/app';
import { LIST_ID, phone } from '../support/data';
import { expectLikeSample, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
const list_id = LIST_ID;
const campaign = () => zap.sandbox.store.visibleCampaigns()[0];

/** One job that completes with a failure and an opt-out, then one that fails. */
async function makeHistory() {
  for (const credits of [100, 0]) {
    zap.sandbox.settings.credits = credits;
    await zap.perform('schedule_job', { campaign_id: campaign().id });
    zap.sandbox.advance(5);
  }
}

const POLLS = {
  new_job: [{}, ['job-3', 'job-2']],
  job_status_changed: [{ statuses: ['failed', 'sending'] }, ['job-3-failed']],
  job_completed: [{ campaign_id: '1' }, ['job-2-completed']],
  job_failed: [{ campaign_id: '' }, ['job-3-failed']],
  message_failed: [{}, [`job-2-${TEST_NUMBERS.fails.slice(1)}-failed`]],
  new_contact: [{ list_id }, ['contact-crm-4', 'contact-crm-3', 'contact-crm-2', 'contact-crm-1']],
  contact_unsubscribed: [{ list_id }, ['unsubscribed-crm-4']],
};
const HOOKS = ['delivery_update', 'campaign_delivery_update'];
const DROPDOWNS = {
  list_choices: 'Customers (4 contacts)',
  recipient_list_choices: 'Customers (4 contacts)',
  column_choices: 'Mobile phone number (phone)',
  contact_choices: '+61491570156 Alex Example',
  campaign_choices: 'Welcome (to Customers)',
  job_choices: '#3 Welcome: failed',
  sender_choices: 'FernCafe',
};

test('this file covers every trigger', () => {
  expect([...Object.keys({ ...POLLS, ...DROPDOWNS }), ...HOOKS].sort()).toEqual(
    Object.keys(app.triggers).sort(),
  );
});

test.each(Object.entries(POLLS))(
  '%s gives its events newest first, shaped like its sample',
  async (key, [inputData, ids]) => {
    await makeHistory();
    const events = await zap.perform(key, inputData);

    expect(events.map(({ id }) => id)).toEqual(ids);
    expectLikeSample(events[0], stepOf(key).operation.sample);
  },
);

test('old failures are outside the window, but still serve as a sample', async () => {
  await makeHistory();
  zap.sandbox.store.jobs.get(2).scheduled -= 8 * 86_400_000;

  expect(await zap.perform('message_failed')).toEqual([]);
  expect(await zap.perform('message_failed', {}, { meta: { isLoadingSample: true } })).toHaveLength(
    1,
  );
});

test.each(['new_job', 'job_status_changed', 'job_completed', 'job_failed', 'message_failed'])(
  '%s warns of a loop, and can leave out direct sends',
  async (key) => {
    await makeHistory();
    for (const credits of [100, 0]) {
      zap.sandbox.settings.credits = credits;
      await zap.perform('send_sms', { to: TEST_NUMBERS.fails, message: 'Hi', sender_id: '55501' });
      zap.sandbox.advance(5);
    }
    const all = await zap.perform(key);
    const ofCampaign = all.filter(({ campaignId }) => campaignId === campaign().id);

    expect(ofCampaign).toHaveLength(all.length / 2);
    expect(ofCampaign).not.toEqual([]);
    expect(await zap.perform(key, { skip_direct_sends: 'true' })).toEqual(ofCampaign);
    expect(stepOf(key).operation.inputFields).toContainEqual(
      expect.objectContaining({ type: 'copy', helpText: expect.stringContaining('fire it again') }),
    );
  },
);

test.each(Object.entries(DROPDOWNS))('%s fills its dropdown', async (key, label) => {
  await makeHistory();
  expect((await zap.perform(key, { list_id }))[0]).toEqual({
    id: expect.any(String),
    label: expect.stringContaining(label),
  });
});

describe.each(HOOKS)('%s', (key) => {
  const { sample, performList } = stepOf(key).operation;
  const receive = (values, inputData) =>
    zap.perform(key, inputData, { cleanedRequest: { querystring: values } });

  test('takes a GET and a POST, and its IDs equal those of the send', async () => {
    const { smsId, jobId } = await zap.perform('send_sms', {
      to: phone(0),
      message: 'Hi',
      sender_id: 'FernCafe',
    });
    const values = { jobid: String(jobId), smsid: smsId.toUpperCase(), status: '3' };
    zap.sandbox.tokens.expire();

    for (const bundle of [
      { cleanedRequest: { querystring: values } },
      {
        cleanedRequest: {},
        rawRequest: { method: 'GET', querystring: `a=1?${new URLSearchParams(values)}` },
      },
      { cleanedRequest: values, rawRequest: { method: 'POST', querystring: '' } },
    ]) {
      const events = await zap.perform(key, { include_recipient: true }, bundle);
      expect(events).toMatchObject([
        { id: `${jobId}-${smsId}-delivered`, smsId, jobId, phoneNumber: phone(0) },
      ]);
      expectLikeSample(events[0], sample);
    }
  });

  test.each(['?', '&'])('a reference comes back unchanged when joined with %s', async (joint) => {
    const reference = ' A&B ?jobid=9&status=2 +1 100% %41 {{name}} 🍰 ';
    const query = `reference=${encodeURIComponent(reference)}&sently=1${joint}jobid=5&status=3&smsid=77`;
    const cleanedRequest = { querystring: Object.fromEntries(new URLSearchParams(query)) };

    for (const bundle of [
      { cleanedRequest },
      { cleanedRequest, rawRequest: { querystring: query } },
    ]) {
      expect(await zap.perform(key, {}, bundle)).toMatchObject([
        { reference, jobId: 5, smsId: '77', status: 'delivered' },
      ]);
    }
    expect(await receive({ jobid: '5', smsid: '77', status: '3' })).toMatchObject([
      { reference: null },
    ]);
  });

  test("a campaign's event has the exact Custom ID, or null while the service hangs", async () => {
    zap.list.add(new Map([[zap.list.mobile, phone(0)]]), '003Ab00000xYz');
    await makeHistory();
    const values = { jobid: '2', smsid: '003AB00000XYZ', status: '3' };
    const released = { id: '2-003ab00000xyz-delivered', customId: null, lookupProblem: null };

    expect(await receive(values)).toMatchObject([{ ...released, exactCustomId: '003Ab00000xYz' }]);
    zap.sandbox.faults.add({ kind: 'hang' });
    expect(await receive(values)).toMatchObject([{ ...released, exactCustomId: null }]);
  });

  test('filtered, malformed and foreign reports start nothing', async () => {
    const values = { jobid: '9', smsid: 'A', status: '1' };

    expect(await receive(values)).toEqual([]);
    expect(await receive(values, { statuses: ['sent'] })).toHaveLength(1);
    expect(await receive({ ...values, jobid: 'x', status: '3' })).toEqual([]);
    expect(await receive({ ...values, status: '3' }, { verify_job: true })).toEqual([]);
  });

  test('a look-up that fails costs no event', async () => {
    zap.sandbox.faults.add({ kind: 'html' });
    expect(
      await receive(
        { jobid: '9', smsid: 'A', status: '2' },
        { include_recipient: true, verify_job: true },
      ),
    ).toMatchObject([
      {
        status: 'failed',
        jobVerified: false,
        lookupProblem: expect.stringContaining('could not be looked up'),
      },
    ]);
  });

  test('its test shows a real failed text', async () => {
    await makeHistory();
    const events = await zap.run(performList, { inputData: {} });

    expect(events).toMatchObject([{ id: '2-crm-3-failed' }]);
    expectLikeSample(events[0], sample);
  });
});

test("the REST hook sets its campaign's URL, and neither a sample nor turning off another Zap changes it", async () => {
  const { performSubscribe, performUnsubscribe } = stepOf('campaign_delivery_update').operation;
  const inputData = { campaign_id: campaign().id };
  const subscribeData = await zap.run(performSubscribe, {
    inputData,
    targetUrl: 'https://example.com/live',
  });

  const ofSample = await zap.run(performSubscribe, {
    inputData,
    targetUrl: 'https://example.com/test',
    meta: { isLoadingSample: true },
  });
  await zap.run(performUnsubscribe, { subscribeData: ofSample });
  expect(campaign()).toMatchObject({ callbackUrl: 'https://example.com/live', name: 'Welcome' });

  await zap.run(performSubscribe, { inputData, targetUrl: 'https://example.com/second' });
  await zap.run(performUnsubscribe, { subscribeData, targetUrl: 'https://example.com/live' });
  expect(campaign().callbackUrl).toBe('https://example.com/second');
});
