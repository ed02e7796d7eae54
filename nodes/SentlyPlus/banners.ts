import type { IExecuteFunctions } from 'n8n-workflow';
import { hasFailed, isRecord, type RunError, show, showTime } from '../../shared/hosted';
import { escapeHtml, USE_ON_ERROR } from '../common/errors';
import type { Result } from './operation';

const NAMES_SHOWN = 12;
/** More banners of one kind would push the output itself off the screen. */
const SAYINGS_SHOWN = 2;

/** One output, with the outcome of the row that gave it. */
interface Line {
  json: Record<string, unknown>;
  /** What became of its text. Unset where the step sends none. held: a previewed campaign that would not go. */
  text?: 'sent' | 'previewed' | 'held' | 'unknown' | 'unsent';
}

export interface Banner {
  message: string;
  type: 'info' | 'warning' | 'danger';
}

/** What the rows' results don't tell. */
export interface StepFacts {
  /** What makes it a preview: Preview Only, or the operation itself. */
  preview?: 'switch' | 'operation';
  formWarnings: string[];
  /** The error that a real run would end with, where a preview gives its rows instead. */
  foreseen?: RunError;
}

function linesOf(result: Result): Line[] {
  const { status, outputs } = result;
  if (status === 'skipped' && outputs) return [];
  if (outputs) {
    return outputs.filter(isRecord).map((json) => {
      // Only a campaign that was just scheduled has `skipped`; a job that was looked up has not.
      if ('skipped' in json) return { json, text: status === 'ready' ? 'previewed' : 'sent' };
      if (!('recipients' in json)) return { json };
      return { json, text: json.reason ? 'held' : 'previewed' };
    });
  }
  const json = { ...result };
  // A reminder that is not due has no text yet.
  if (!('segments' in json) || status === 'not_due') return [{ json }];
  if (status === 'ready') return [{ json, text: 'previewed' }];
  return [{ json, text: status === 'sent' || status === 'unknown' ? status : 'unsent' }];
}

/** The entries that have a text in common, by that text, in the order of the rows. */
function byText<T>(entries: T[], textOf: (entry: T) => unknown): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const entry of entries) {
    const text = textOf(entry);
    if (typeof text === 'string' && !groups.get(text)?.push(entry)) groups.set(text, [entry]);
  }
  return [...groups];
}

const largestFirst = ([, a]: [string, Result[]], [, b]: [string, Result[]]): number =>
  b.length - a.length;

const someOf = (names: unknown[]): string =>
  `${names.slice(0, NAMES_SHOWN).join(', ')}${names.length > NAMES_SHOWN ? ' and more' : ''}`;

const isOff = ({ reasonCode }: Result): boolean => reasonCode === 'booking_off';

/** A status that is spelt otherwise than Only These Statuses has it shows up here. */
function statusBanners(results: Result[]): string[] {
  const off = results.filter(isOff);
  const statusOf = (result: Result): unknown =>
    ('bookingStatus' in result && result.bookingStatus) || '';
  const counts = byText(off, statusOf)
    .sort(largestFirst)
    .map(([status, { length }]) => `${length} ${status ? show(status) : 'with none'}`);
  return off.length > 0 ? [`Skipped for their status: ${someOf(counts)}.`] : [];
}

/** Each has its own words, such as the date of a payment. */
function stopBanners(results: Result[]): string[] {
  const stopped = results.filter(({ reasonCode }) => reasonCode === 'stopped');
  const [first, ...others] = stopped;
  if (!first) return [];
  return [
    `Skipped: ${stopped.length}. ${others.length > 0 ? `In row ${first.row}, for one: ` : ''}${first.reason}`,
  ];
}

function skipBanners(results: Result[]): string[] {
  const skipped = results.filter(
    (one) => one.status === 'skipped' && !isOff(one) && one.reasonCode !== 'stopped',
  );
  const groups = byText(skipped, ({ reason }) => reason).sort(largestFirst);
  const rest = groups.slice(SAYINGS_SHOWN).flatMap(([, rows]) => rows).length;
  return [
    ...groups
      .slice(0, SAYINGS_SHOWN)
      .map(([reason, { length }]) => `Skipped: ${length}. ${reason}`),
    ...(rest > 0 ? [`Also skipped: ${rest}. Each item's "reason" says why.`] : []),
  ];
}

const timeOf = ({ json }: Line): number => Date.parse(String(json.scheduledAt));

function whetherSent(lines: Line[], now: number): string {
  const count = (text: Line['text']): number => lines.filter((line) => line.text === text).length;
  const [all, sent] = [lines.length, count('sent')];
  if (count(undefined) === all) return '';
  const subject = all === 1 ? 'The text was' : `${all} texts were`;
  if (count('unsent') === all) return `${subject} not sent in this run. `;
  const later = lines.filter((line) => line.text === 'sent' && timeOf(line) > now).length;
  const verb = later === 0 ? 'sent' : later === sent ? 'scheduled' : 'sent or scheduled';
  if (sent === all) return `${subject} ${verb}, with a warning: `;
  if (all === 1) return 'The text may have been sent. ';
  const doubt = count('unknown') > 0 ? `, and ${count('unknown')} more may have been` : '';
  return `${sent} of the ${all} texts with this warning ${sent === 1 ? 'was' : 'were'} ${verb}${doubt}: `;
}

