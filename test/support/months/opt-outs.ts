import { clientMayBeHeld, clientMustBeHeld } from './clients';

// An opt-out in the record: { account, numbers, job, list, item, isLifted, wasSeen }. Its first number
// is the one that opted out, and the others are those that its contact was given later.

/** Whether the service still shows it, in its job's failed messages. */
const isShown = ({ account: { store }, job, list, item }) =>
  store.jobs.has(job.id) && store.lists.has(list.id) && list.item(item.id) === item;

const isReadable = (optOut) =>
  isShown(optOut) && !optOut.isLifted && optOut.list.phoneOf(optOut.item) === optOut.numbers[0];

const ofAccount = (record, run) => record.optOuts.filter(({ account }) => account === run.account);

export const mustSkip = (record, run, number) =>
  clientMustBeHeld(record, run, number, 'offers') ||
  ofAccount(record, run).some(
    (optOut) =>
      optOut.numbers[0] === number && !optOut.isLifted && (isReadable(optOut) || optOut.wasSeen),
  );

const showsLifted = (optOut) =>
  optOut.isLifted && isShown(optOut) && !optOut.item.unsubscribed && optOut.numbers.length === 1;

export function maySkip(record, run, number) {
  if (clientMayBeHeld(record, run, number, 'offers')) return true;
  const optOuts = ofAccount(record, run).filter(({ numbers }) => numbers.includes(number));
  // A run that could not read the contact keeps to the opt-out.
  if (optOuts.length > 0 && run.isTroubled) return true;
  return !optOuts.every(showsLifted);
}

/** A run that sent a notice, or with Skip Opted Out, and met no fault, has seen all that could be read. So has every step since. */
export function noteSeen(record, run) {
  const looks = run.skipsOptedOut || run.step.settings.purpose === 'notice';
  if (!looks || run.isTroubled || run.handovers.length === 0) return;
  for (const optOut of ofAccount(record, run).filter(isReadable)) optOut.wasSeen = true;
}

export const isUnsubscribedIn = ({ account, step }, number) =>
  account.store.lists.get(step.settings.skipUnsubscribedIn)?.itemWithPhone(number)?.unsubscribed;

/** Whether the person has asked for no texts, and not taken that back. */
export const hasAsked = (record, run, number) =>
  record.stops.has(`${run.account.baseUrl} ${number}`) ||
  clientMustBeHeld(record, run, number, 'all');

export const mayHaveAsked = (record, run, number) =>
  hasAsked(record, run, number) || clientMayBeHeld(record, run, number, 'all');

export const mayBeHeldBack = (record, run, number) =>
  mayHaveAsked(record, run, number) || (run.skipsOptedOut && maySkip(record, run, number));
