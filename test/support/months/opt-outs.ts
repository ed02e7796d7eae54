// An opt-out in the record: { account, numbers, job, list, item, isLifted, seenBy }. Its first number
// is the one that opted out, and the others are those that its contact was given later.

/** Whether the service still shows it, in its job's failed messages. */
const isShown = ({ account: { store }, job, list, item }) =>
  store.jobs.has(job.id) && store.lists.has(list.id) && list.item(item.id) === item;

const isReadable = (optOut) =>
  isShown(optOut) && !optOut.isLifted && optOut.list.phoneOf(optOut.item) === optOut.numbers[0];

const ofAccount = (record, run) => record.optOuts.filter(({ account }) => account === run.account);

export const mustSkip = (record, run, number) =>
  ofAccount(record, run).some(
    (optOut) =>
      optOut.numbers[0] === number &&
      !optOut.isLifted &&
      (isReadable(optOut) || (optOut.seenBy.has(run.memory) && !run.step.wasFlooded)),
  );

const showsLifted = (optOut) =>
  optOut.isLifted && isShown(optOut) && !optOut.item.unsubscribed && optOut.numbers.length === 1;

export function maySkip(record, run, number) {
  const optOuts = ofAccount(record, run).filter(({ numbers }) => numbers.includes(number));
  // A run that could not read the contact keeps to the opt-out.
  if (optOuts.length > 0 && run.isTroubled) return true;
  // n8n's database lifts only a number's sole opt-out.
  if (optOuts.length > 1 && run.step.store && !run.step.settings.rememberIn) return true;
  return !optOuts.every(showsLifted);
}

/** A run that sent a text with Skip Opted Out, and met no fault, has seen all that could be read. */
export function noteSeen(record, run) {
  if (!run.skipsOptedOut || !run.hasMemory || run.isTroubled || run.handovers.length === 0) return;
  for (const optOut of ofAccount(record, run).filter(isReadable)) optOut.seenBy.add(run.memory);
}

export const isUnsubscribedIn = ({ account, step }, number) =>
  account.store.lists.get(step.settings.skipUnsubscribedIn)?.itemWithPhone(number)?.unsubscribed;
