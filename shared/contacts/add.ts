import { ApiError, hasCode, isTaken, onCode, type RowError, toError } from '../errors';
import { BAD_VALUES, DUPLICATE_ID, NO_SUCH, UNKNOWN_COLUMNS } from '../errors/codes';
import { chunk } from '../model/batching';
import { phoneKey } from '../model/keys';
import type { Run } from '../run/run';
import { changesOf, type Draft, type SyncLedger } from './draft';

const BAD_ROWS = [BAD_VALUES, UNKNOWN_COLUMNS];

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
    reasonCode: rowErrors.some(isTaken) ? 'already_exists' : undefined,
    rowErrors,
  });
}

/** Adds new contacts, a batch at a time. */
export class Adder {
  /** Learnt from the first row that was saved although its batch was rejected. */
  private keepsGoodRows = false;

  constructor(
    private readonly run: Run,
    private readonly ledger: SyncLedger,
  ) {}

  /**
   * The service may or may not keep the good rows of a batch that it rejects. So they are posted
   * again (`mayBeSaved`), which is harmless: a list refuses a number that it already holds.
   */
  async add(batch: Draft[], mayBeSaved = false): Promise<void> {
    const [first] = batch;
    if (!first) return;
    const results = batch.flatMap((draft) => draft.results);
    if (!mayBeSaved && this.ledger.leave(results)) return;
    try {
      const contacts = batch.map((draft) => ({
        customId: draft.customId,
        fields: Object.fromEntries(changesOf(draft)),
      }));
      await this.run.client.contacts.add(first.listId, contacts);
      this.ledger.noteSuccess();
    } catch (error) {
      if (error instanceof ApiError && hasCode(error, ...BAD_ROWS, DUPLICATE_ID)) {
        return this.settleRejection(batch, error, mayBeSaved);
      }
      this.ledger.fail(results, error, 'request', mayBeSaved ? 'unknown' : undefined);
    }
  }

  private async settleRejection(
    batch: Draft[],
    error: ApiError,
    mayBeSaved: boolean,
  ): Promise<void> {
    const errorsOf = (index: number): RowError[] =>
      error.rowErrors.filter(({ row }) => row === index + 1);
    const unnamed = batch.filter((_, index) => errorsOf(index).length === 0);
    if (unnamed.length === batch.length && batch.length > 1) {
      // The service named no row: halve the batch until the culprit stands alone.
      for (const half of chunk(batch, Math.ceil(batch.length / 2))) await this.add(half, true);
      return;
    }
    for (const [index, draft] of batch.entries()) {
      const own = errorsOf(index);
      if (own.length > 0 || batch.length === 1)
        await this.settleOne(draft, refusal(error, own), mayBeSaved);
    }
    if (batch.length > 1) await this.add(unnamed, true);
  }

  private async settleOne(draft: Draft, error: ApiError, mayBeSaved: boolean): Promise<void> {
    try {
      if (mayBeSaved && this.keepsGoodRows && error.rowErrors.some(isTaken)) return;
      if (mayBeSaved && (await this.wasSaved(draft))) {
        this.keepsGoodRows = true;
        return;
      }
      this.ledger.fail(draft.results, error);
    } catch (readError) {
      this.ledger.fail(draft.results, readError, 'request', 'unknown');
      const message = `${toError(readError).message} Running Create or Update again is safe, and settles this row.`;
      for (const result of draft.results)
        this.ledger.mark(result, 'unknown', { code: 'outcome_unknown', message });
    }
  }

  private async wasSaved({ listId, customId, phoneNumber }: Draft): Promise<boolean> {
    const columns = await this.run.lookups.columns(listId);
    const stored = await this.run.client.contacts
      .get(listId, customId, columns)
      .catch(onCode([NO_SUCH.contact], null));
    return stored !== null && phoneKey(stored.phoneNumber) === phoneKey(phoneNumber);
  }
}
