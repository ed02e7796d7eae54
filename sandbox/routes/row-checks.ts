import { DEFAULT_READINGS, inReplyOrder, type Readings, spell } from '../readings';
import { TEST_NUMBERS } from '../settings';
import type { Item, List } from '../store';
import { Refusal } from './route';

export interface RowProblem {
  MobilePhoneNumber: string;
  ErrorField: string;
  ErrorMessage: string;
  ErrorType: number;
  FieldValue: string | null;
  FieldType: number;
  RowNumber: number;
}

export function rowProblem(
  row: number,
  field: string,
  value: string | null,
  message: string,
): RowProblem {
  return {
    MobilePhoneNumber: field === 'MobilePhoneNumber' ? (value ?? '') : '',
    ErrorField: field,
    ErrorMessage: message,
    ErrorType: 0,
    FieldValue: value,
    FieldType: 7,
    RowNumber: row,
  };
}

const ROW_SHIFTS = { fromOne: 0, fromZero: -1, fromTwo: 1 };

export function rowsRefusal(
  code: number,
  problems: RowProblem[],
  readings: Readings = DEFAULT_READINGS,
): Refusal {
  const { rowNumbers } = readings;
  const shown = problems.map((problem) => ({
    ...problem,
    MobilePhoneNumber: spell(problem.MobilePhoneNumber, readings),
    RowNumber: rowNumbers === 'missing' ? undefined : problem.RowNumber + ROW_SHIFTS[rowNumbers],
  }));
  return new Refusal(code, 'Some rows have errors.', {
    Errors: inReplyOrder(shown, readings),
    MainErroMessage: 'See the rows listed.',
  });
}

const isPhone = (value: string): boolean =>
  /^\+\d{7,15}$/.test(value) && value !== TEST_NUMBERS.rejected;

/** `isTaken` says whether a mobile number is in use by another row. */
export function checkValues(
  list: List,
  values: Item['values'],
  row: number,
  isTaken: (phone: string) => boolean,
): RowProblem[] {
  return [...values].flatMap(([column, value]) => {
    const problem = (message: string): RowProblem[] => [
      rowProblem(row, column === list.mobile ? 'MobilePhoneNumber' : column.name, value, message),
    ];
    if (!value) return column.isRequired ? problem(`${column.name} is required`) : [];
    if (column.type === 'phone' && !isPhone(value))
      return problem(`${value} is not a valid number`);
    if (column.type === 'number' && Number.isNaN(Number(value)))
      return problem(`${value} is not numeric`);
    return column === list.mobile && isTaken(value) ? problem(`${value} already exists`) : [];
  });
}
