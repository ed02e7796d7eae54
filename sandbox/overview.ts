import { bookingButtons, type BookingClick, CALENDAR } from './calendar';
import type { Click } from './clicks';
import type { Crm } from './crm';
import { monitorButtons, type MonitorClick, MONITORS } from './monitors';
import { consentButtons, type ConsentClick, PEOPLE } from './people';
import { FailureReason } from './sending';
import { JobStatus, type List, type Store, type Text } from './store';

const ROWS_SHOWN = 50;

/** What any button in a table sends. */
export type Button = Click | BookingClick | MonitorClick | ConsentClick;

interface Row {
  cells: unknown[];
  buttons?: (Button & { label: string })[];
}

export interface Table {
  title: string;
  columns: string[];
  /** The newest first. */
  rows: Row[];
  total: number;
}

function table<T>(
  title: string,
  columns: string[],
  all: T[],
  toRow: (one: T, index: number) => Row,
): Table {
  const first = Math.max(0, all.length - ROWS_SHOWN);
  const rows = all.slice(first).map((one, index) => toRow(one, first + index));
  return { title, columns, rows: rows.reverse(), total: all.length };
}

function textRow({ jobs }: Store, text: Text, index: number): Row {
  const { sendAt, from, to, message, jobId, itemId, status } = text;
  const job = jobs.get(jobId);
  const hasOptedOut = job?.flags.some((flag) => flag.itemId === itemId && flag.unsubscribed);
  const isOpen = job && status === 'delivered' && !hasOptedOut;
  return {
    cells: [sendAt, from, to, message, jobId, hasOptedOut ? 'opted out' : status],
    buttons: isOpen
      ? [
          { label: 'Opt out', action: 'optOut', text: index },
          { label: 'Fail', action: 'fail', text: index },
        ]
      : [],
  };
}

function listTable(list: List): Table {
  const columns = ['Custom ID', ...list.columns.map(({ name }) => name), 'Status'];
  return table(`List: ${list.name}`, columns, list.items, (item) => {
    const status = item.unsubscribed ? 'opted out' : item.bouncing ? 'bouncing' : 'subscribed';
    const button = item.unsubscribed
      ? ({ label: 'Subscribe', action: 'subscribe' } as const)
      : ({ label: 'Unsubscribe', action: 'unsubscribe' } as const);
    return {
      cells: [item.id, ...list.columns.map((column) => item.values.get(column)), status],
      buttons: [{ ...button, list: list.id, item: item.id }],
    };
  });
}

function jobTable({ jobs, campaigns }: Store): Table {
  const columns = [
    'Job',
    'Campaign',
    'Send Time',
    'Texts',
    'Delivered',
    'Failed',
    'Opt-Outs',
    'Status',
  ];
  return table(
    'Jobs',
    columns,
    [...jobs.values()],
    ({ id, campaignId, scheduled, texts, flags, status, failureReason }) => {
      const campaign = campaigns.get(campaignId);
      const count = (wanted: string): number =>
        texts.filter((text) => text.status === wanted).length;
      return {
        cells: [
          ...[id, campaign?.temporary ? 'Direct send' : campaign?.name, scheduled],
          ...[texts.length, count('delivered'), count('failed')],
          flags.filter(({ unsubscribed }) => unsubscribed).length,
          failureReason === FailureReason.credits
            ? 'failed: too few credits'
            : Object.keys(JobStatus)[status - 1],
        ],
      };
    },
  );
}

/** What the sandbox's page shows. */
export function overview(store: Store, crm: Crm): Table[] {
  const textColumns = ['Send Time', 'From', 'To', 'Text', 'Job', 'Status'];
  return [
    table('Texts', textColumns, store.texts, (text, index) => textRow(store, text, index)),
    jobTable(store),
    table('Campaigns', ['ID', 'Name', 'List', 'Text'], store.visibleCampaigns(), (campaign) => ({
      cells: [campaign.id, campaign.name, store.lists.get(campaign.listId)?.name, campaign.text],
      buttons: [{ label: 'Send now', action: 'send', campaign: campaign.id }],
    })),
    ...store.visibleLists().map(listTable),
    ...[...crm.tables].map(([name, records]) => {
      const columns = [...new Set(records.flatMap((record) => Object.keys(record)))];
      return table(`Pretend CRM: ${name}`, columns, records, (record) => ({
        cells: columns.map((column) => record[column]),
        buttons: [
          ...(name === CALENDAR ? bookingButtons(record) : []),
          ...(name === PEOPLE ? consentButtons(record) : []),
          ...(name === MONITORS ? monitorButtons(record) : []),
        ],
      }));
    }),
  ];
}
