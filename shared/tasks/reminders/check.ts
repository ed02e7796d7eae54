import { InputError } from '../../errors';
import { messageWarning, readMessage } from '../../input/message';
import { isBlank } from '../../input/values';
import type { Run } from '../run';
import type { ReminderRow } from './types';

export function checkText(run: Run, row: ReminderRow): { message: string; warning: string | null } {
  if (!run.store && isBlank(row.rememberIn)) {
    throw new InputError(
      'Remember In',
      'reminders need a list to remember who was reminded. Create an empty list, and choose it here.',
    );
  }
  const message = readMessage(row);
  return { message, warning: messageWarning(message) };
}
