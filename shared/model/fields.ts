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

export const isMarkName = (name: string): boolean =>
  MARKS.some((mark) => mark === name.toLowerCase());
