import { z } from 'zod/v3';
import type { RowError } from '../errors';
import { type Fields, isMobileColumnName } from '../model/column';
import { phoneKey } from '../model/keys';
import { wireInteger, wireObject, wireText } from './wire';

const problem = wireObject({
  rownumber: wireInteger.nullish(),
  mobilephonenumber: wireText,
  errorfield: wireText,
  fieldvalue: wireText.catch(null),
  errormessage: wireText,
});
type Problem = z.output<typeof problem>;

const refusal = wireObject({ errors: z.array(problem) });

/** The service may count from 0, or count a header row. */
const SHIFTS = [0, 1, -1];

const squeezed = (name: string): string => name.replace(/\s/g, '').toLowerCase();

function cellOf(row: Fields, isWanted: (name: string) => boolean): string {
  return String(Object.entries(row).find(([name]) => isWanted(name))?.[1] ?? '');
}

/** The 1-based rows that a problem can be about: by its number, else by its value, else any. */
function suspectsOf(
  { mobilephonenumber, errorfield, fieldvalue }: Problem,
  rows: Fields[],
): number[] {
  const where = (fits: (row: Fields) => boolean): number[] | undefined => {
    const found = rows.flatMap((row, index) => (fits(row) ? [index + 1] : []));
    return found.length > 0 ? found : undefined;
  };
  const phone = phoneKey(mobilephonenumber ?? '');
  const isField = (name: string): boolean => squeezed(name) === squeezed(errorfield ?? '');
  return (
    where((row) => phone !== '' && phoneKey(cellOf(row, isMobileColumnName)) === phone) ??
    where((row) => !!fieldvalue && cellOf(row, isField) === fieldvalue) ??
    rows.map((_, index) => index + 1)
  );
}

/** The service's `RowNumber` is trusted only if one way of counting fits every problem in the reply. */
function locate(problems: Problem[], rows: Fields[]): number[] {
  const suspects = problems.map((each) => suspectsOf(each, rows));
  const [shift, otherShift] = SHIFTS.filter((each) =>
    problems.every(({ rownumber }, index) => suspects[index]?.includes((rownumber ?? NaN) + each)),
  );
  return problems.map(({ rownumber }, index) => {
    const [only, other] = suspects[index] ?? [];
    if (only && !other) return only;
    return shift !== undefined && otherShift === undefined ? (rownumber ?? 0) + shift : 0;
  });
}

/** `rows` are those of the request. Without them, the service's row numbers are taken as they are. */
export function readRowErrors(data: unknown, rows: Fields[] = []): RowError[] {
  const problems = refusal.safeParse(data).data?.errors ?? [];
  const places = rows.length > 0 ? locate(problems, rows) : problems.map((each) => each.rownumber);
  return problems
    .map(({ errorfield, errormessage }, index) => ({
      row: places[index] ?? 0,
      field: errorfield,
      message: errormessage ?? '',
    }))
    .sort((a, b) => a.row - b.row);
}
