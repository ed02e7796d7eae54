export type CellValue = string | number | null;
export type Fields = Record<string, CellValue>;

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
