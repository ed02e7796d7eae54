import {
  actions,
  runRows,
  sendBulk,
  sendFollowUps,
  sendOnChange,
  sendReminders,
} from 'sentlyplus-core/hosted';
import { phone } from './data';
import { DAY, Host, HOUR } from './simulated-host';

export const [KIM, SAM] = [phone(0), phone(1)];

const asText = ({ status, outputs, ...result }) => ({
  ...result,
  ...outputs[0],
  reason: result.reason,
  reasonCode: result.reasonCode,
  status: { done: 'sent', not_done: 'not_sent' }[status] ?? status,
});

/** An account with a step for each kind of send. It is 11:00 in Sydney, and jobs move on as time passes. */
export function withSends(app = 'n8n') {
  const host = new Host();
  const { account } = host;
  const step = host.addStep(app);
  const eventTime = new Date(host.clock.now + DAY - HOUR);

  function listOf(numbers, name = `List ${account.store.lists.size}`) {
    const list = account.store.addList(name);
    for (const number of numbers) list.add(new Map([[list.mobile, number]]));
    return list;
  }
  const made = new Map();
  const onceFor = (key, make) => made.get(key) ?? made.set(key, make()).get(key);
  const listFor = (numbers) => onceFor(String(numbers), () => listOf(numbers)).id;
  function campaignFor(listId, text) {
    const { campaigns } = account.store;
    const id = account.store.nextId();
    campaigns.set(id, { ...campaigns.get(1), id, name: `No. ${id}`, listId, text });
    return id;
  }
  const eachRow = async (run, action, rows) => {
    const { results, problem } = await runRows(run, action, rows);
    return { results: results.map(asText), problem };
  };
  const KINDS = {
    text: (run, rows) => sendBulk(run, rows),
    change: (run, rows) =>
      sendOnChange(
        run,
        rows.map((row) => ({ about: 'tank', ...row })),
      ),
    reminder: (run, rows) =>
      sendReminders(
        run,
        rows.map((row) => ({ eventTime, leadTime: '1 day', ...row })),
      ),
    followUp: (run, rows) =>
      sendFollowUps(
        run,
        rows.map(({ message, ...row }) => ({
          ...{ purpose: 'notice', mobileOnly: false, eventTime: new Date(eventTime - DAY) },
          ...{ followUps: [{ after: '1 hour', message }], ...row },
        })),
      ),
    campaign: (run, rows) =>
      eachRow(
        run,
        actions.sendToList,
        rows.map(({ to, ...row }) => ({ listId: row.listId ?? listFor([to].flat()), ...row })),
      ),
    job: (run, rows) =>
      eachRow(
        run,
        actions.scheduleJob,
        rows.map(({ to, ...row }) => {
          const listId = row.listId ?? listFor([to].flat());
          const campaignId = onceFor(listId + row.message, () => campaignFor(listId, row.message));
          return { ...row, campaignId };
        }),
      ),
  };

  const open = (options = {}) =>
    host.open(options.step ?? step, {
      timeZone: 'Australia/Sydney',
      latencyMs: 50,
      onRequest: (handle) => (account.advance(3), handle()),
      ...options,
    });

  /** A row's `to` is a text's recipients, or those in a campaign's list. */
  function send(kind, rows, options) {
    const filled = [rows]
      .flat()
      .map((row) => ({ sender: 'FernCafe', message: 'Hello', to: [KIM, SAM], ...row }));
    return host.clock.through(KINDS[kind](open(options), filled));
  }

  async function act(action, input, options) {
    const { results } = await host.clock.through(runRows(open(options), action, [input]));
    return { ...results[0], output: results[0].outputs[0] };
  }

  /** Who has had a text since the last call. */
  let seen = 0;
  function texted() {
    account.advance(5);
    const texts = account.store.texts.slice(seen);
    seen = account.store.texts.length;
    return texts
      .filter(({ status }) => status !== 'cancelled' && status !== 'scheduled')
      .map(({ to }) => to)
      .sort();
  }

  /** They get a campaign to a list of their own, and use its link. Gives that list. */
  async function optOut(number, id) {
    const list = listOf([]);
    list.add(new Map([[list.mobile, number]]), id);
    await send('job', { listId: list.id, message: 'Offer' }, { step: host.addStep() });
    texted();
    account.optOut(account.store.texts.at(-1));
    return list;
  }
  return { host, account, open, send, act, listOf, texted, optOut };
}

export const KINDS_OF_SEND = ['text', 'reminder', 'campaign', 'job'];
