import { isBlank } from '../../../input/values';

const ROW_NUMBER = /^_*(sheet[ _]?)?row[ _]?(number|num|no|index)?_*$/i;

export const isRowNumber = (key: string): boolean => ROW_NUMBER.test(key);

/** Every value is blank, apart from a sheet's own row number. */
export const isBlankRecord = (record: object): boolean =>
  Object.entries(record).every(([key, value]) => isBlank(value) || isRowNumber(key));
