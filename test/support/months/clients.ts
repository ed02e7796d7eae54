import { actions, addAllToDoNotText, syncContacts } from 'sentlyplus-core/hosted';
import { phone, times } from '../data';

// The people of a CRM, who say no in each way, take it back, and change their numbers. A no is
// { source, stops, numbers }: it has the number that it was said on, and each that a sync gave them since.

export const drawClients = (random, contactLists) =>
  times(4, (index) => ({
    id: `client-${index}`,
    listId: contactLists[index % 2],
    numbers: [phone(500 + 100 * index)],
    agrees: true,
    noes: [],
    noStops: random.pick([undefined, 'all']),
    removeWithoutConsent: random.chance(40),
  }));

export const isClient = ({ id }) => id.startsWith('client-');

export const clientOf = ({ clients }, number) =>
  clients.find(({ numbers }) => numbers.includes(number));

const noesOf = (record, run, number) =>
  (run.account === record.account && clientOf(record, number)?.noes) || [];

const stopping = (stops) => (no) => stops === 'offers' || no.stops === 'all';

/** Whether a no to at least these texts holds for the number. */
export const clientMustBeHeld = (record, run, number, stops) =>
  noesOf(record, run, number)
    .filter(stopping(stops))
    .some(({ numbers }) => numbers.has(number));

/** A number that they had before their no may be held back too. */
export const clientMayBeHeld = (record, run, number, stops) =>
  noesOf(record, run, number).some(stopping(stops));

function contactOf({ host }, { id, listId }) {
  const list = host.account.store.lists.get(listId);
  const item = list.item(id);
  return { item, number: item && list.phoneOf(item) };
}

const sayNo = (client, source, stops, numbers, more) =>
  client.noes.push({ source, stops, numbers: new Set(numbers.filter(Boolean)), ...more });

function lift(client, isLifted) {
  client.hasTakenBack ||= client.noes.some(isLifted);
  client.noes = client.noes.filter((no) => !isLifted(no));
}

async function runTask({ host, random }, task, rows) {
  const run = host.open(host.addStep(random.pick(['n8n', 'zapier'])), { rulesVersion: 5 });
  const { problem } = await host.clock.through(task(run, rows));
  if (problem) throw problem;
}

/** The CRM sends the one record, or all of them. */
export async function syncClients(life, client) {
  const clients = client && life.random.chance(50) ? [client] : life.record.clients;
  for (const one of clients) {
    const [number, stored] = [one.numbers.at(-1), contactOf(life, one).number];
    if (one.agrees) lift(one, ({ source }) => source === 'consent');
    // Each of them agreed at first, so their no is a member's even while their entry keeps them out.
    else sayNo(one, 'consent', one.noStops ?? 'offers', [stored]);
    for (const { numbers } of one.noes) numbers.add(number);
  }
  const rows = clients.map(({ id, listId, numbers, agrees, noStops, removeWithoutConsent }) => ({
    ...{ listId, customId: id, phoneNumber: numbers.at(-1), noStops, removeWithoutConsent },
    ...{ consentField: 'sms', record: { sms: agrees } },
  }));
  await runTask(life, syncContacts, rows);
}

const EVENTS = {
  changeConsent(life, client) {
    client.agrees = !client.agrees;
    life.count(client.agrees ? 'new yes' : 'withdrawn consent');
  },

  newNumber(life, client) {
    const last = Number(client.numbers.at(-1));
    client.numbers.push(`+${last + 1}`);
    if (client.noes.length > 0)
      life.count(`new number of a no, ${contactOf(life, client).item ? 'in' : 'out of'} its list`);
  },

  markOnWebsite(life, client) {
    const { item, number } = contactOf(life, client);
    if (!item) return;
    item.unsubscribed = !item.unsubscribed;
    if (item.unsubscribed) sayNo(client, 'mark', 'offers', [number], { item });
    else lift(client, (no) => no.item === item);
    life.count(item.unsubscribed ? 'website mark' : 'cleared mark');
  },

  async importStops(life, client) {
    const { random, record } = life;
    const clients = [client, ...record.clients.filter(() => random.chance(15))];
    const [stops, removeFromLists] = [random.pick(['all', 'offers']), random.chance(50)];
    const phoneNumber = clients.map(({ numbers }) => numbers.at(-1));
    for (const one of clients) sayNo(one, 'request', stops, [one.numbers.at(-1)]);
    await runTask(life, addAllToDoNotText, [{ phoneNumber, stops, removeFromLists }]);
    life.count('import');
  },

  async useLink(life, client) {
    const { host, record } = life;
    const { text } =
      record.handovers.findLast(
        ({ run, to, job }) =>
          run.account === host.account && to === client.numbers.at(-1) && job.flags.length === 0,
      ) ?? {};
    if (!text || !host.account.optOut(text)) return;
    sayNo(client, 'link', 'offers', [text.to]);
    // Some step has to see it before the month's end.
    await host.act(actions.getDoNotText, { phoneNumber: text.to });
    life.count("client's link");
  },

  async askAtTheDesk(life, client) {
    for (const phoneNumber of client.numbers)
      await life.host.act(actions.removeFromDoNotText, { phoneNumber, liftOptOut: true });
    const { item } = contactOf(life, client);
    lift(client, (no) => no.source !== 'consent' && (!item || no.item !== item));
  },
};

const WEIGHTS = {
  changeConsent: 4,
  newNumber: 3,
  markOnWebsite: 3,
  importStops: 2,
  useLink: 1,
  askAtTheDesk: 4,
};

export async function clientEvent(life) {
  const { random, record } = life;
  const client = random.pick(record.clients);
  const event = random.weighted(WEIGHTS);
  await EVENTS[event](life, client);
  // A mark has to hold with no sync after it.
  if (event !== 'markOnWebsite') await syncClients(life, client);
}
