import { type Settings, TEST_NUMBERS } from './settings';
import { type Campaign, type Job, JobStatus, type List, type Store, type Text } from './store';

export const MERGE_TAG = /\*\|(.+?)\|\*/g;

export const FailureReason = {
  credits: 3,
  listDeleted: 4,
  campaignDeleted: 5,
  identityDeleted: 6,
} as const;

export type Flag = 'failed' | 'unsubscribed';

export type Notify = (job: Job, text: Text) => void;

export function composeTexts(store: Store, job: Job, campaign: Campaign, list: List): void {
  const from = store.identity(campaign.senderId)?.name ?? '';
  const footer = campaign.suppressUnsubscribe ? '' : `\nOpt out: https://example.com/u/${job.id}`;
  for (const item of list.items.filter(({ unsubscribed }) => !unsubscribed)) {
    const message = campaign.text.replace(MERGE_TAG, (tag, name: string) => {
      const column = list.column(name);
      return column ? (item.values.get(column) ?? column.defaultValue ?? '') : tag;
    });
    const text: Text = {
      jobId: job.id,
      itemId: item.id,
      to: list.phoneOf(item),
      from,
      message: message + footer,
      sendAt: job.scheduled,
      status: 'scheduled',
    };
    job.texts.push(text);
    store.texts.push(text);
  }
}

/** Gives the reason why the job can't go on, if there is one. */
function prepare(store: Store, settings: Settings, job: Job): number | null {
  const campaign = store.campaigns.get(job.campaignId);
  if (!campaign) return FailureReason.campaignDeleted;
  const list = store.lists.get(campaign.listId);
  if (!list) return FailureReason.listDeleted;
  if (!store.identity(campaign.senderId)) return FailureReason.identityDeleted;
  if (list.items.filter(({ unsubscribed }) => !unsubscribed).length > settings.credits)
    return FailureReason.credits;
  if (!campaign.temporary) composeTexts(store, job, campaign, list);
  settings.credits -= job.texts.length;
  return null;
}

/** Records that a text failed, or that its reader opted out, in the job and on the contact. */
export function flag(store: Store, job: Job, text: Text, why: Flag, now: number): void {
  const { itemId } = text;
  const earlier = job.flags.find((row) => row.itemId === itemId);
  if (earlier) earlier[why] = true;
  else job.flags.push({ itemId, at: now, failed: false, unsubscribed: false, [why]: true });
  if (why === 'failed') text.status = 'failed';
  const item = store.recipient(job, itemId);
  if (item) item[why === 'failed' ? 'bouncing' : 'unsubscribed'] = true;
}

function deliver(store: Store, job: Job, text: Text, now: number): void {
  text.status = 'delivered';
  if (text.to === TEST_NUMBERS.fails) flag(store, job, text, 'failed', now);
  if (text.to === TEST_NUMBERS.unsubscribes) flag(store, job, text, 'unsubscribed', now);
}

const getsReport = ({ status, to }: Text, { holdReports }: Settings): boolean =>
  status === 'sent' && !holdReports && to !== TEST_NUMBERS.switchedOff;

const isOver = ({ status, texts }: Job, settings: Settings): boolean =>
  status === JobStatus.failed ||
  (status === JobStatus.completed && !texts.some((text) => getsReport(text, settings)));

/** Moves every due job on by one status. Delivery reports come a step after Completed. */
export function advanceJobs(store: Store, settings: Settings, now: number, notify: Notify): void {
  for (const job of store.jobs.values()) {
    if (job.scheduled > now || isOver(job, settings)) continue;
    job.updated = now;
    if (job.status === JobStatus.calculating) job.failureReason = prepare(store, settings, job);

    for (const text of job.texts) {
      if (text.status === 'failed') continue;
      if (job.failureReason) text.status = 'cancelled';
      else if (job.status === JobStatus.sending) text.status = 'sent';
      else if (job.status !== JobStatus.completed) break;
      else if (getsReport(text, settings)) deliver(store, job, text, now);
      else continue;
      notify(job, text);
    }
    job.status = job.failureReason
      ? JobStatus.failed
      : Math.min(job.status + 1, JobStatus.completed);
  }
}
