import { ReplyError } from '../errors';
import type { column } from '../outputs/records';
import type { Output } from '../outputs/shape';

export const COLUMN_TYPES = ['text', 'number', 'phone'] as const;

export type Column = Output<typeof column>;

export type NewColumn = Pick<Column, 'name' | 'type'> & Partial<Column>;

/** The service refuses a new row that leaves such a column empty. */
export const needsValue = ({ isRequired, defaultValue }: Column): boolean =>
  isRequired && defaultValue === null;

export const isMobileColumnName = (name: string): boolean => /^mobile (phone )?number$/i.test(name);

/** The column that texts go to. Its name varies, and a list may have further phone columns. */
export function mobileColumn(columns: Column[]): Column {
  const phones = columns.filter(({ type }) => type === 'phone');
  const required = phones.filter(({ isRequired }) => isRequired);
  const candidates = required.length > 0 ? required : phones;
  const column = candidates.find(({ name }) => isMobileColumnName(name)) ?? candidates[0];
  if (!column) throw new ReplyError('This list has no phone column. Check it in SentlyPlus.');
  return column;
}

/** The service mixes these into a row's columns. */
const MARKS = [
  'isunsubscribed',
  'isbouncing',
  'dateflagged',
  'isunsubscribedduetocampaign',
  'isfailedduetocampaign',
] as const;
export type Mark = (typeof MARKS)[number];

const MARK_NAME = new RegExp(`^(${MARKS.join('|')})$`, 'i');

export const isMarkName = (name: string): boolean => MARK_NAME.test(name);
