import type { z } from 'zod/v3';
import { isRawId, isTrue, wireObject, wireObjects, wireRawId, wireRow } from '../http/wire';
import {
  type Column,
  isMarkName,
  isMobileColumnName,
  type Mark,
  mobileColumn,
} from '../model/column';
import { isRecord } from '../model/json';
import type { contact } from '../outputs/records';
import type { CellValue, Output } from '../outputs/shape';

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
export interface SavedRow {
  phoneNumber: string;
  id: string;
}

const toSavedRow = (row: Record<string, unknown>): SavedRow => ({
  phoneNumber: String(row.mobilephonenumber),
  id: String(row.id),
});

export const savedRowReply = wireObject({ mobilephonenumber: wireRawId, id: wireRawId }).transform(
  toSavedRow,
);

export const savedRowsShape = {
  listitems: wireObjects<Record<string, unknown>>(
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

export type Contact = Output<typeof contact>;

export const contactReply = wireObject({ customid: wireRawId, rowdata: wireRow });
type ContactReply = z.output<typeof contactReply>;

/** An empty page may come as null. */
export const contactsReply = wireObjects<ContactReply>(
  (row) => isRawId(row.customid) && isRecord(row.rowdata),
).nullable();

export function contactReader(listId: string, columns: Column[]): (row: ContactReply) => Contact {
  const mobile = mobileColumn(columns).name;
  const byName = new Map(columns.map((column) => [column.name.toLowerCase(), column]));
  const typed = ([key, text]: [string, string | null]): [string, CellValue] => {
    const column = byName.get(key.toLowerCase());
    const isNumber = column?.type === 'number' && text?.trim() && Math.abs(Number(text)) < 2 ** 53;
    return [column?.name ?? key, isNumber ? Number(text) : text];
  };
  return ({ customid, rowdata }) => {
    const { cells, isUnsubscribed, isBouncing } = splitRow(rowdata);
    const fields = Object.fromEntries(cells.map(typed));
    // A list item may spell the mobile column differently from the schema.
    const phone = fields[mobile] ?? mobileCell(cells);
    return {
      listId,
      customId: String(customid),
      phoneNumber: String(phone ?? ''),
      isUnsubscribed,
      isBouncing,
      fields,
    };
  };
}
