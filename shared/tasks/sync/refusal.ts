import { ApiError, hasCode, type RowError } from '../../errors';
import { BAD_VALUES, DUPLICATE_ID, UNKNOWN_COLUMNS } from '../../errors/codes';

export const BAD_ROWS = [BAD_VALUES, UNKNOWN_COLUMNS];

export const isTaken = ({ message }: RowError): boolean => /already exists/i.test(message);

/** The number or the ID belongs to a contact that the plan did not know of. */
export const isCollision = (error: unknown): boolean =>
  hasCode(error, DUPLICATE_ID) || (hasCode(error, ...BAD_ROWS) && error.rowErrors.some(isTaken));

/** Names the column without the service's row number, which counts within one request. */
export function refusal(error: ApiError, rowErrors: RowError[]): ApiError {
  if (rowErrors.length === 0) return error;
  const problems = rowErrors.map(
    ({ field, message }) => `${field ?? 'Contact'}: SentlyPlus did not accept this ("${message}").`,
  );
  const fix = rowErrors.some(isTaken)
    ? 'Another contact has it; use Create or Update, or correct the row.'
    : 'Correct the value.';
  return new ApiError(`${problems.join(' ')} ${fix}`, {
    code: error.code,
    field: rowErrors[0]?.field ?? undefined,
    rowErrors,
  });
}
