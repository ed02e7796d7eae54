import { randomUUID } from 'node:crypto';
import {
  CallbackError,
  DeliveryLookups,
  parseCallback,
  possibleEvents,
  toDeliveryEvent,
} from 'sentlyplus-core/hosted';
import { OTHER_READINGS } from '../../../sandbox/readings';
import { setUp } from '../../support/core';
import { phone, SENDER_ID, times } from '../../support/data';

const never = () => new Promise(() => {});
const callback = (jobId, id) =>
  parseCallback(`jobid=${jobId}&status=3&smsid=${encodeURIComponent(id)}`);

async function sendDirect({ client }) {
  const sms = { phoneNumbers: [phone(0)], message: 'Hi', senderId: SENDER_ID };
  const { jobId, recipients } = await client.sms.send(sms);
  return callback(jobId, recipients[0].smsId.toUpperCase());
}

/** A campaign to contacts with these IDs, and the events of a callback about it. */
async function campaignTo(ids, settings) {
  const account = setUp(settings);
  const { list, client, run } = account;
  for (const [index, id] of ids.entries()) list.add(new Map([[list.mobile, phone(index)]]), id);
  const { jobId } = await client.jobs.schedule(1);
  const eventsFor = (id, options = {}, host = { giveUp: never }) =>
    possibleEvents(run, callback(jobId, id), options, host);
  return { ...account, jobId, eventsFor };
}

describe('Verify Job', () => {
  const verify = ({ run }, report) => toDeliveryEvent(run, report, { verifyJob: true });

  test.each([{}, { hideDirectJobs: true }, { listTemporary: true }])(
    'with %j, refuses no real callback before or after the month ends',
    async (settings) => {
      const account = setUp(settings);
      await account.client.jobs.schedule(1);
      const report = await sendDirect(account);
      expect(await verify(account, report)).toMatchObject({ jobVerified: true });

      account.sandbox.clearDirectSends();
      const unverified = { jobVerified: false, lookupProblem: expect.stringContaining('cleared') };
      expect(await verify(account, report)).toMatchObject(unverified);
      await sendDirect(account);
      expect(await verify(account, report)).toMatchObject(unverified);
    },
  );

  test("takes no deleted campaign's job as proof that direct sends are listed", async () => {
    const account = setUp();
    const { client, sandbox } = account;
    await client.jobs.schedule(1);
    sandbox.store.campaigns.clear();
    sandbox.store.lists.clear();
    const report = await sendDirect(account);
    sandbox.store.jobs.delete(report.jobId);

    expect(await verify(account, report)).toMatchObject({ jobVerified: false });
  });

  test.each([{}, { listTemporary: true }])(
    'with %j, refuses what can be neither hidden nor cleared',
    async (settings) => {
      const account = setUp(settings);
      await expect(verify(account, callback(999, 'CRM-1'))).rejects.toThrow(CallbackError);

      await sendDirect(account);
      await expect(verify(account, callback(999, randomUUID()))).rejects.toThrow(CallbackError);
    },
  );
});

describe('the exact Custom ID', () => {
  const IDS = ['003Ab00000xYz', 'LEAD-7', 'kim@example.com', 'straße', '1042'];

  test.each([{}, ...OTHER_READINGS, { caseSensitiveIds: true, absentContactCode: 10014 }])(
    'is found under %j, and no released field changes',
    async (settings) => {
      const { jobId, eventsFor } = await campaignTo(IDS, settings);
      for (const id of IDS) {
        const smsId = id.toUpperCase().toLowerCase();
        expect(await eventsFor(id.toUpperCase())).toMatchObject([
          {
            exactCustomId: id,
            eventId: `${jobId}-${smsId}-delivered`,
            smsId,
            customId: null,
            jobVerified: false,
            lookupProblem: null,
          },
        ]);
      }
    },
  );

  test('is null for a contact that is gone, and when the look-up fails or takes too long', async () => {
    const { sandbox, eventsFor } = await campaignTo(IDS);
    const unknown = [{ exactCustomId: null, lookupProblem: null }];

    expect(await eventsFor('GONE')).toMatchObject(unknown);
    expect(await eventsFor('LEAD-7', {}, { giveUp: async () => {} })).toMatchObject(unknown);
    sandbox.faults.add({ kind: 'html', times: 99 });
    expect(await eventsFor('LEAD-7')).toMatchObject(unknown);
  });

  test("costs a direct send, a number and a script's call no request", async () => {
    const { sandbox, eventsFor } = await campaignTo(IDS);
    sandbox.requests = [];
    await eventsFor(randomUUID().toUpperCase());
    await eventsFor('1042');
    await eventsFor('LEAD-7', {}, {});

    expect(sandbox.requests).toEqual([]);
  });

  test.each([
    [false, 55],
    [true, 12],
  ])('with caseSensitiveIds %s, 50 callbacks take at most %i requests', async (sensitive, most) => {
    const ids = times(50, (index) => `Lead${index}`);
    const { sandbox, eventsFor } = await campaignTo(ids, { caseSensitiveIds: sensitive });
    const host = { giveUp: never, lookups: new DeliveryLookups() };
    sandbox.requests = [];

    for (const id of ids)
      expect(await eventsFor(id.toUpperCase(), {}, host)).toMatchObject([{ exactCustomId: id }]);
    expect(sandbox.requests.length).toBeLessThanOrEqual(most);
  });
});

describe('IDs that differ only in case', () => {
  const twins = (ids) => campaignTo([...ids, 'Solo'], { caseSensitiveIds: true });

  test('are two events when the callback keeps the case, and nobody else is respelt', async () => {
    const { jobId, eventsFor } = await twins(['003Ab', '003aB']);
    const events = await Promise.all(
      ['003Ab', '003aB', 'Solo'].map((id) => eventsFor(id, { includeRecipient: true })),
    );

    expect(events.flat()).toMatchObject([
      { eventId: `${jobId}-003Ab-delivered`, customId: '003Ab', phoneNumber: phone(0) },
      { eventId: `${jobId}-003aB-delivered`, customId: '003aB', phoneNumber: phone(1) },
      { eventId: `${jobId}-solo-delivered`, exactCustomId: 'Solo' },
    ]);
  });

  test('are two events that name nobody when the callback is in upper case', async () => {
    const { jobId, eventsFor } = await twins(['003AB', '003ab']);
    const nobody = {
      exactCustomId: null,
      phoneNumber: null,
      lookupProblem: expect.stringContaining('"003AB" or "003ab"'),
    };

    expect(await eventsFor('003AB', { includeRecipient: true })).toMatchObject([
      { ...nobody, eventId: `${jobId}-003ab-delivered` },
      { ...nobody, eventId: `${jobId}-003ab-delivered-2` },
    ]);
  });
});
