import { createAppHandler } from 'zapier-platform-core';
import { resourceReply } from '../../sandbox/replies';
import { TEST_NUMBERS } from '../../sandbox/settings';
import { app } from '../../zapier/app';
import { LIST_ID, phone, times, writesIn } from '../support/data';
import { startServer } from '../support/servers';
import { useZapier } from '../support/zapier';

// The platform's own rules, which its tester does not enforce.

jest.setTimeout(120_000);

const zap = useZapier();
const list_id = LIST_ID;
const MB = 1_000_000;
const TURNING_ON = { meta: { isPopulatingDedupe: true } };
const failure = (promise) => promise.then(() => ({ message: 'no error' })).catch((error) => error);

/** The part of an error that Zapier shows. */
const shown = ({ name, message }) =>
  (name === 'AppError' ? JSON.parse(message).message : message).slice(0, 250);

const addContacts = (count, firstName = 'Kim') =>
  times(count, (index) =>
    zap.list.add(
      new Map([
        [zap.list.mobile, phone(index)],
        [zap.list.column('First Name'), firstName],
      ]),
      `c${index}`,
    ),
  );

/** Finished jobs of the sample campaign, a second apart, each with one failed text. */
function addJobs(count) {
  const { store } = zap.sandbox;
  return times(count, (index) => {
    const [id, at] = [store.nextId(), Date.now() - (count - index) * 1_000];
    store.jobs.set(id, {
      id,
      campaignId: 1,
      listId: LIST_ID,
      status: 5,
      failureReason: null,
      scheduled: at,
      updated: at,
      texts: [{ jobId: id, itemId: 'crm-3', to: TEST_NUMBERS.fails, status: 'failed' }],
      flags: [{ itemId: 'crm-3', at, failed: true, unsubscribed: false }],
    });
    return id;
  });
}

describe('the first 250 characters of an error', () => {
  const send = (to) => failure(zap.perform('send_sms', { to, message: 'Hi', sender_id: '55501' }));

  test('give the counts and warn against a replay', async () => {
    zap.sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms', skip: 1, afterWork: true });
    expect(shown(await send(times(150, phone)))).toMatch(
      /^100 sent, 50 unknown\. Do not replay: it would text them again\. Row 1: .*It is unknown/,
    );
  });

  test('say to check first when one outcome is unknown', async () => {
    zap.sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms', afterWork: true });
    expect(shown(await send(phone(0)))).toMatch(/^1 unknown\. Check SentlyPlus before a replay/);
  });

  test('keep the row, the field and the fix of a bad row', async () => {
    const contacts = [phone(0), '0491 570 158'].map((phone_number) => ({ phone_number }));
    expect(shown(await failure(zap.perform('upsert_contacts', { list_id, contacts })))).toMatch(
      /^Nothing was sent or changed: 1 not done, 1 rejected\. Turn on Skip Bad Rows .* Row 2: [\w ]+: .*Default Country/,
    );
  });
});

describe('polls', () => {
  test.each([
    ['new_job', 5_200],
    ['job_completed', 5_200],
    ['message_failed', 110],
  ])('%s: with %i jobs, removing some fires no old one', async (key, count) => {
    const jobIds = addJobs(count);
    const seen = new Set((await zap.perform(key, {}, TURNING_ON)).map(({ id }) => id));
    for (const id of jobIds.slice(-20)) zap.sandbox.store.jobs.delete(id);
    const [added] = addJobs(1);

    const fired = (await zap.perform(key)).filter(({ id }) => !seen.has(id));
    expect(fired.map(({ jobId }) => jobId)).toEqual([added]);
  });

  test.each(['new_job', 'message_failed', 'new_contact'])(
    'a sample of %s has three records',
    async (key) => {
      addJobs(30);
      addContacts(30);
      expect(await zap.perform(key, { list_id }, { meta: { isLoadingSample: true } })).toHaveLength(
        3,
      );
    },
  );

  test('New Contact follows 50,000 contacts', async () => {
    addContacts(50_000);
    const events = await zap.perform('new_contact', { list_id });

    expect(events).toHaveLength(50_004);
    expect(events[0].id).toBe('contact-c49999');
  });

  test('New Contact says how many fit, as soon as it is turned on', async () => {
    addContacts(5_000, 'x'.repeat(4_500));
    expect(shown(await failure(zap.perform('new_contact', { list_id }, TURNING_ON)))).toMatch(
      /^List: 5004 records match, and about 4\d{3} fit into the 20 MB .* Split the list/,
    );
  });
});

