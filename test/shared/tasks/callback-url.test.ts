import { actions, attachCallback, parseCallback } from 'sentlyplus-core/hosted';
import { setUp } from '../../support/core';
import { LIST_ID, phone } from '../../support/data';

const text = { message: 'Hi', sender: 'FernCafe' };
const schedule = ({ client }, campaignId) => client.jobs.schedule(campaignId);
const welcome = ({ sandbox }) => sandbox.store.visibleCampaigns()[0].id;

const WAYS = {
  'a send': ({ client }, callbackUrl) => client.sendBulk([{ ...text, to: phone(1), callbackUrl }]),
  'a send with a reference': ({ client }, callbackUrl) =>
    client.sendBulk([{ ...text, to: phone(1), callbackUrl, reference: 'a?b' }]),
  'a send to a list': ({ act }, callbackUrl) =>
    act(actions.sendToList, { ...text, listId: LIST_ID, callbackUrl }),
  async 'a new campaign'(world, callbackUrl) {
    const input = { ...text, name: 'New', listId: LIST_ID, callbackUrl };
    await schedule(world, (await world.act(actions.createCampaign, input))[0].campaignId);
  },
  async 'an updated campaign'(world, callbackUrl) {
    await world.act(actions.updateCampaign, { campaignId: welcome(world), callbackUrl });
    await schedule(world, welcome(world));
  },
  'a trigger': async (world, callbackUrl) =>
    schedule(world, await attachCallback(world.run(), welcome(world), callbackUrl)),
};

describe.each(Object.entries(WAYS))('the Callback URL of %s', (_name, use) => {
  test.each([
    ['https://example.com/wait/7?signature=ab12', { signature: 'ab12' }],
    ['https://example.com/hook?a=1&b=x%20y#top', { a: '1', b: 'x y' }],
    ['https://example.com/hook#top', {}],
    ['https://example.com/hook?', {}],
  ])('%s is called with its own values whole, and with the report', async (url, values) => {
    const world = setUp();
    await use(world, url);
    world.sandbox.advance(4);
    const called = new URL(world.sandbox.callbacks.log[0].url);

    expect(Object.fromEntries(called.searchParams)).toMatchObject(values);
    expect(parseCallback(called.search)).toMatchObject({
      jobId: world.sandbox.store.texts[0].jobId,
      status: 'sent',
    });
  });
});
