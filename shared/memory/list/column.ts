import { InputError } from '../../errors';
import type { Column } from '../../model/column';

export const MEMORY_COLUMN = 'Connector Memory';

/** Marks the list that steps with no other memory find by themselves. Its cells stay empty. */
export const AUTOMATIC_COLUMN = 'Automatic Connector Memory';

export const isMemoryColumn = ({ name }: Column): boolean =>
  name === MEMORY_COLUMN || name === AUTOMATIC_COLUMN;

export const isMemoryList = (columns: Column[]): boolean =>
  columns.some(({ name }) => name === MEMORY_COLUMN);

/** For every step that takes a list of people. */
export function expectListOfPeople(columns: Column[], field = 'List'): void {
  if (!isMemoryList(columns)) return;
  throw new InputError(
    field,
    'this list is the memory of earlier texts, and holds people who opted out. Choose a list of contacts.',
  );
}
