import { knowsOf } from './places';
import { topicOf } from './steps';

const contactsOf = ({ account, audiences }) =>
  [...audiences.keys()]
    .map((id) => account.store.lists.get(id))
    .flatMap((list) => list.items.map((item) => ({ list, item, to: list.phoneOf(item) })));

/**
 * What the sandbox saw, in the terms that the oracle needs. A handover is one text, or one campaign,
 * that the sandbox accepted, with the run whose request brought it.
 */
export class Record {
  runs = [];
  handovers = [];
  /** { account, numbers, job, list, item, isLifted, wasSeen } */
  optOuts = [];
  /** Those who have asked for no texts, as the account's URL and the number. */
  stops = new Set();
  byRecipient = new Map();
  /** The people of clients.ts, and the one account that has them. */
  clients = [];
  account = undefined;

  /** Handles one request of a run, and notes the job that it made, or the fault that it met. */
  watch(run, now, handle) {
    const { store, faults, requests } = run.account;
    const { next } = faults;
    faults.next = (endpoint) => {
      const fault = next.call(faults, endpoint);
      if (fault) run.isTroubled = true;
      if (fault?.kind === 'expireToken') run.hasEndedToken = true;
      return fault;
    };
    const before = contactsOf(run);
    const answer = handle();
    faults.next = next;
    const { endpoint, succeeded } = requests.pop();
    if (endpoint.startsWith('DELETE listitem'))
      run.deleted.push(...before.filter(({ list, item }) => !list.items.includes(item)));
    if (succeeded && ['POST sms', 'POST campaignjob'].includes(endpoint))
      this.note(run, now, [...store.jobs.values()].at(-1));
    return answer;
  }

  note(run, at, job) {
    const { store } = run.account;
    const campaign = store.campaigns.get(job.campaignId);
    const list = store.lists.get(job.listId);
    const subscribed = list.items.filter((item) => !item.unsubscribed);
    for (const text of campaign.temporary ? job.texts : [undefined]) {
      const to = text?.to ?? job.listId;
      const topic = topicOf(campaign.text);
      const handover = {
        ...{ run, at, to, job, campaign, text, index: this.handovers.length },
        line: run.linesTo.get(to)?.find((line) => line.topic === topic),
        numbers: text ? [text.to] : subscribed.map((item) => list.phoneOf(item)),
        count: text ? 1 : subscribed.length,
      };
      for (const list of [this.handovers, run.handovers]) list.push(handover);
      if (!this.byRecipient.get(to)?.push(handover)) this.byRecipient.set(to, [handover]);
    }
  }

  /** The handovers to that number or list that the run's memory is to know of. */
  knownTo(run, to) {
    return (this.byRecipient.get(to) ?? []).filter((other) => knowsOf(run, other.run));
  }
}

export const hasFailed = ({ job }) => job.failureReason !== null;

/** It failed, was cancelled, or was cleared with its month before it was due. */
export const neverWent = (handover) =>
  hasFailed(handover) || handover.job.isCancelled || handover.text?.status === 'cancelled';
