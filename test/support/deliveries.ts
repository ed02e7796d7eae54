import { setUp } from './core';

/** As `setUp`, but jobs move on by one status, or `whileAsleep` runs, whenever the core sleeps. */
export function setUpLive(settings = {}, { runtime, wrap, whileAsleep } = {}) {
  async function sleep(ms) {
    world.clock.now += ms;
    if (whileAsleep) whileAsleep(world);
    else world.sandbox.advance();
  }
  const world = setUp(settings, { wrap, runtime: { sleep, ...runtime } });
  return world;
}

/** One job. Gives a row for each number, as a send's results have them. */
export async function sendJob({ client, sandbox }, phoneNumbers, sendAt) {
  const senderId = sandbox.store.identities[0].id;
  const { jobId } = await client.sms.send({ phoneNumbers, message: 'Hello', senderId, sendAt });
  return phoneNumbers.map((phoneNumber) => ({
    jobId,
    phoneNumber,
    scheduledAt: sendAt?.toISOString() ?? null,
  }));
}

/** A job for a list of the sandbox. */
export async function sendCampaign({ client, sandbox }, list) {
  const campaignId = await client.campaigns.create({
    name: `Offer ${sandbox.store.nextId()}`,
    message: 'Offer',
    listId: list.id,
    senderId: sandbox.store.identities[0].id,
    unsubscribeLink: true,
    header: false,
  });
  const { jobId } = await client.jobs.schedule(campaignId);
  return list.items.map((item) => ({ jobId, phoneNumber: list.phoneOf(item) }));
}

export function addList({ sandbox }, phoneNumbers) {
  const list = sandbox.store.addList(`List ${sandbox.store.nextId()}`);
  for (const number of phoneNumbers) list.add(new Map([[list.mobile, number]]));
  return list;
}
