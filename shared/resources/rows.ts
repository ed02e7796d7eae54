import type { z } from 'zod/v3';
import { isRawId, isTrue, wireObject, wireObjects, wireRawId } from '../http/wire';
import { isMarkName, isMobileColumnName, type Mark } from '../model/column';

export interface SplitRow {
  cells: [name: string, value: string | null][];
  marks: Partial<Record<Mark, unknown>>;
  isUnsubscribed: boolean;
  isBouncing: boolean;
}

export function splitRow(row: Record<string, unknown>): SplitRow {
  const cells: SplitRow['cells'] = [];
  const marks: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(row)) {
    if (isMarkName(name)) marks[name.toLowerCase()] = value;
    else cells.push([name, value === null || value === undefined ? null : String(value)]);
  }
  return {
    cells,
    marks,
    isUnsubscribed: isTrue(marks.isunsubscribed),
    isBouncing: isTrue(marks.isbouncing),
  };
}

/** How the service acknowledges a saved contact, or a recipient of a send. */
const savedRow = { mobilephonenumber: wireRawId, id: wireRawId };

type SavedRow = z.output<z.ZodObject<typeof savedRow>>;

const toSavedRow = (row: SavedRow): { phoneNumber: string; id: string } => ({
  phoneNumber: String(row.mobilephonenumber),
  id: String(row.id),
});

export const savedRowReply = wireObject(savedRow).transform(toSavedRow);

export const savedRowsShape = {
  listitems: wireObjects<SavedRow>(
    (row) => isRawId(row.mobilephonenumber) && isRawId(row.id),
  ).transform((rows) => rows.map(toSavedRow)),
};

/** The mobile number of a row that comes without its schema. */
export function mobileCell(cells: SplitRow['cells']): string | undefined {
  const cell =
    cells.find(([name]) => isMobileColumnName(name)) ??
    cells.find(([, value]) => /^\+\d{7,15}$/.test(value ?? ''));
  return cell?.[1] ?? undefined;
}