function warningBanners(lines: Line[], now: number, { preview }: StepFacts): string[] {
  // A row that is left out must not hide behind the warnings of rows that go.
  const rank = ([, group]: [string, Line[]]): number =>
    Number(group.some(({ json }) => json.status === 'skipped'));
  const groups = byText(lines, ({ json }) => json.warning).sort((a, b) => rank(b) - rank(a));
  const rest = groups.slice(SAYINGS_SHOWN).flatMap(([, group]) => group).length;
  return [
    ...groups
      .slice(0, SAYINGS_SHOWN)
      .map(([warning, group]) => `${preview ? '' : whetherSent(group, now)}${warning}`),
    ...(rest > 0 ? [`Other warnings: ${rest}. Each item's "warning" has them.`] : []),
  ];
}

/** A switch that was left on must not pass for a run, even where no row had anything to do. */
export function previewNote({ preview }: StepFacts): string[] {
  const wayOn = preview === 'switch' ? ' To run it for real, turn off Preview Only.' : '';
  return preview ? [`This is a preview, and nothing was sent or changed.${wayOn}`] : [];
}

function failureBanners(results: Result[], { foreseen }: StepFacts): string[] {
  if (!foreseen) return [];
  const failed = results.filter(hasFailed);
  const { forecast, firstFailure, holdsUpOthers, row } = foreseen;
  const cause = firstFailure?.message ?? failed.find((one) => one.row === row)?.reason;
  const more =
    failed.length > 1 && `In all, ${failed.length} would fail: each item's "reason" says why.`;
  return [[forecast, cause, more, holdsUpOthers && USE_ON_ERROR].filter(Boolean).join(' ')];
}

/** Preview Campaign lists the texts even of a campaign that a safeguard would hold back. */
const heldCampaignBanners = (lines: Line[]): string[] =>
  byText(
    lines.filter(({ text }) => text === 'held'),
    ({ json }) => json.reason,
  )
    .slice(0, SAYINGS_SHOWN)
    .map(([reason]) => `A real run would not send this campaign. ${reason}`);

const numbersIn = (lines: Line[]): string =>
  someOf([...new Set(lines.flatMap(({ json }) => json.phoneNumber ?? []))]);

/** A sync's removals can't be undone, and are a few rows among many. */
function deletionBanners(lines: Line[]): string[] {
  const gone = lines.filter(
    ({ json }) =>
      'customId' in json && (json.status === 'removed' || json.status === 'would_remove'),
  );
  const { size } = new Set(gone.map(({ json }) => json.customId));
  if (size === 0) return [];
  const verb = gone[0]?.json.status === 'removed' ? 'Deleted' : 'A real run would delete';
  return [
    `${verb} ${size} contact${size === 1 ? '' : 's'} without consent, from every list: ${numbersIn(gone)}.`,
  ];
}

/** After a mistyped number, the person who asked for texts again is still on the list. */
function notListedBanners(lines: Line[]): string[] {
  const unlisted = lines.filter(
    ({ json }) => json.status === 'unchanged' && json.isStillOptedOut === false,
  );
  if (unlisted.length === 0) return [];
  return [
    `Not found on Do Not Text, so not removed: ${numbersIn(unlisted)}. Check the number, or see who is on it with Look Up Do Not Text.`,
  ];
}

function scheduleBanners(lines: Line[], now: number, zone: string): string[] {
  const later = lines.filter(
    (line) => (line.text === 'sent' || line.text === 'previewed') && timeOf(line) > now,
  );
  const times = later.map(timeOf).sort((a, b) => a - b);
  if (times.length === 0) return [];
  const [first, last] = [times[0], times.at(-1)].map((time) => showTime(time ?? now, zone));
  const when = first === last ? `on ${first}` : `between ${first} and ${last}`;
  const subject = times.length === 1 ? 'The text' : `${times.length} texts`;
  return [
    later[0]?.text === 'previewed'
      ? `${subject} would go ${when}.`
      : `Scheduled, not sent yet. ${subject} will go ${when}.`,
  ];
}

function dueBanners(lines: Line[], zone: string): string[] {
  const times = lines
    .filter(({ json }) => json.status === 'not_due')
    .map(({ json }) => Date.parse(String(json.dueAt)));
  if (times.length === 0) return [];
  const next = showTime(
    times.reduce((a, b) => Math.min(a, b)),
    zone,
  );
  return [
    `Not due yet: ${times.length}. The next is due on ${next}, and goes only if the workflow runs then or later.`,
  ];
}

function ignoredBanners(lines: Line[]): string[] {
  const ignored = [...new Set(lines.flatMap(({ json }) => json.ignoredFields ?? []))];
  if (ignored.length === 0) return [];
  return [`These fields match no column and were not saved: ${someOf(ignored)}.`];
}

/** What is easy to miss in a long or wide output. Times are in `zone`. */
export function bannersOf(
  results: Result[],
  now: number,
  zone: string,
  step: StepFacts = { formWarnings: [] },
): Banner[] {
  const lines = results.flatMap(linesOf);
  const as = (type: Banner['type'], messages: string[]): Banner[] =>
    messages.map((message) => ({ message, type }));
  return [
    ...as('info', previewNote(step)),
    ...as('danger', [...failureBanners(results, step), ...heldCampaignBanners(lines)]),
    ...as('warning', [
      ...step.formWarnings,
      ...deletionBanners(lines),
      ...notListedBanners(lines),
      ...skipBanners(results),
      ...statusBanners(results),
      ...stopBanners(results),
      ...warningBanners(lines, now, step),
      ...ignoredBanners(lines),
    ]),
    ...as('info', [...scheduleBanners(lines, now, zone), ...dueBanners(lines, zone)]),
  ];
}

/** Puts them at the top of the output pane. */
export function showBanners(context: IExecuteFunctions, banners: Banner[]): void {
  for (const { message, type } of banners)
    context.addExecutionHints({ message: escapeHtml(message), type, location: 'outputPane' });
}
