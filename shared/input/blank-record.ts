import { isBlank } from './values';

/** Every value is blank, apart from a sheet's own row number. */
export const isBlankRecord = (record: object): boolean =>
  Object.entries(record).every(([key, value]) => key === 'row_number' || isBlank(value)) &&
  Object.keys(record).length > 0;