describe('dropdowns', () => {
  test.each([
    ['job_choices', () => addJobs(450).length],
    ['contact_choices', () => addContacts(450).length + 4],
  ])('%s gives each entry once, page by page', async (key, fill) => {
    const count = fill();
    const pages = await Promise.all(
      times(4, (page) => zap.perform(key, { list_id }, { meta: { page } })),
    );

    expect(pages.map(({ length }) => length)).toEqual([200, 200, count - 400, 0]);
    expect(new Set(pages.flat().map(({ id }) => id)).size).toBe(count);
  });

  test('all of them page, and those that depend on a list declare it', () => {
    for (const { key, display, operation } of Object.values(app.triggers)) {
      if (!display.hidden) continue;
      expect([key, operation.canPaginate, operation.inputFields.map((field) => field.key)]).toEqual(
        [key, true, /^(column|contact)_/.test(key) ? ['list_id'] : []],
      );
    }
  });
});

test.each(['current', 'stale'])('revoking a %s token puts no token in the log', async (state) => {
  const revoked = [];
  const proxy = await startServer(({ url, headers, body }, response) => {
    if (url.endsWith('/invalidate_token')) {
      revoked.push(new URLSearchParams(body).get('access_token'));
      expect(headers['content-length']).toBe(String(body.length));
    }
    const { authorization } = headers;
    const reply = zap.sandbox.handle({ method: 'POST', url, authorization, body });
    response.writeHead(reply.status, reply.headers).end(reply.body);
  });
  process.env.SENTLYPLUS_BASE_URL = proxy.url;
  if (state === 'stale') zap.sandbox.tokens.expire();
  const log = [];

  const { results } = await createAppHandler(app)({
    command: 'execute',
    method: 'creates.revoke_token.operation.perform',
    bundle: { authData: zap.authData, inputData: {} },
    customLogger: (...entry) => log.push(JSON.stringify(entry)),
  }).finally(proxy.close);

  expect(results).toEqual({ revoked: true });
  expect(revoked).toHaveLength(state === 'stale' ? 2 : 1);
  expect(log.join()).toContain('invalidate_token');
  for (const token of revoked) {
    const inForm = new URLSearchParams({ '': token }).toString().slice(1);
    for (const spelling of [token, inForm, [...Buffer.from(inForm)].join()])
      expect(log.join()).not.toContain(spelling);
  }
});

describe('20 MB', () => {
  test('a larger reply is refused before anything is written', async () => {
    addContacts(999, 'x'.repeat((22 * MB) / 1_000));
    const input = {
      to: phone(5),
      message: 'Hi',
      sender_id: '55501',
      skip_unsubscribed_in: list_id,
    };
    zap.list.item('c5').unsubscribed = true;
    const error = await failure(zap.perform('send_sms', input));

    expect(error.name).toBe('AppError');
    expect(shown(error)).toContain('larger than the 20 MB that Zapier allows');
    expect(writesIn(zap.sandbox)).toEqual([]);
  });

  test('a larger result of a search is refused, with what to do', async () => {
    addContacts(5_000, 'x'.repeat(4_500));

    expect(shown(await failure(zap.perform('find_contacts', { list_id })))).toMatch(
      /takes 24 MB, and Zapier allows 20 MB\. Set a lower Limit/,
    );
    expect(await zap.perform('find_contacts', { list_id, limit: 50 })).toHaveLength(50);
  });

  test('a write with a larger reply halts as done, so that it is not replayed', async () => {
    const server = await startServer(() => JSON.parse(resourceReply('x'.repeat(21 * MB)).body));
    process.env.SENTLYPLUS_BASE_URL = server.url;
    const request = { method: 'POST', url: '/sms', body: '{}' };
    const error = await failure(zap.perform('api_request', request)).finally(server.close);

    expect(error.name).toBe('HaltedError');
    expect(shown(error)).toMatch(/^The step is done: do not replay it/);
  });
});
