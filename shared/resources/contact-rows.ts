import type { z } from 'zod/v3';
import { isRawId, wireObject, wireObjects, wireRawId, wireRow } from '../http/wire';
import { type CellValue, type Column, mobileColumn } from '../model/column';
import { isRecord } from '../model/json';
import type { contact } from '../outputs/records';
import type { Output } from '../outputs/shape';
import { mobileCell, splitRow } from './rows';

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
