import type { CellValue } from '../../model/fields';
import { phoneKey } from '../../model/keys';
import type { FailureKind } from '../failures';
import type { Draft, SyncResult } from './types';

export const sameValue = (a: CellValue | undefined, b: CellValue | undefined): boolean =>
  String(a ?? '').trim() === String(b ?? '').trim();

export function storedValue(
  { stored, mobileColumn }: Pick<Draft, 'stored' | 'mobileColumn'>,
  name: string,
): CellValue | undefined {
  if (name === mobileColumn) return stored && `+${phoneKey(stored.phoneNumber)}`;
  return stored && Object.hasOwn(stored.fields, name) ? stored.fields[name] : undefined;
}

/** Whether a cell's value is the one that is held. A number has several spellings in some countries. */
export const holds = (
  draft: Pick<Draft, 'mobileColumn'>,
  [name, value]: [string, CellValue],
  held: CellValue | undefined,
): boolean =>
  name === draft.mobileColumn
    ? phoneKey(String(value)) === phoneKey(String(held ?? ''))
    : sameValue(value, held);

/** What has to be written for this contact. */
export const changesOf = (draft: Draft): [string, CellValue][] =>
  Object.entries(draft.cells).filter((cell) => !holds(draft, cell, storedValue(draft, cell[0])));

export const isRenumbered = ({ stored, phoneNumber }: Draft): boolean =>
  stored !== undefined && phoneKey(stored.phoneNumber) !== phoneKey(phoneNumber);

export const describe = ({
  customId,
  phoneNumber,
}: Pick<Draft, 'customId' | 'phoneNumber'>): string => `"${customId}" (${phoneNumber})`;

export const firstRow = (draft: Draft): number => draft.results[0]?.row ?? 0;

export function fail(
  results: SyncResult[],
  { kind, reason }: { kind: FailureKind; reason: string },
): void {
  for (const result of results) {
    const status = kind === 'notDone' ? 'not_done' : kind;
    Object.assign(result, { status, reason, changedFields: [], changes: [] });
  }
}
