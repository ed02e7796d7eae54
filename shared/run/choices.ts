import { plural } from '../input/values';
import { mobileColumn } from '../model/column';
import { idKey } from '../model/keys';
import { DO_NOT_TEXT, isDoNotTextList, isMemoryList, isListOfPeople } from '../model/list-kinds';
import type { Campaign } from '../resources/campaigns';
import type { Contact } from '../resources/contacts';
import type { Job } from '../resources/jobs';
import type { List } from '../resources/lists';
import { collect } from '../resources/paging';
import { readListId } from './lookups';
import type { Run } from './run';

/** An entry of a dropdown. */
export interface Choice {
  id: string;
  label: string;
}

export type LabelledList = List & { label: string };

const CHOICES_SHOWN = 200;

/** Lists come back without names, but a campaign knows the name of its list. */
export function labelList(list: List, campaigns: Campaign[]): LabelledList {
  const named = campaigns.find(
    ({ listId, listName }) => listName && idKey(listId) === idKey(list.listId),
  );
  const name = list.name ?? named?.listName ?? (isDoNotTextList(list.columns) ? DO_NOT_TEXT : null);
  const size = plural(list.contactCount, 'contact');
  if (name) return { ...list, name, label: `${name} (${size})` };
  const short = `List ${list.listId.slice(0, 8)}`;
  if (isMemoryList(list.columns))
    return { ...list, label: `${short}: Connector Memory, not for contacts (${size})` };
  const others = list.columns.filter(
    (column) => column.type !== 'phone' || column !== mobileColumn(list.columns),
  );
  const columns =
    others
      .slice(0, 3)
      .map((column) => column.name)
      .join(', ') + (others.length > 3 ? ', …' : '');
  return { ...list, label: `${short}: ${columns || 'numbers only'} (${size})` };
}

export async function labelledLists({ lookups }: Run): Promise<LabelledList[]> {
  const lists = await lookups.lists();
  const campaigns = lists.every(({ name }) => name) ? [] : await lookups.campaigns();
  return lists.map((list) => labelList(list, campaigns));
}

export type NamedJob = Job & { campaignName: string | null };

export async function withCampaignNames<T extends Job>(
  { lookups }: Run,
  jobs: T[],
): Promise<(T & NamedJob)[]> {
  const campaigns = jobs.length > 0 ? await lookups.ownCampaigns() : [];
  const names = new Map(campaigns.map(({ campaignId, name }) => [campaignId, name]));
  return jobs.map((job) => ({ ...job, campaignName: names.get(job.campaignId) ?? null }));
}

function contactLabel({ phoneNumber, fields, isUnsubscribed }: Contact): string {
  const others = Object.values(fields).filter((value) => value && value !== phoneNumber);
  return [phoneNumber, ...others.slice(0, 2), isUnsubscribed && '(unsubscribed)']
    .filter(Boolean)
    .join(' ');
}

async function listChoices(run: Run, isOffered: (list: List) => boolean): Promise<Choice[]> {
  const lists = await run.lookups.ownAmong(await labelledLists(run));
  return lists.filter(isOffered).map(({ listId, label }) => ({ id: listId, label }));
}

/** The entries of every dropdown, for both hosts. */
export const choices = {
  lists: (run: Run): Promise<Choice[]> =>
    listChoices(run, ({ columns }) => !isDoNotTextList(columns)),

  /** Without the lists that Remember In has filled, whose rows are no audience. */
  contactLists: (run: Run): Promise<Choice[]> =>
    listChoices(run, ({ columns }) => isListOfPeople(columns)),

  async columns(run: Run, listId: unknown): Promise<Choice[]> {
    const columns = await run.lookups.columns(readListId(listId));
    return columns.map(({ name, type }) => ({ id: name, label: `${name} (${type})` }));
  },

  /** `page` counts from 0. */
  async contacts({ client }: Run, listId: unknown, search = '', page = 0): Promise<Choice[]> {
    let toSkip = page * CHOICES_SHOWN;
    const matches = (contact: Contact): boolean =>
      contactLabel(contact).toLowerCase().includes(search.toLowerCase());
    const contacts = await collect(
      client.contacts.iterate(readListId(listId)),
      CHOICES_SHOWN,
      (contact) => matches(contact) && toSkip-- <= 0,
    );
    return contacts.map((contact) => ({ id: contact.customId, label: contactLabel(contact) }));
  },

  async campaigns({ lookups }: Run): Promise<Choice[]> {
    const campaigns = (await lookups.ownCampaigns()).toSorted(
      (a, b) => b.campaignId - a.campaignId,
    );
    return campaigns.map(({ campaignId, name, listName }) => ({
      id: String(campaignId),
      label: listName ? `${name} (to ${listName})` : name,
    }));
  },

  async jobs(run: Run): Promise<Choice[]> {
    const jobs = await withCampaignNames(run, await run.client.jobs.getAll());
    return jobs.map(({ jobId, campaignName, status, scheduledAt }) => ({
      id: String(jobId),
      label: `#${jobId} ${campaignName ?? 'SMS'}: ${status}${scheduledAt ? `, ${scheduledAt.slice(0, 16).replace('T', ' ')} UTC` : ''}`,
    }));
  },

  async senders({ lookups }: Run): Promise<Choice[]> {
    return (await lookups.senders()).map(({ senderId, name, isApproved }) => ({
      id: senderId,
      label: isApproved ? name : `${name} (not approved)`,
    }));
  },
};
