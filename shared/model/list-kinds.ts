// A list holds people, the memory of earlier texts, or those who said no. Its columns tell which.

import { InputError } from '../errors';
import type { Column } from './column';

export const MEMORY_COLUMN = 'Connector Memory';

/** Added to a memory list by Send on Change. */
export const STATES_COLUMN = 'Connector Last States';

/** Marks the list that steps with no other memory find by themselves. Its cells stay empty. */
export const AUTOMATIC_COLUMN = 'Automatic Connector Memory';

export const isMemoryColumn = ({ name }: Column): boolean =>
  [MEMORY_COLUMN, STATES_COLUMN, AUTOMATIC_COLUMN].includes(name);

export const isMemoryList = (columns: Column[]): boolean =>
  columns.some(({ name }) => name === MEMORY_COLUMN);

export const DO_NOT_TEXT = 'Do Not Text';

/** SentlyPlus gives no list names, so these mark the list. No CRM has such columns. */
export const ENTRY_COLUMNS = {
  since: 'Connector Blocked Since',
  reason: 'Connector Blocked Reason',
  texts: 'Connector Blocked Texts',
  record: 'Connector Blocked Record',
  sources: 'Connector Blocked Sources',
};

const OWN_NAMES = new Set(Object.values(ENTRY_COLUMNS).map((name) => name.toLowerCase()));

export const isOwnColumn = ({ name }: Pick<Column, 'name'>): boolean =>
  OWN_NAMES.has(name.trim().toLowerCase());

export const isDoNotTextList = (columns: Column[]): boolean => columns.some(isOwnColumn);

export const isListOfPeople = (columns: Column[]): boolean =>
  !isDoNotTextList(columns) && !isMemoryList(columns);

/** For every step that would text the list, fill it, change it or delete it. */
export function expectNotDoNotText(columns: Column[], field = 'List'): void {
  if (!isDoNotTextList(columns)) return;
  throw new InputError(
    field,
    'this is the Do Not Text list, which holds people who want no texts. Choose another list. To change this one, use Add to Do Not Text or Remove from Do Not Text.',
  );
}

/** For every step that takes a list of people. */
export function expectListOfPeople(columns: Column[], field = 'List'): void {
  expectNotDoNotText(columns, field);
  if (!isMemoryList(columns)) return;
  throw new InputError(
    field,
    'this list is the memory of earlier texts, and holds people who opted out. Choose a list of contacts.',
  );
}
