import { MismatchError, toError, UnknownOutcomeError } from '../errors';
import type { Row } from '../fields/define';
import { getManyForm } from '../fields/records';

export type Limited = Row<typeof getManyForm>;

export const readLimit = (input: Limited): number => getManyForm.limit.read(input) ?? Infinity;

export type Deleted<Ids> = Ids & { deleted: true };

/** Once a write has happened, a failure to read it back must not pass for "not done". */
export async function readBack<T>(what: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof MismatchError) throw error;
    throw new UnknownOutcomeError(
      `SentlyPlus accepted ${what}, but it could not be read back to check it. Look at it in SentlyPlus; don't repeat the step. ${toError(error).message}`,
    );
  }
}
