import { actions } from 'sentlyplus-core/hosted';
import { phone } from '../data';
import { MINUTE } from '../simulated-host';
import { clientOf, isClient } from './clients';
import { ABROAD, LANDLINE, REGULARS, waitsForJobs } from './steps';

// What happens to an account between its runs, as if on the website or on people's phones.

const recent = ({ random, record }, isFit) =>
  random.pick(record.handovers.slice(-40).filter(isFit));

function anyContact({ random, host, choices }) {
  const list = host.account.store.lists.get(random.pick(choices.contactLists));
  return { list, item: random.pick(list.items.filter((item) => !isClient(item))) };
}

/** The first regular has most of the orders, and would leave little to judge if they said no. */
const anyRegular = ({ random }) => random.pick(REGULARS.slice(1));

async function runStep({ host, record }, action, input, noteIn) {
  const { status, reason } = await host.act(action, input);
  if (status !== 'done') throw new Error(reason);
  record.stops[noteIn](`${host.account.baseUrl} ${input.phoneNumber}`);
}

export const EVENTS = {
  askForNoTexts(life) {
    life.count('stop');
    const input = { phoneNumber: anyRegular(life), removeFromLists: life.random.chance(30) };
    return runStep(life, actions.addToDoNotText, input, 'add');
  },

  askForTextsAgain(life) {
    const phoneNumber = life.random.pick([...life.record.stops])?.split(' ')[1] ?? anyRegular(life);
    return runStep(life, actions.removeFromDoNotText, { phoneNumber }, 'delete');
  },

  /** Into a second list with the same columns, as after a restore from an export. */
  typeOnWebsite(life) {
    const { store, baseUrl } = life.host.account;
    const first = store.visibleLists().find(({ name }) => name.startsWith('DO NOT TEXT'));
    if (!first) return;
    const list = store.addList(`Restored ${store.lists.size}`);
    list.columns.push(...structuredClone(first.columns.slice(1)));
    const number = anyRegular(life);
    list.add(new Map([[list.mobile, number]]));
    life.record.stops.add(`${baseUrl} ${number}`);
    life.count('typed stop');
  },

  /** A sync or an import puts someone into a list, whatever they have said. */
  addContact(life) {
    const [{ list }, number] = [anyContact(life), anyRegular(life)];
    if (!list.itemWithPhone(number)) list.add(new Map([[list.mobile, number]]));
  },

  copyStep(life) {
    const step = life.random.pick(life.steps);
    const copy = {
      ...step,
      settings: { ...step.settings },
      ...life.host.addStep(step.store ? 'n8n' : 'zapier'),
      idleGrowth: 0,
    };
    life.steps.push(copy);
    life.next = { step: copy, change: 'all' };
    life.count('copied step');
  },

  cancel(life) {
    const { now } = life.host.clock;
    const handover = recent(
      life,
      ({ job, run }) => job.scheduled > now + MINUTE && run.account.store.jobs.has(job.id),
    );
    if (!handover) return;
    const { job, run } = handover;
    for (const text of job.texts) text.status = 'cancelled';
    run.account.store.jobs.delete(job.id);
    job.isCancelled = true;
    life.count('cancel');
    // A cancel is often followed by a new time.
    if (life.random.chance(70))
      life.next = { like: run, change: life.random.pick(['time', 'nothing']) };
  },

  deleteFinishedJob(life) {
    const handover = recent(life, ({ job }) => job.status >= 5);
    handover?.run.account.store.jobs.delete(handover.job.id);
  },

  optOut(life) {
    const { job, run } = recent(life, (one) => one.job.status === 5) ?? {};
    const text = job && life.random.pick(job.texts);
    const list = run?.account.store.lists.get(job.listId);
    const item = text && list?.item(text.itemId);
    if (!item || list.phoneOf(item) !== text.to || text.to === REGULARS[0]) return;
    if (clientOf(life.record, text.to)) return;
    if (job.flags.some(({ itemId }) => itemId === item.id) || !run.account.optOut(text)) return;
    const { account } = run;
    life.record.optOuts.push({ account, numbers: [text.to], job, list, item });
    life.count('opt-out');
  },

  subscribeAgain({ random, record }) {
    const { item } = random.pick(record.optOuts.filter(({ list }) => !list.temporary)) ?? {};
    for (const optOut of record.optOuts.filter((one) => one.item === item)) {
      if (optOut.list.item(item.id) !== item) continue;
      item.unsubscribed = false;
      optOut.isLifted = true;
    }
  },

  importAgain(life) {
    const { list, item } = anyContact(life);
    if (!item) return;
    list.remove(item);
    list.add(new Map(item.values));
  },

  changeNumber(life) {
    const { list, item } = anyContact(life);
    const number = phone(life.random.below(12));
    if (!item || list.itemWithPhone(number)) return;
    list.change(item, new Map([[list.mobile, number]]));
    for (const optOut of life.record.optOuts) if (optOut.item === item) optOut.numbers.push(number);
  },

  /** A number that some safeguards forbid joins a list, or leaves it again. */
  oddContact({ random, host, choices }) {
    const list = host.account.store.lists.get(random.pick(choices.contactLists));
    const number = random.pick([ABROAD, LANDLINE]);
    const item = list.itemWithPhone(number);
    if (item) host.account.store.removeItem(list, item);
    else list.add(new Map([[list.mobile, number]]));
  },

  runOutOfCredits(life) {
    const { host, random, steps } = life;
    host.account.settings.credits = random.pick([0, 0, 2]);
    const waiting = steps.filter((step) => waitsForJobs(step) && step.times === 'now');
    life.next = { step: random.pick(waiting), change: 'all' };
  },
};

export const EVENT_WEIGHTS = {
  askForNoTexts: 3,
  askForTextsAgain: 3,
  typeOnWebsite: 1,
  addContact: 2,
  copyStep: 1,
  cancel: 8,
  deleteFinishedJob: 2,
  optOut: 5,
  subscribeAgain: 2,
  importAgain: 1,
  changeNumber: 1,
  oddContact: 3,
  runOutOfCredits: 3,
};
