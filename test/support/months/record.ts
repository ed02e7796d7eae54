import { topicOf } from './steps';

/**
 * What the sandbox saw, in the terms that the oracle needs. A handover is one text, or one campaign,
 * that the sandbox accepted, with the run whose request brought it.
 */
export class Record {
  runs = [];
  handovers = [];
  /** { account, numbers, job, list, item, isLifted, seenBy } */
  optOuts = [];
  byRecipient = new Map();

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
    const answer = handle();
    faults.next = next;
    const { endpoint, succeeded } = requests.pop();
    if (succeeded && ['POST sms', 'POST campaignjob'].includes(endpoint))
      this.note(run, now, [...store.jobs.values()].at(-1));
    return answer;
  }

  note(run, at, job) {
    const { store } = run.account;
    const campaign = store.campaigns.get(job.campaignId);
    const subscribed = store.lists.get(job.listId).items.filter((item) => !item.unsubscribed);
    for (const text of campaign.temporary ? job.texts : [undefined]) {
      const to = text?.to ?? job.listId;
      const topic = topicOf(campaign.text);
      const handover = {
        ...{ run, at, to, job, campaign, text, index: this.handovers.length },
        line: run.linesTo.get(to)?.find((line) => line.topic === topic),
        count: text ? 1 : subscribed.length,
      };
      for (const list of [this.handovers, run.handovers]) list.push(handover);
      if (!this.byRecipient.get(to)?.push(handover)) this.byRecipient.set(to, [handover]);
    }
  }

  /** The handovers to that number or list that the run's memory is to know of. */
  knownTo(run, to) {
    return (this.byRecipient.get(to) ?? []).filter((other) => other.run.memory === run.memory);
  }
}

export const hasFailed = ({ job }) => job.failureReason !== null;

/** It failed, was cancelled, or was cleared with its month before it was due. */
export const neverWent = (handover) =>
  hasFailed(handover) || handover.job.isCancelled || handover.text?.status === 'cancelled';
